"""Cutting a text into lines, and lines into cells."""

import re
from typing import NamedTuple

from catalog.reading.numbers import is_number
from catalog.reading.places import quoting
from catalog.reading.rows import TokenRow

MISSING = re.compile(r"(?i:\b(nan|inf|null|none)\b)|#[A-Z]")
_PLAIN = re.compile(r"[-0-9 ]*")


class Line(NamedTuple):
    """A line that is not blank, cut into cells."""

    number: int
    cells: list[str]
    follows_gap: bool
    text: str

    @property
    def row(self) -> TokenRow:
        """The line as a row of a matrix."""
        return f"line {self.number}", self.cells

    @property
    def is_numeric(self) -> bool:
        """Whether the line holds numbers only."""
        return all(map(is_number, self.cells))

    @property
    def is_heading(self) -> bool:
        """Whether the line is words rather than a row of numbers with a slip in it."""
        n_numbers = sum(map(is_number, self.cells))
        if MISSING.search(self.text) or (len(self.cells) > 1 and all(map(is_number, self.cells[:2]))):
            return False
        if n_numbers == 0:  # A slip may be in every cell, but then a cell starts like a number.
            return not any(re.match(r"[-+(\[]*[0-9]", cell) for cell in self.cells) or self._has_word
        return 2 * n_numbers < len(self.cells) + (self.cells == self.text.split()) and self._has_word

    @property
    def _has_word(self) -> bool:
        return re.search(r"[^\W\d]{3}", self.text) is not None


def split_lines(text: str) -> list[Line]:
    """The lines of a text. In a text of one line, semicolons or slashes may part the rows."""
    numbered = list(enumerate(text.split("\n"), 1))
    filled = [(number, line) for number, line in numbered if line.strip()]
    if len(filled) == 1:
        numbered = [(filled[0][0], part) for part in re.split(r";|\s/\s", filled[0][1])]
    lines: list[Line] = []
    gap = False
    for number, line in numbered:
        cells = cells_of(line, number)
        if any(cells):
            lines.append(Line(number, cells, gap, line))
        gap = not any(cells)
    return lines


def cells_of(line: str, number: int) -> list[str]:
    """The cells of a line, whatever parts them.

    >>> cells_of('"1,0";2;', 1), cells_of("| 1 | 2 |", 1), cells_of("1  2", 1)
    (['1.0', '2'], ['1', '2'], ['1', '2'])
    """
    if _PLAIN.fullmatch(line):
        return line.split()
    line = line.strip(" |").removesuffix("\\\\")
    delimiter = next((mark for mark in ";\t,|&" if mark in line.rstrip(";,\t ")), None)
    if delimiter is None:
        return [cell.strip("\"'") for cell in line.rstrip(";,\t ").split()]
    cells = [cell.strip(" \t\"'") for cell in line.split(delimiter)]
    if delimiter == "\t" and all(map(is_number, words := line.replace(", ", " ").replace(",\t", " ").split())):
        return words
    while cells and not cells[-1]:
        cells.pop()
    for cell in cells:
        if re.fullmatch(r"[-+]?[1-9][0-9]{0,2},[0-9]{3}", cell):
            raise quoting(number, cell, "may have a decimal or a thousands comma; remove it")
    return [re.sub(r"^([-+]?[0-9]+),([0-9]+)$", r"\1.\2", cell) for cell in cells]


def number_rows(lines: list[Line]) -> list[TokenRow]:
    """The rows of lines that must hold numbers only."""
    for line in lines:
        if not line.is_numeric:
            raise quoting(line.number, line.text, "is not a row of numbers")
    return [line.row for line in lines]
