"""Compiling kernels; processes, the cluster, interrupts and progress."""
