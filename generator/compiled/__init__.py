"""Running kernels as machine code, and the kernels that the search and the invariants share."""
