"""Whether gaps in a list of points part it into several polytopes."""

from collections.abc import Iterable, Sequence

from catalog import limits
from catalog.geometry.hull import convex_hull
from catalog.geometry.linear import Matrix, Vector, apply, independent_rows, transpose
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import own_lattice, smooth_polytope
from catalog.reading.rows import TokenRow, integer_matrix
from catalog.reading.shapes import Orientation, PointList, point_list


def _dimension(points: Sequence[Vector]) -> int:
    return len(independent_rows([(1, *point) for point in points])) - 1


def spans_space(points: Sequence[Vector]) -> bool:
    """Whether the points span a space of a dimension that we take."""
    return len(points[0]) <= limits.MAX_INPUT_DIMENSION and _dimension(points) == len(points[0])


def _in_own_lattice(points: Sequence[Vector]) -> list[Vector]:
    chart = own_lattice(points)
    return [apply(chart, point) for point in points]


def is_smooth(points: Sequence[Vector]) -> bool:
    """Whether the hull of the points is smooth in its own lattice."""
    if len(points[0]) > limits.MAX_COORDINATES or not 0 < _dimension(points) <= limits.MAX_INPUT_DIMENSION:
        return False
    return isinstance(smooth_polytope(_in_own_lattice(points)), Polytope)


def are_separate(blocks: Sequence[Sequence[TokenRow]]) -> bool:
    """Whether blocks of rows are a polytope each, rather than one with gaps in its list.

    Each must have the dimension of all together. They are still one if they share no point, and together they are
    smooth, or all vertices while some block is not smooth.
    """
    if len(blocks) < 2 or any(len(block) < 2 or len({len(row) for _, row in block}) > 1 for block in blocks):
        return False
    matrices = [integer_matrix(block) for block in blocks]
    points = [point for matrix in matrices for point in set(matrix)]
    if len(set(map(len, points))) > 1:
        return all(_dimension(matrix) > 1 or _has_points_as_columns(matrix) for matrix in matrices)
    dimension = _dimension(points)
    if not 1 < dimension <= limits.MAX_INPUT_DIMENSION or any(_dimension(matrix) < dimension for matrix in matrices):
        return all(map(_has_points_as_columns, matrices)) and not is_smooth(points)
    if len(set(points)) < len(points):
        return True
    if is_smooth(points):
        return False
    return all(map(is_smooth, matrices)) or len(convex_hull(_in_own_lattice(points))[0]) < len(points)


def _has_points_as_columns(matrix: Matrix) -> bool:
    return spans_space(transpose(matrix))


def from_blocks(
    blocks: Iterable[Sequence[TokenRow]], split: bool | None, orientation: Orientation | None
) -> list[PointList]:
    """One polytope or several from blocks of rows, with a note either way. `split` decides, or else `are_separate`."""
    blocks = [block for block in blocks if block]
    if len(blocks) > 1 and (are_separate(blocks) if split is None else split):
        note = f"the input was split into {len(blocks):,} polytopes; --no-split reads it as one"
        return [point_list(block, orientation).noting(note) for block in blocks]
    notes = ("gaps between the points were ignored; --split starts a polytope at each",) if blocks[1:] else ()
    return [point_list([row for block in blocks for row in block], orientation).noting(*notes)]
