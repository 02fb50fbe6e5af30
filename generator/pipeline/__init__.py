"""Whole jobs: searching, storing and publishing, in order."""
