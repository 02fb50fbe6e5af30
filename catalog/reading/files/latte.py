"""LattE: the size of a matrix, its rows b, -A for Ax <= b, then lines that name equations and signs."""

from collections.abc import Sequence

from catalog.errors import InputError, excerpt
from catalog.reading.files.lines import Line, number_rows
from catalog.reading.numbers import integer
from catalog.reading.polyhedra import CONSTANT_FIRST, from_homogeneous, from_inequalities
from catalog.reading.rows import TokenRow, check_count, check_shape
from catalog.reading.shapes import PointList

_KEYWORDS = ("linearity", "nonnegative")


def has_keywords(lines: list[Line]) -> bool:
    """Whether the lines end as only LattE's do."""
    return any(line.cells[0] in _KEYWORDS for line in lines[-2:])


def read(lines: list[Line], *, by_vertices: bool = False) -> PointList:
    """The polytope of a file. With `by_vertices`, as for LattE's --vrep, a row is a denominator and a point."""
    if not lines or len(lines[0].cells) != 2 or not lines[0].is_numeric:
        raise InputError("this is not LattE input: a line with the numbers of rows and columns, then the matrix")
    place, (height, width) = lines[0].row
    options = [line for line in lines if line.cells[0] in _KEYWORDS and not by_vertices]
    rows = number_rows([line for line in lines[1:] if line not in options])
    check_count(rows, height, place)
    check_shape(rows)
    size = len(rows[0][1])
    if size != integer(width, place):
        raise InputError(f"{place} announces {width} columns, but a row has {size}")
    if by_vertices:
        return from_homogeneous(rows)
    equations: list[TokenRow] = []
    signs: list[TokenRow] = []
    for line in options:
        if line.cells[0] == "linearity":
            equations += [rows[k - 1] for k in listed(line.cells, len(rows), line.row[0])]
        else:
            signs += nonnegative(listed(line.cells, size - 1, line.row[0]), size, line.row[0])
    return from_inequalities(rows + signs, equations, CONSTANT_FIRST)


def listed(words: Sequence[str], largest: int, place: str) -> list[int]:
    """The positions in a line such as `linearity 2 1 3`, which gives their number first.

    >>> listed(["linearity", "2", "1", "3"], 4, "line 1")
    [1, 3]
    """
    numbers = [integer(word, place) for word in words[1:]]
    if not numbers or numbers[0] != len(numbers) - 1 or not all(1 <= k <= largest for k in numbers[1:]):
        raise InputError(f"{place}: {excerpt(' '.join(words))} is not a count and so many numbers from 1 to {largest}")
    return numbers[1:]


def nonnegative(variables: Sequence[int], size: int, place: str) -> list[TokenRow]:
    """The rows (b, *a) that say that some variables, counted from 1, are not negative."""
    return [(place, [int(k == variable) for k in range(size)]) for variable in variables]
