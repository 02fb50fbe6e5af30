"""The catalog file: its tables, and queries on them."""
