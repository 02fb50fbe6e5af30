"""The two classifications, and which of them a request needs."""
