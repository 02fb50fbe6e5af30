"""Reading a fan, or a family of fans as in the `ParameterFan` files of Lorenz's thesis."""

from collections.abc import Mapping
from typing import NamedTuple

from catalog import limits
from catalog.errors import InputError
from catalog.geometry.linear import Matrix, primitive
from catalog.reading import literals, polymake_json, polymake_xml
from catalog.reading.json_values import parse_values
from catalog.reading.numbers import integer, scaled_to_integers
from catalog.reading.point_lists import TokenRow, check_shape, integer_matrix
from catalog.reading.text import without_comments

_RAY_KEYS = ("RAYS", "INPUT_RAYS")
_CONE_KEYS = ("MAXIMAL_CONES", "MAX_CONES", "CONES", "INPUT_CONES", "VERTICES")
_MATRIX_KEYS = (*_RAY_KEYS, *_CONE_KEYS, "PARAMETER_POS", "PARAMETER_BOUNDS")
_NUMBER_KEYS = ("POINT_LIMIT", "N_PARAMETER")


class FanFile(NamedTuple):
    """The content of a fan file. A position is (ray, coordinate, parameter, coefficient)."""

    rays: Matrix
    cones: Matrix
    n_parameters: int
    positions: Matrix
    bounds: Matrix
    point_limit: int | None


def read_fan(text: str) -> FanFile:
    """The fan in polymake XML or JSON, or in JSON or a literal with `rays` and `cones`.

    >>> read_fan("Fan(cones=[(0,1),(1,2),(0,2)], rays=[(1,0),(0,1),(-2,-2)])").rays
    ((1, 0), (0, 1), (-1, -1))
    """
    matrices, numbers = _properties(text)
    ray_rows = next((matrices[key] for key in _RAY_KEYS if matrices.get(key)), None)
    cone_rows = next((matrices[key] for key in _CONE_KEYS if matrices.get(key)), None)
    if not ray_rows or not cone_rows:
        raise InputError('a fan needs rays and maximal cones, as in {"rays": [[1,0],...], "cones": [[0,1],...]}')
    if max(len(ray_rows), len(cone_rows)) > limits.MAX_VERTICES:
        raise InputError(f"the fan has more than {limits.MAX_VERTICES:,} rays or cones, the limit")
    positions, bounds = (
        integer_matrix(matrices[key]) if matrices.get(key) else () for key in ("PARAMETER_POS", "PARAMETER_BOUNDS")
    )
    rays = integer_matrix(ray_rows) if positions else _primitive_rays(ray_rows)
    if not limits.MIN_DIMENSION <= len(rays[0]) <= limits.MAX_DIMENSION:
        raise InputError(f"the rays have {len(rays[0])} coordinates; supported are 2 to {limits.MAX_DIMENSION}")
    cones = tuple(tuple(integer(token, place) for token in tokens) for place, tokens in cone_rows)
    for (place, _), cone in zip(cone_rows, cones):
        if not all(0 <= ray < len(rays) for ray in cone):
            raise InputError(f"{place}: a cone names a ray that is not there; rays count from 0 to {len(rays) - 1}")
    n_parameters = _count_parameters(rays, positions, bounds, numbers.get("N_PARAMETER"))
    return FanFile(rays, cones, n_parameters, positions, bounds, numbers.get("POINT_LIMIT"))


def _properties(text: str) -> tuple[Mapping[str, list[TokenRow]], dict[str, int]]:
    if polymake_xml.recognizes(text):
        found, *others = polymake_xml.read_objects(text)
        if others:
            raise InputError("the file holds several objects; give one fan")
        matrices = {key: polymake_xml.read_matrix(found[key], key) for key in _MATRIX_KEYS if key in found}
        return matrices, {key: integer(found[key].get("value"), key) for key in _NUMBER_KEYS if key in found}
    values = parse_values(text)
    if values and len(values) == 1 and isinstance(values[0][1], dict):
        members = {key.upper(): value for key, value in values[0][1].items()}
        matrices = {key: polymake_json.read_matrix(members[key], key) for key in _MATRIX_KEYS if key in members}
        return matrices, {key: integer(members[key], key) for key in _NUMBER_KEYS if key in members}
    return {key.upper(): rows for key, rows in literals.keyed_matrices(without_comments(text)).items()}, {}


def _primitive_rays(rows: list[TokenRow]) -> Matrix:
    """The first lattice point on each ray; polymake rescales rays as it likes."""
    check_shape(rows)
    rays = []
    for place, tokens in rows:
        values = scaled_to_integers(place, tokens)
        if not any(values):
            raise InputError(f"{place}: a ray is zero")
        rays.append(primitive(values))
    return tuple(rays)


def _count_parameters(rays: Matrix, positions: Matrix, bounds: Matrix, stated: int | None) -> int:
    if any(len(row) != 4 for row in positions) or any(len(row) != 2 for row in bounds):
        raise InputError("a row of PARAMETER_POS has 4 entries, and one of PARAMETER_BOUNDS has 2")
    count = stated if stated is not None else len(bounds) or max((row[2] + 1 for row in positions), default=0)
    if not 0 <= count <= limits.MAX_FAN_PARAMETERS:
        raise InputError(f"a fan may have up to {limits.MAX_FAN_PARAMETERS} parameters")
    if len(bounds) not in (0, count) or any(low > high for low, high in bounds):
        raise InputError("PARAMETER_BOUNDS needs a row for each parameter, with its least and greatest value")
    for number, (ray, coordinate, parameter, _) in enumerate(positions, 1):
        if not (0 <= ray < len(rays) and 0 <= coordinate < len(rays[0]) and 0 <= parameter < count):
            raise InputError(f"PARAMETER_POS, row {number}: there is no such ray, coordinate or parameter")
    return count
