"""What the readers of printouts share."""

from catalog.errors import InputError, excerpt
from catalog.reading.rows import TokenRow

Parts = dict[str, list[TokenRow]]
"""The rows of one thing by their role: vertices, rays, lines, cones, ieqs or eqns, as in Sage.

A matrix with no known role is under rows or columns if its vectors are those, and else under matrix.
"""


def filled_lines(text: str) -> list[tuple[int, str]]:
    """The lines that are not blank, stripped, each after its number."""
    return [(number, line.strip()) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def stray(line: int, text: str, within: str) -> InputError:
    """The error for text that does not belong in a printout."""
    return InputError(f"line {line}: {excerpt(text.strip())} is not understood in {within}")
