"""Quadratic triangulations: regular, unimodular and flag. docs/triangulations.md has the proofs."""
