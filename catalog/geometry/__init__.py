"""Exact mathematics of lattice polytopes and fans, in any dimension, with no input or output."""
