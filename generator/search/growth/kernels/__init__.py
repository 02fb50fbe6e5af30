"""The kernels of the growth search."""
