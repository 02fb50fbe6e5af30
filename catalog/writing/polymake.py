"""What polymake's two file formats share: the properties that we store."""

from typing import Any, NamedTuple

from catalog.entry import Entry, polytope_of
from catalog.geometry.linear import Vector

POLYTOPE_TYPE = "polytope::Polytope<Rational>"
FAN_TYPE = "fan::PolyhedralFan<Rational>"


class BigObject(NamedTuple):
    """A polymake object. Its properties are numbers, truth values, matrices and `Generators`."""

    name: str
    type: str
    description: str
    properties: dict[str, Any]


class Generators(NamedTuple):
    """The lattice points of a polytope. polymake stores them with two empty matrices, of rays and of lines."""

    points: list[Vector]


def polytope_object(entry: Entry) -> BigObject:
    """An entry's polytope. polymake trusts what a file says, so the tests have it recompute each of these."""
    properties = {
        "VERTICES": [(1, *vertex) for vertex in entry.vertices],
        "FACETS": list(entry.facets),
        "LATTICE_POINTS_GENERATORS": Generators([(1, *point) for point in entry.lattice_points]),
        "CONE_AMBIENT_DIM": entry.dimension + 1,
        "CONE_DIM": entry.dimension + 1,
        "N_LATTICE_POINTS": entry.n_lattice_points,
        "N_INTERIOR_LATTICE_POINTS": entry.n_interior_points,
        "LATTICE_VOLUME": entry.volume,
        "SMOOTH": True,
    }
    return BigObject(entry.label, POLYTOPE_TYPE, f"Smooth lattice polytope {entry.label}", properties)


def fan_object(entry: Entry) -> BigObject:
    """An entry's inner normal fan."""
    fan = polytope_of(entry).fan
    properties = {
        "RAYS": list(fan.rays),
        "MAXIMAL_CONES": list(fan.cones),
        "FAN_AMBIENT_DIM": entry.dimension,
    }
    return BigObject(entry.label, FAN_TYPE, f"Inner normal fan of {entry.label}", properties)
