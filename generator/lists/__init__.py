"""The compact lists of all vertices and certificates: writing them, fetching them, and reading them back."""
