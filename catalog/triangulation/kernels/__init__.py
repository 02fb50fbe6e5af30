"""The search for heights. The generator compiles it; for a user's polytope it runs as it stands."""
