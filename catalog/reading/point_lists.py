"""What every reader of polytopes returns, and the choices that they share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from catalog import limits
from catalog.errors import InputError, excerpt
from catalog.geometry.hull import convex_hull
from catalog.geometry.linear import Matrix, Vector, independent_rows, transpose
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import smooth_polytope
from catalog.reading.numbers import integer, rational

Orientation = Literal["rows", "columns"]
TokenRow = tuple[str, Sequence[object]]
"""Where a row stands in the input, and its entries as they are written."""


@dataclass(frozen=True)
class PointList:
    """A matrix from the input. Its `orientation` is None where the format leaves that open."""

    rows: Matrix
    orientation: Orientation | None = None
    notes: tuple[str, ...] = ()

    def noting(self, *notes: str) -> "PointList":
        """The same, with more to tell the user about how it was read."""
        return replace(self, notes=(*self.notes, *notes))

    def oriented(self, override: Orientation | None) -> "PointList":
        """With the points as rows. Left open, they are the rows unless there are more columns than rows."""
        chosen = override or self.orientation
        notes = self.notes
        if chosen is None:
            chosen = "columns" if 1 < len(self.rows) < len(self.rows[0]) else "rows"
            other = "rows" if chosen == "columns" else "columns"
            notes += (f"the points were read as {chosen}; --points {other} overrides this",)
        elif override or chosen == "columns":
            notes += (f"the points were read as {chosen}",)
        return PointList(transpose(self.rows) if chosen == "columns" else self.rows, "rows", notes)


def too_many_points(place: str) -> InputError:
    """The error for a list past the limit. Readers raise it as soon as they can tell."""
    return InputError(f"{place}: a list has more than {limits.MAX_POINTS:,} points, the limit")


def check_shape(rows: Sequence[TokenRow]) -> None:
    """Refuse rows that are no matrix, or too many for one polytope."""
    if not rows or not rows[0][1]:
        raise InputError(f"{rows[0][0]}: a point has no coordinates" if rows else "a list of points is empty")
    width = len(rows[0][1])
    if max(len(rows), width) > limits.MAX_POINTS:
        raise too_many_points(rows[0][0])
    for place, tokens in rows:
        if len(tokens) != width:
            raise InputError(f"{place}: a row has {len(tokens)} entries, but the first ({rows[0][0]}) has {width}")


def integer_matrix(rows: Sequence[TokenRow]) -> Matrix:
    """The integers of some rows, which must be equally long."""
    check_shape(rows)
    return tuple(tuple([integer(token, place) for token in tokens]) for place, tokens in rows)


def dehomogenized(rows: Sequence[TokenRow]) -> PointList:
    """The points of rows that begin with a denominator, as polymake's do."""
    check_shape(rows)
    points = []
    for place, tokens in rows:
        scale, *values = (rational(token, place) for token in tokens)
        if scale <= 0 or not values:
            raise InputError(f"{place}: this is a ray or no point, since it does not begin with a positive number")
        if any((value / scale).denominator != 1 for value in values):
            raise InputError(f"{place}: {excerpt(' '.join(map(str, tokens)))} is not a lattice point")
        points.append(tuple(int(value / scale) for value in values))
    return PointList(tuple(points), "rows", ("the homogenizing coordinate was dropped",))


def spans_space(points: Sequence[Vector]) -> bool:
    """Whether the points span a space of a dimension that we take."""
    dimension = len(points[0])
    return dimension <= limits.MAX_INPUT_DIMENSION and len(independent_rows([(1, *p) for p in points])) > dimension


def is_smooth(points: Sequence[Vector]) -> bool:
    """Whether the points span their space and have a smooth hull."""
    return spans_space(points) and isinstance(smooth_polytope(points), Polytope)


def are_separate(blocks: Sequence[Sequence[TokenRow]]) -> bool:
    """Whether blocks of rows are a polytope each, rather than one with gaps in its list.

    Each must be a full-dimensional polytope, perhaps after a leading 1. They are still one if they share no
    point, and together they are smooth or all vertices.
    """
    if len(blocks) < 2 or any(len(block) < 3 or len({len(row) for _, row in block}) > 1 for block in blocks):
        return False
    matrices = [integer_matrix(block) for block in blocks]
    if all(len(row) > 2 and row[0] == 1 for matrix in matrices for row in matrix):
        matrices = [tuple(row[1:] for row in matrix) for matrix in matrices]
    if not all(map(spans_space, matrices)):
        return False
    points = [point for matrix in matrices for point in set(matrix)]
    if len(set(map(len, points))) > 1 or len(set(points)) < len(points):
        return True
    return not (len(convex_hull(points)[0]) == len(points) or is_smooth(points))


def from_blocks(
    blocks: Iterable[Sequence[TokenRow]], split: bool | None, orientation: Orientation | None
) -> list[PointList]:
    """One polytope or several from blocks of rows. `split` decides, or else `are_separate`."""
    blocks = [block for block in blocks if block]
    if len(blocks) > 1 and (are_separate(blocks) if split is None else split):
        note = f"the input was split into {len(blocks):,} polytopes; --no-split reads it as one"
        return [PointList(integer_matrix(block), orientation, (note,)) for block in blocks]
    notes = ("gaps between the points were ignored; --split starts a polytope at each",) if blocks[1:] else ()
    return [PointList(integer_matrix([row for block in blocks for row in block]), orientation, notes)]
