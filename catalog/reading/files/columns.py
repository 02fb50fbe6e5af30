"""The columns of a table that are no coordinates: an index, names, or remarks."""

import re
from typing import NamedTuple

from catalog.errors import excerpt
from catalog.reading.files.lines import MISSING, Line
from catalog.reading.headings import doubt_in
from catalog.reading.numbers import is_number

_INDEX_HEADING = re.compile(r"(?i)|id|idx|index|i|no\.?|nr\.?|number|row|name|label|point|vertex|unnamed: 0")
_AXIS = re.compile(r"(?i)([a-z]|coord(inate)?|dim|col(umn)?|var|axis)[ _]?[0-9]*|[0-9]+|[xyzw][-_ ].*|.*[-_ ][xyzw]")


class Table(NamedTuple):
    """Lines, with notes on the columns that were taken from them, and a doubt about those that are left."""

    lines: list[Line]
    notes: tuple[str, ...] = ()
    doubt: str = ""


def coordinates_only(lines: list[Line]) -> Table:
    """A table without a last column of remarks, and without a first column of names or of row numbers."""
    table = _without_first_column(_without_remarks(Table(lines)))
    return table._replace(doubt=table.doubt or _odd_column(table.lines))


def _without_remarks(table: Table) -> Table:
    """Drop the last column of a table if it has a heading and no digit in it."""
    lines = table.lines
    start = next((i for i, line in enumerate(lines) if sum(map(is_number, line.cells)) > 1), 0)
    width = len(lines[start - 1].cells) if start else 0
    remarks = [(line.number, line.cells[-1]) for line in lines[start:] if len(line.cells) == width]
    is_table = width > 2 and lines[start - 1].cells != lines[start - 1].text.split()
    if not (is_table and remarks) or any(re.search("[0-9]", cell) or MISSING.search(cell) for _, cell in remarks):
        return table
    kept = [line._replace(cells=line.cells[:-1]) if len(line.cells) == width else line for line in lines]
    return Table(kept, ("the last column was taken for remarks",), doubt_in(remarks))


def _without_first_column(table: Table) -> Table:
    lines = table.lines
    if len(lines) > 2 and _numbers_the_columns(lines[0], len(lines[1].cells)):
        lines = [lines[0]._replace(cells=["", *("x" for _ in lines[1].cells[1:])]), *lines[1:]]
    rows = [line for line in lines if len(line.cells) > 2 and all(map(is_number, line.cells[1:]))]
    if not rows or any(len(line.cells) == 2 and line.is_numeric for line in lines):
        return table
    header_at = lines.index(rows[0]) - 1
    header = lines[header_at] if header_at >= 0 else None
    names = [line.cells[0] for line in rows]
    if not (_is_index(header, rows) or _are_names(names) or _are_list_numbers(rows)):
        is_short = header and len(header.cells) == len(rows[0].cells) - 1 and len(rows) > 3 and _count_up(names)
        doubt = f"line {rows[0].number}: the first column counts the rows and has no heading" if is_short else ""
        return table._replace(doubt=table.doubt or doubt)
    shortened = {line.number: line._replace(cells=line.cells[1:]) for line in rows}
    if header and len(header.cells) == len(rows[0].cells) and header.is_heading:
        shortened[header.number] = header._replace(cells=header.cells[1:])
    doubt = table.doubt or doubt_in((line.number, line.cells[0]) for line in rows if not is_number(line.cells[0]))
    notes = (*table.notes, "the first column was taken for names")
    return Table([shortened.get(line.number, line) for line in lines], notes, doubt)


def _numbers_the_columns(line: Line, width: int) -> bool:
    """Whether a line is the header 0, 1, ... that pandas gives a table of this width, index included."""
    numbers = [str(k) for k in range(width - 1)]
    return width > 2 and (line.cells == ["", *numbers] or (line.cells == numbers and line.text[0].isspace()))


def _is_index(header: Line | None, rows: list[Line]) -> bool:
    """Whether a header calls the first column an index, or has a name for each column but the first."""
    if not header:
        return False
    if len(header.cells) == len(rows[0].cells):
        return _INDEX_HEADING.fullmatch(header.cells[0]) is not None and header.cells[:2] != ["i", "j"]
    is_short = len(header.cells) == len(rows[0].cells) - 1 and header.is_heading
    is_aligned = header.text[0] == " " and _ends(header.text) == _ends(rows[0].text)[1:]
    are_distinct = len({line.cells[0] for line in rows}) == len(rows)
    return is_short and are_distinct and (is_aligned or all(map(_AXIS.fullmatch, header.cells)))


def _ends(text: str) -> list[int]:
    return [word.end() for word in re.finditer(r"\S+", text)]


def _are_names(cells: list[str]) -> bool:
    """Whether cells name the rows. If some repeat and some differ, they may tell kinds of rows apart."""
    is_name = re.compile(r"|[^\W\d].*|[0-9]+[:)]").fullmatch
    return all(is_name(cell) and not MISSING.search(cell) for cell in cells) and len(set(cells)) in (1, len(cells))


def _are_list_numbers(rows: list[Line]) -> bool:
    """Whether the rows start with 1., 2., 3., and no other entry ends in a point."""
    numbers = [line.cells[0].removesuffix(".") for line in rows if line.cells[0].endswith(".")]
    return len(numbers) == len(rows) and _count_up(numbers) and not rows[0].cells[1].endswith(".")


def _count_up(cells: list[str]) -> bool:
    return any(cells == [str(k) for k in range(start, start + len(cells))] for start in (0, 1))


def _odd_column(lines: list[Line]) -> str:
    """A doubt if a header names some columns like axes and one otherwise, as in x, y, weight, or one too many."""
    start = next((i for i, line in enumerate(lines) if line.is_numeric), 0)
    if not start:
        return ""
    names = lines[start - 1].cells
    if len(names) > len(lines[start].cells) and all(re.fullmatch(r"(?i)[a-z]_?[0-9]*", name) for name in names):
        return f"line {lines[start - 1].number}: the column {excerpt(names[-1])} has no values"
    if len(names) < 3 or len(names) != len(lines[start].cells):
        return ""
    numbered = [name for name in names if name[-1:].isdigit()]
    axes = numbered if len(numbered) > 1 else [name for name in names if _AXIS.fullmatch(name)]
    odd = [name for name in names if name not in axes]
    if len(axes) < 2 or not odd:
        return ""
    return f"line {lines[start - 1].number}: the column {excerpt(odd[0])} does not seem to be a coordinate"
