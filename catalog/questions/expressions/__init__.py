"""Expressions over the fields: Python's syntax and meaning, in exact arithmetic. They are never run as code."""
