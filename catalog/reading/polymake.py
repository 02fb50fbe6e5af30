"""What polymake's two file formats share: the properties that we read."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

from catalog.errors import InputError
from catalog.geometry.hull import dual_rays
from catalog.geometry.linear import Vector, identity, independent_rows, negative
from catalog.limits import MAX_COORDINATES
from catalog.reading.numbers import integer, scaled_to_integers
from catalog.reading.point_lists import PointList, TokenRow, check_shape, dehomogenized

_POINTS = ("VERTICES", "POINTS")
_INEQUALITIES = ("FACETS", "INEQUALITIES")
_EQUATIONS = ("AFFINE_HULL", "EQUATIONS")


def dense_row(entries: Iterable[tuple[object, object]], length: object, place: str) -> TokenRow:
    """A row from the positions and values of its nonzero entries."""
    size = integer(length, f"{place}, the length of a sparse row")
    if not 0 < size <= MAX_COORDINATES + 1:
        raise InputError(f"{place}: a sparse row must have 1 to {MAX_COORDINATES + 1} entries")
    row: list[object] = ["0"] * size
    for position, value in entries:
        index = integer(position, place)
        if not 0 <= index < size:
            raise InputError(f"{place}: a position lies outside its sparse row")
        row[index] = value
    return place, row


def shape_property(properties: Mapping[str, object]) -> str | None:
    """The first property of an object that gives its polytope, by points or else by inequalities."""
    return next((name for name in (*_POINTS, *_INEQUALITIES) if name in properties), None)


def read_shape(properties: Mapping[str, Any], read_matrix: Callable[[Any, str], list[TokenRow]]) -> PointList:
    """The points of an object, whose matrices `read_matrix` reads from a property and its name."""
    name = shape_property(properties)
    if "RAYS" in properties:
        raise InputError("this is a fan, not a polytope; polytope-catalog fan reads it")
    if name is None:
        raise InputError(f"the polymake object has none of {', '.join((*_POINTS, *_INEQUALITIES))}")
    rows = read_matrix(properties[name], name)
    if name in _POINTS:
        return dehomogenized(rows)
    equations = [row for key in _EQUATIONS if key in properties for row in read_matrix(properties[key], key)]
    check_shape([*rows, *equations])
    planes = [scaled_to_integers(*row) for row in equations]
    return _vertices([*(scaled_to_integers(*row) for row in rows), *planes, *map(negative, planes)], name)


def _vertices(inequalities: list[Vector], name: str) -> PointList:
    """polymake saves only what it has computed, and for a new cube that is its facets."""
    size = len(inequalities[0])
    if not 1 < size <= MAX_COORDINATES + 1:
        raise InputError(f"a row of {name} must have 2 to {MAX_COORDINATES + 1} entries")
    rows = [identity(size)[0], *inequalities]
    corners = dual_rays(rows) if len(independent_rows(rows)) == size else []
    if not corners or any(corner[0] != 1 for corner in corners):
        raise InputError(f"{name} gives no lattice polytope: it is empty or unbounded, or a vertex is fractional")
    return PointList(tuple(corner[1:] for corner in corners), "rows", (f"the vertices were computed from {name}",))
