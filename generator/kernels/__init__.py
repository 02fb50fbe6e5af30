"""The kernels that the search, the rows and the lists share."""
