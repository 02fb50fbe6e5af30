"""Rows of numbers: plain text, CSV, and blocks that each follow their number of rows."""

import re
from typing import NamedTuple

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_POINTS
from catalog.reading.numbers import is_number
from catalog.reading.point_lists import PointList, TokenRow, from_blocks, integer_matrix, too_many_points

_MISSING = re.compile(r"(?i:\b(nan|inf|null|none)\b)|#[A-Z]")
_INDEX_HEADINGS = {"", "id", "index", "no", "no.", "nr", "name", "label", "point", "vertex"}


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
        if _MISSING.search(self.text) or (len(self.cells) > 1 and all(map(is_number, self.cells[:2]))):
            return False
        is_wordy = 2 * n_numbers < len(self.cells) + (self.cells == self.text.split())
        return n_numbers == 0 or (is_wordy and re.search(r"[^\W\d]{3}", self.text) is not None)


def split_lines(text: str) -> list[Line]:
    """The lines of a text. In a text of one line, semicolons or slashes may part the rows."""
    numbered = list(enumerate(text.split("\n"), 1))
    filled = [(number, line) for number, line in numbered if line.strip()]
    if len(filled) == 1:
        numbered = [(filled[0][0], part) for part in re.split(r";|\s/\s", filled[0][1])]
    lines: list[Line] = []
    gap, run = False, 0
    for number, line in numbered:
        cells = _cells(line, number)
        if any(cells):
            run = run + 1 if lines and not gap and len(cells) == len(lines[-1].cells) else 0
            lines.append(Line(number, cells, gap, line))
            if run > MAX_POINTS and lines[0].cells[1:] != ["2"]:  # PALP polygons have two numbers on every line.
                raise too_many_points(f"line {number}")
        gap = not any(cells)
    return lines


def _cells(line: str, number: int) -> list[str]:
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
            raise InputError(f"line {number}: {excerpt(cell)} may have a decimal or a thousands comma; remove it")
    return [re.sub(r"^([-+]?[0-9]+),([0-9]+)$", r"\1.\2", cell) for cell in cells]


def without_headings(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """The lines of data, without titles and a column of names, and notes on what was left out."""
    lines, remarks = _without_remarks(lines)
    lines, notes = _without_first_column(lines)
    notes += remarks
    data: list[Line] = []
    skipped: list[Line] = []
    after_heading = False
    for line in lines:
        is_heading = (not data or line.follows_gap or after_heading) and not line.is_numeric and line.is_heading
        if is_heading:
            skipped.append(line)
        else:
            data.append(line._replace(follows_gap=line.follows_gap or after_heading))
        after_heading = is_heading
    if skipped and not data:
        raise InputError(f"line {skipped[0].number}: {excerpt(skipped[0].text)} is not a row of numbers")
    return data, notes + [f"line {line.number}, {excerpt(line.text)}, was taken for a heading" for line in skipped[:5]]


def _without_remarks(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """Drop the last column of a table if it has a heading and no digit in it."""
    start = next((i for i, line in enumerate(lines) if sum(map(is_number, line.cells)) > 1), 0)
    width = len(lines[start - 1].cells) if start else 0
    remarks = [line.cells[-1] for line in lines[start:] if len(line.cells) == width]
    is_table = width > 2 and lines[start - 1].cells != lines[start - 1].text.split()
    if not (is_table and remarks) or any(re.search("[0-9]", cell) or _MISSING.search(cell) for cell in remarks):
        return lines, []
    kept = [line._replace(cells=line.cells[:-1]) if len(line.cells) == width else line for line in lines]
    return kept, ["the last column was taken for remarks"]


def _without_first_column(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """Drop a first column that is empty, holds names, or is headed like an index."""
    rows = [line for line in lines if len(line.cells) > 2 and all(map(is_number, line.cells[1:]))]
    if not rows or any(len(line.cells) == 2 and line.is_numeric for line in lines):
        return lines, []
    header = lines[lines.index(rows[0]) - 1] if rows[0] is not lines[0] else None
    is_index = header and len(header.cells) == len(rows[0].cells) and header.cells[0].lower() in _INDEX_HEADINGS
    if not is_index and any(line.is_numeric for line in rows):
        return lines, []
    shortened = {line.number: line._replace(cells=line.cells[1:]) for line in rows}
    return [shortened.get(line.number, line) for line in lines], ["the first column was taken for names"]


def read_counted(lines: list[Line]) -> list[PointList] | None:
    """Blocks that each follow a line with their number of rows, or None if the lines are not such."""
    if len(lines) < 2 or len(lines[0].cells) != 1 or len(lines[1].cells) < 2:
        return None
    found, start = [], 0
    while start < len(lines):
        header = lines[start]
        if not re.fullmatch("[0-9]{1,9}", " ".join(header.cells)):
            raise InputError(f"line {header.number}: expected the number of points of the next polytope")
        block = lines[start + 1 : start + 1 + int(header.cells[0])]
        if len(block) < int(header.cells[0]):
            raise InputError(f"line {header.number} announces {header.cells[0]} points, but {len(block)} follow")
        found.append(PointList(integer_matrix([line.row for line in block]), "rows"))
        start += 1 + len(block)
    return found


def read_rows(lines: list[Line], split: bool | None) -> list[PointList]:
    """The polytopes of lines that are all data."""
    blocks: list[list[TokenRow]] = [[]]
    for line in lines:
        if line.follows_gap:
            blocks.append([])
        blocks[-1].append(line.row)
    return from_blocks(blocks, split, None)
