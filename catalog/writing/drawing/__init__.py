"""Pictures as plain shapes, for any back end. Floats are used here and nowhere else."""
