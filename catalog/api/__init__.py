"""The public classes: plain records, with the methods that reach everything below. See docs/python-api.md."""
