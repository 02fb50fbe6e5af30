"""Data files: tables of numbers, JSON, and the file formats of other programs."""
