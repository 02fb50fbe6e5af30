"""Lists of polytopes that a catalog must hold, made by none of the growth search's code."""
