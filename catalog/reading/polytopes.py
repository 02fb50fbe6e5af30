"""The polytopes of a text, in whichever notation."""

from contextlib import suppress

from catalog.errors import InputError
from catalog.reading.blocks import is_smooth
from catalog.reading.notations import InputFormat, read_shapes
from catalog.reading.polyhedra import CONSTANT_FIRST, from_inequalities
from catalog.reading.shapes import FanRows, Orientation, PointList, Shape


def read_polytopes(
    text: str,
    points: Orientation | None = None,
    input_format: InputFormat = "auto",
    split: bool | None = None,
) -> list[PointList]:
    """The polytopes in a clean text, each with its points as `rows`, and with `notes` on how it was read.

    >>> [each.rows for each in read_polytopes("convexHull matrix {{0,1,0},{0,0,1}}")]
    [((0, 0), (1, 0), (0, 1))]
    >>> [each.rows for each in read_polytopes("x >= 0, y >= 0, x + y <= 2")]
    [((0, 0), (0, 2), (2, 0))]
    """
    found = [_polytope(shape) for shape in read_shapes(text, input_format, split)]
    if input_format == "inequalities":
        found = [_as_inequalities(each, points) for each in found]
        points = None
    elif len(found) == 1 and input_format == "auto" and not points:
        found = [found[0].noting(*_other_reading(found[0]))]
    if split is not None and split == (len(found) == 1):
        option, count = ("--split", "one polytope") if split else ("--no-split", f"{len(found):,} polytopes")
        found = [each.noting(f"{option} changed nothing: the input itself holds {count}") for each in found]
    return [each.oriented(points) for each in found]


def _polytope(shape: Shape) -> PointList:
    if not isinstance(shape, FanRows):
        return shape
    if shape.polytope:
        return shape.polytope.noting("the polytope was read from its vertices alone, not from the rays and cones")
    if len(shape.cones) == 1:
        raise InputError(f"{shape.rays[0][0]}: this is a cone, which is unbounded, and so no polytope")
    kind = "this is a fan" if shape.cones else "these are the rays of a fan or of an unbounded cone"
    raise InputError(f"{shape.rays[0][0]}: {kind}, not a polytope; polytope-catalog fan lists the polytopes on a fan")


def _as_inequalities(matrix: PointList, orientation: Orientation | None) -> PointList:
    if matrix.origin != "matrix":
        raise InputError("--input-format inequalities is for a bare matrix, but this input says itself what it holds")
    rows = matrix.oriented(orientation or "rows").rows
    found = from_inequalities([(f"row {number}", row) for number, row in enumerate(rows, 1)], (), CONSTANT_FIRST)
    return found.noting(*matrix.notes)


def _other_reading(matrix: PointList) -> list[str]:
    """A note if a bare matrix may well be the facets of a smooth polytope, as polymake and cdd print them."""
    rows = matrix.rows
    if matrix.origin == "matrix" and 2 < len(rows[0]) <= min(len(rows), 9) and len(rows) <= 30:
        with suppress(InputError):
            if max(abs(x) for row in rows for x in row) < 1000 and is_smooth(_as_inequalities(matrix, None).rows):
                return ["the rows were taken for points; if they are facets, say --input-format inequalities"]
    return []
