"""Points as a caller of the API has them: lists, arrays, matrices or data frames."""

import operator
from collections.abc import Iterable, Mapping, Set
from contextlib import suppress
from typing import Any

from catalog import limits
from catalog.errors import InputError, excerpt
from catalog.geometry.linear import Vector


def checked_points(points: Iterable[Iterable[Any]]) -> list[Vector]:
    """A caller's points as rows of Python integers."""
    rows: list[Vector] = []
    try:
        for point in _rows_of(points):
            rows.append(tuple(map(_coordinate, _entries_of(point))))
            if len(rows[-1]) != len(rows[0]):
                raise InputError(f"point {len(rows)} has {len(rows[-1])} coordinates, but the first has {len(rows[0])}")
            if len(rows) > limits.MAX_POINTS or len(rows[0]) > limits.MAX_COORDINATES:
                raise InputError(f"the limits are {limits.MAX_POINTS:,} points of {limits.MAX_COORDINATES} coordinates")
    except TypeError as error:
        raise InputError("expected a list of points, each a list of integers") from error
    if not rows:
        raise InputError("there are no points")
    return rows


def _rows_of(points: Any) -> Any:
    """A data frame would give its headings, a sympy matrix its entries, and a dictionary its keys."""
    if isinstance(points, str | bytes | Mapping):
        raise TypeError
    if hasattr(points, "columns") and hasattr(points, "to_numpy"):
        if hasattr(points, "itertuples"):  # Through one array, a column of floats would round the integers.
            return points.itertuples(index=False, name=None)
        return points.rows() if hasattr(points, "rows") else points.to_numpy()
    return points.tolist() if hasattr(points, "tolist") else points


def _entries_of(point: Any) -> Any:
    """The coordinates of a point, which must have an order. A sympy or numpy matrix may be one row or one column."""
    if isinstance(point, str | bytes | Mapping | Set):
        raise TypeError
    shape = getattr(point, "shape", ())
    return [x for row in point.tolist() for x in row] if len(shape) == 2 and 1 in shape else point


def _coordinate(value: Any) -> int:
    try:
        return operator.index(value)
    except TypeError:
        with suppress(ValueError, OverflowError, TypeError):
            if not isinstance(value, str) and (value == int(value) or not value - int(value)):
                return int(value)
    raise InputError(f"the entry {excerpt(value)} is not an integer")
