"""The kernels that describe polytopes and fans."""
