"""The growth search, which is complete in every dimension; docs/growth-search.md has the proofs."""
