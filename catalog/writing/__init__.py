"""The exports, one module for each."""
