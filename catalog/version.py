"""The version of the distribution, and the year by which it is cited."""

__version__ = "5.0.0"
RELEASE_YEAR = 2026
