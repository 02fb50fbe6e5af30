"""Rechecking a catalog with exact geometry, by none of the kernels that searched for it or wrote its rows."""
