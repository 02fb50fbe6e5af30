"""The SQLite files: the only place with SQL."""
