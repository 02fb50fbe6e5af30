"""Rows of tokens, which every reader makes before any of them becomes a number."""

from collections import Counter
from collections.abc import Iterable, Sequence

from catalog import limits
from catalog.errors import InputError
from catalog.geometry.hull import refuse_long_numbers
from catalog.geometry.linear import Matrix
from catalog.reading.numbers import integer
from catalog.reading.size import too_many_points

TokenRow = tuple[str, Sequence[object]]
"""Where a row stands in the input, and its entries as they are written."""
Parts = dict[str, list[TokenRow]]
"""The rows of one printed thing by their role: vertices, rays, lines, cones, ieqs or eqns, as in Sage.

A matrix with no known role is under rows or columns if its vectors are those, and else under matrix.
"""


def check_shape(rows: Sequence[TokenRow]) -> None:
    """Refuse rows that are no matrix, or too many for one polytope."""
    if not rows or not rows[0][1]:
        raise InputError(f"{rows[0][0]}: a point has no coordinates" if rows else "a list of points is empty")
    width = len(rows[0][1])
    if max(len(rows), width) > limits.MAX_POINTS:
        raise too_many_points(rows[0][0])
    if any(len(tokens) != width for _, tokens in rows):
        width = Counter(len(tokens) for _, tokens in rows).most_common(1)[0][0]
        usual = next(place for place, tokens in rows if len(tokens) == width)
        place, tokens = next(row for row in rows if len(row[1]) != width)
        raise InputError(f"{place}: a row has {len(tokens)} entries, but another ({usual}) has {width}")
    if min(len(rows), width) > limits.MAX_COORDINATES + 1:
        raise InputError(f"{rows[0][0]}: a point has more than {limits.MAX_COORDINATES} coordinates, the limit")
    if max(len(rows), width) > 100:  # Even to convert very many long numbers takes seconds.
        digits = min(_longest(rows[0][1]), _longest(rows[-1][1]), limits.MAX_DIGITS)
        refuse_long_numbers(max(len(rows), width), min(len(rows), width), 3 * digits)


def _longest(tokens: Sequence[object]) -> int:
    return max(len(token.partition(".")[0]) if isinstance(token, str) else 0 for token in tokens)


def integer_matrix(rows: Sequence[TokenRow]) -> Matrix:
    """The integers of some rows, which must be equally long."""
    check_shape(rows)
    return tuple(tuple([integer(token, place) for token in tokens]) for place, tokens in rows)


def transposed(rows: Sequence[TokenRow]) -> list[TokenRow]:
    """The columns of a matrix."""
    check_shape(rows)
    return [(rows[0][0], column) for column in zip(*(tokens for _, tokens in rows))]


def last_first(rows: Iterable[TokenRow]) -> list[TokenRow]:
    """Rows whose constant or denominator stands last, with it in front.

    >>> last_first([("line 1", ["1", "2", "3"])])
    [('line 1', ['3', '1', '2'])]
    """
    return [(place, [*tokens[-1:], *tokens[:-1]]) for place, tokens in rows]


def dense_row(entries: Iterable[tuple[object, object]], length: object, place: str) -> TokenRow:
    """A row from the positions and values of its nonzero entries."""
    size = integer(length, f"{place}, the length of a sparse row")
    if not 0 < size <= limits.MAX_COORDINATES + 1:
        raise InputError(f"{place}: a sparse row must have 1 to {limits.MAX_COORDINATES + 1} entries")
    row: list[object] = ["0"] * size
    for position, value in entries:
        index = integer(position, place)
        if not 0 <= index < size:
            raise InputError(f"{place}: a position lies outside its sparse row")
        row[index] = value
    return place, row


def check_count(rows: Sequence[TokenRow], count: object, place: str) -> None:
    """Refuse rows that are not as many as a header says."""
    if len(rows) != integer(count, place):
        raise InputError(f"{place} announces {count} rows, but {len(rows)} follow")
