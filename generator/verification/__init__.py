"""Rechecking a catalog and looking for gaps, by none of the kernels that searched for it or wrote its rows."""
