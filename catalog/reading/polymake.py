"""polymake's objects, whether they come as JSON, XML, plain sections, printed output or code."""

import re
from collections.abc import Callable, Collection

from catalog.errors import InputError, excerpt
from catalog.geometry.linear import dot
from catalog.reading import polyhedra
from catalog.reading.numbers import scaled_to_integers
from catalog.reading.polyhedra import Point
from catalog.reading.rows import TokenRow, check_shape
from catalog.reading.shapes import PointList

POINTS = ("VERTICES", "POINTS", "LATTICE_POINTS")
INEQUALITIES = ("FACETS", "INEQUALITIES")
EQUATIONS = ("AFFINE_HULL", "EQUATIONS")
_TYPES = re.compile(
    r"((polytope|fan|fulton)::)?((Lattice|Rational)?Polytope|PointConfiguration|\w*Fan|NormalToricVariety)(<\w+>)?"
)
Properties = Callable[[str], list[TokenRow]]
"""The rows of a property; none if the object lacks it."""


def check_type(name: str, place: str) -> None:
    """Refuse an object that has properties with the names of a polytope's, but is none."""
    if re.match(r"(polytope::)?Cone\b", name):
        raise polyhedra.unbounded(place, f"its type is {excerpt(name)}")
    if name and not _TYPES.fullmatch(name):
        raise InputError(f"{place}: an object of the type {excerpt(name)} is neither a polytope nor a fan")


def has_shape(names: Collection[str]) -> bool:
    """Whether one of these properties gives a polytope."""
    return any(name in names for name in (*POINTS, *INEQUALITIES))


def vertices(properties: Properties, place: str) -> tuple[list[Point], str]:
    """Points that span an object, and a note on where they come from. polymake saves only what it has computed."""
    points = properties("VERTICES") or properties("POINTS")
    inequalities = properties("FACETS") or properties("INEQUALITIES")
    equations = [row for name in EQUATIONS for row in properties(name)]
    if not points and inequalities:
        return polyhedra.solve(inequalities, equations), polyhedra.computed_from(polyhedra.CONSTANT_FIRST)
    points = points or properties("LATTICE_POINTS")
    if not points:
        raise InputError(f"{place}: the polymake object is empty, or has none of {', '.join(POINTS + INEQUALITIES)}")
    found = polyhedra.dehomogenized(points)
    _check_agreement(points, inequalities, equations)
    return found, polyhedra.DEHOMOGENIZED


def read_polytope(properties: Properties, place: str) -> PointList:
    """The lattice polytope of an object."""
    points, note = vertices(properties, place)
    return polyhedra.lattice_polytope(points, place, note)


def _check_agreement(points: list[TokenRow], inequalities: list[TokenRow], equations: list[TokenRow]) -> None:
    """Points and inequalities are two descriptions of one polytope. They do not ask for an intersection."""
    conditions = [*inequalities, *equations]
    if not conditions or len(points) * len(conditions) > 10**6:
        return
    check_shape([points[0], *conditions])
    scaled = [scaled_to_integers(*row) for row in points]
    for number, (place, tokens) in enumerate(conditions):
        condition = scaled_to_integers(place, tokens)
        values = [dot(condition, point) for point in scaled]
        if min(values) < 0 or (number >= len(inequalities) and any(values)):
            raise InputError(f"{place}: the points do not keep the condition {polyhedra.vector_text(tokens)}")
