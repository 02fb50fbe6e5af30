"""PALP: a line with the numbers of rows and columns, then the matrix. The smaller number is the dimension."""

import re

from catalog.geometry.hull import convex_hull
from catalog.reading.plain_rows import Line
from catalog.reading.point_lists import PointList, integer_matrix, is_smooth

_HEADER = re.compile(r"\s*([1-9][0-9]{0,8})\s+([1-9][0-9]{0,8})(\s+[^-+\d\s].*)?\s*")


def read(lines: list[Line]) -> list[PointList] | None:
    """The polytopes of a PALP file, or None if the lines are not one."""
    found, start = [], 0
    while start < len(lines):
        header = _HEADER.fullmatch(lines[start].text)
        if not header:
            return None
        n_rows, n_columns = int(header[1]), int(header[2])
        block = lines[start + 1 : start + 1 + n_rows]
        if len(block) < n_rows or n_rows == n_columns or any(len(line.cells) != n_columns for line in block):
            return None
        matrix = integer_matrix([line.row for line in block])
        found.append(PointList(matrix, "rows" if n_rows > n_columns else "columns"))
        start += 1 + n_rows
    return found or None


def read_if_likely(lines: list[Line]) -> list[PointList] | None:
    """Like `read`, but a bare header over two columns may be a point: it is one if that gives a smooth polygon
    with a further vertex."""
    found = read(lines)
    if not found or any(len(line.cells) != 2 for line in lines):
        return found
    points = integer_matrix([line.row for line in lines])
    if is_smooth(points) and points[0] in convex_hull(points)[0]:
        return None
    return [
        each.noting("the first line was taken for a PALP header; --input-format rows overrides this") for each in found
    ]
