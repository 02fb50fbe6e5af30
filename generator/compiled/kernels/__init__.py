"""Kernels on a polytope by its vertices and facets: rows, the normal form, and text."""
