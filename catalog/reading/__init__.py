"""Reading polytopes and fans from text."""

from catalog.reading.polytopes import read_polytopes
from catalog.reading.text import read_text

__all__ = ["read_polytopes", "read_text"]
