"""The quick ways to compute columns, a module for each subject. Every module here is used; see `rows.ways`."""
