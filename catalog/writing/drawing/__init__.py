"""Pictures as lists of shapes, which `svg`, `png` and `tikz` write. Unlike the geometry, this uses floats."""
