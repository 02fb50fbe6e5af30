"""A polytope or a fan from named matrices: the members of a JSON object or a dictionary, or polymake's properties."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Any

from catalog.errors import InputError, excerpt
from catalog.fields.record import FIELDS
from catalog.reading import polymake
from catalog.reading.headings import spaced
from catalog.reading.polyhedra import CONSTANT_FIRST, from_inequalities, unbounded
from catalog.reading.rows import TokenRow
from catalog.reading.shapes import FanRows, Shape, point_list

RowReader = Callable[[Any, str], list[TokenRow]]
"""Gives the rows of a field from its value and its name. Only the fields that matter are read."""

POINT_KEYS = ("vertices", "points", "normal_form", "lattice_points")
RAY_KEYS = ("rays", "input_rays", "ray_list")
CONE_KEYS = ("maximal_cones", "max_cones", "cones", "input_cones", "cone_list")
LINE_KEYS = ("lines", "lineality", "lineality_space", "input_lineality")
POLYMAKE_PROPERTIES = {
    *polymake.POINTS,
    *polymake.INEQUALITIES,
    *polymake.EQUATIONS,
    *(key.upper() for key in RAY_KEYS + CONE_KEYS + LINE_KEYS),
}
"""Those that give a polytope or a fan."""
_PARAMETER_KEYS = ("parameter_pos", "parameter_bounds", "point_limit", "n_parameter")
OWN_KEYS = {*FIELDS, "smooth", "matrix", "translation", "reason", "notes", "heights", "simplices"}
_CHANGES_THE_POINTS = re.compile(
    r"(?!is_|n_|has_)(\w+_)?(scal(e|ed|ing)|dilat\w+|factor|multipl\w+|times|denom\w*|polar\w*|dual\w*|transpos\w+"
    r"|transform\w*|operations?|(sub)?lattice(_basis)?$|basis|minkowski|recession|directions|columns)(_\w+)?"
)


@lru_cache(maxsize=256)
def key_of(name: str) -> str:
    """A name in the form in which we look it up.

    >>> key_of("maximalCones"), key_of("RAYS"), key_of("$rays")
    ('maximal_cones', 'rays', 'rays')
    """
    return "_".join(spaced(name.lstrip("$@")).lower().split())


def read_fields(fields: Mapping[str, Any], rows_of: RowReader, place: str, kind: str = "") -> Shape:
    """The polytope or fan that some fields give. `kind` is the name of polymake's type for them, if they have one."""
    names = {key_of(name): name for name, value in fields.items() if value is not None}

    def rows(*keys: str) -> list[TokenRow]:
        return next(filter(None, (rows_of(fields[names[key]], names[key]) for key in keys if key in names)), [])

    polymake.check_type(kind, place)
    if lines := rows(*LINE_KEYS):
        raise unbounded(lines[0][0], "it is given with lines")
    rays = rows(*RAY_KEYS)
    if "RAYS" in fields and "VERTICES" in fields and not rows(*CONE_KEYS):  # So the thesis's files name their cones.
        names["cones"] = names.pop("vertices")
    if rays and (cones := rows(*CONE_KEYS)):
        parameters = {key.upper(): rows(key) for key in _PARAMETER_KEYS if key in names}
        points = rows("vertices") if "VERTICES" not in fields else []
        return FanRows(
            rays, cones, 0, parameters, point_list(points, "rows", "points") if points else None, source=place
        )
    if rays and (names.keys() & POINT_KEYS):
        raise unbounded(rays[0][0], "it is given with rays")
    if rays:
        _refuse_others(names, RAY_KEYS, place)
        return FanRows(rays, source=place)
    if polymake.has_shape(fields):
        return polymake.read_polytope(lambda name: rows_of(fields[name], name) if name in fields else [], place)
    if key := next((key for key in POINT_KEYS if key in names), None):
        return point_list(rows(key), "rows", "points").noting(*_passed_over(names, key, place))
    if inequalities := rows("ieqs"):
        return from_inequalities(inequalities, rows("eqns"), CONSTANT_FIRST).noting(*_passed_over(names, "ieqs", place))
    given = ", ".join(map(excerpt, list(fields)[:5])) or "nothing"
    raise InputError(
        f"{place}: found {given}, but no list of points under {', '.join(POINT_KEYS)} or VERTICES. "
        "Inequalities need a name that fixes their signs: ieqs or INEQUALITIES, for rows b, a with b + a.x >= 0"
    )


def _refuse_others(names: Mapping[str, str], used: tuple[str, ...], place: str) -> None:
    """Rays alone fix a fan in the plane, but not if its cones stand under a name that we do not know."""
    for key, name in names.items():
        if key not in used and re.search("cone|max|face|cell|simpl|ind|offset|height|rhs|^b$", key):
            raise InputError(f"{place}: rays come with {excerpt(name)}, which is not understood; give them with cones")


def refuse_changes(names: Iterable[str], place: str) -> None:
    """Refuse a field such as `scale` or `lattice_basis`, whose name says that the points alone are not the answer."""
    for name in names:
        if name not in OWN_KEYS and _CHANGES_THE_POINTS.fullmatch(key_of(name)):
            raise InputError(f"{place}: the field {excerpt(name)} is not understood, and it may change the polytope")


def _passed_over(names: Mapping[str, str], used: str, place: str) -> list[str]:
    """A note on the fields that describe the polytope rather than give it."""
    others = [name for key, name in names.items() if key not in OWN_KEYS and key not in (used, "eqns")]
    refuse_changes(others, place)
    shown = ", ".join(map(excerpt, others[:8]))
    return [f"the polytope was read from {excerpt(names[used])} alone, not from {shown}"] if others else []
