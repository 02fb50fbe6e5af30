"""Lorenz's method: minimal fans, their blow-ups, and right-hand sides; docs/blowup-method.md has the proofs."""

LARGEST_LIMIT_IN_DIMENSION_3 = 12
"""Lorenz rules out 14 of Oda's 19 minimal fans with at most eight rays, and all larger ones, to this limit."""
