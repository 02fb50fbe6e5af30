"""JSON and JSON Lines: lists of points, and our own entries."""

from collections.abc import Iterator
from typing import Any

from catalog.errors import InputError
from catalog.reading import polymake, polymake_json
from catalog.reading.json_values import matrix_rows, parse_values
from catalog.reading.literals import POINT_KEYS
from catalog.reading.point_lists import PointList, integer_matrix


def read(text: str) -> list[PointList] | None:
    """The polytopes in one or more JSON values, or None if the text is not JSON or holds only flat lists."""
    values = parse_values(text)
    if values is None or all(_is_flat(value) for _, value in values):
        return None
    return [each for place, value in values for each in _point_lists(value, place)]


def _is_flat(value: Any) -> bool:
    return not isinstance(value, dict) and not (
        isinstance(value, list) and any(isinstance(item, list | dict) for item in value)
    )


def _point_lists(value: Any, place: str) -> Iterator[PointList]:
    if isinstance(value, dict):
        yield from _from_object(value, place)
    elif _is_flat(value):
        raise InputError(f"{place}: expected a list of points, such as [[0,0],[1,0],[0,1]]")
    elif any(map(_is_flat, value)):
        yield PointList(integer_matrix(matrix_rows(value, place)))
    else:
        for number, item in enumerate(value, 1):
            yield from _point_lists(item, f"{place}, item {number}")


def _from_object(value: dict[str, Any], place: str) -> Iterator[PointList]:
    if polymake.shape_property(value):
        yield polymake.read_shape(value, lambda rows, name: polymake_json.read_matrix(rows, f"{place}, {name}"))
        return
    lowered = {key.lower(): item for key, item in value.items() if isinstance(item, list | dict)}
    for key in POINT_KEYS:
        if key in lowered:
            yield PointList(integer_matrix(matrix_rows(lowered[key], place)), "rows")
            return
    for key in ("data", "polytopes", "polygons"):
        if key in lowered:
            yield from _point_lists(lowered[key], place)
            return
    raise InputError(f"{place}: the object has no list of points under {', '.join(POINT_KEYS)} or VERTICES")
