"""The static site. It is made from a catalog file and nothing else."""
