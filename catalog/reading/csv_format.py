"""CSV with a polytope on each row and its lists as JSON text."""

import csv
import re
from collections.abc import Iterator

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_INPUT_BYTES
from catalog.reading import literals
from catalog.reading.point_lists import PointList, integer_matrix

_COLUMN_NAMES = ("vertices", "normal_form")


def read(text: str) -> list[PointList] | None:
    """The polytopes in a column headed `vertices`, or None if the text is no such table."""
    lines = text.split("\n")
    for number, line in enumerate(lines[:20]):
        cells = [cell.strip(' "').lower() for cell in re.split(r"[,;\t|]", line)]
        name = next((name for name in _COLUMN_NAMES if name in cells), None)
        if name and not re.search(r"[][(){}]", line) and re.search(r"\[\s*\[", "".join(lines[number + 1 : number + 9])):
            if len(cells) == 1 and not re.match(r'\s*"', "".join(lines[number + 1 : number + 9])):
                return None
            delimiter = next((mark for mark in ";\t|" if mark in line), ",")
            return list(_column(lines[number + 1 :], number + 1, delimiter, cells.index(name)))
    return None


def _column(lines: list[str], offset: int, delimiter: str, column: int) -> Iterator[PointList]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_INPUT_BYTES))
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=delimiter != "\t")
    try:
        for row in reader:
            if any(cell.strip() for cell in row):
                line, cell = offset + reader.line_num, "".join(row[column : column + 1]).strip()
                if not cell.startswith("["):
                    raise InputError(f"line {line}: {excerpt(cell)} is not a list of vertices")
                yield PointList(integer_matrix(literals.first_matrix(cell, line)), "rows")
    except csv.Error as error:
        raise InputError(f"line {offset + reader.line_num}: {error}") from error
