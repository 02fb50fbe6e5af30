"""What polymake's two file formats share: the properties that we store, and sparse rows."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from catalog.entry import Entry, polytope_of
from catalog.errors import InputError
from catalog.formats.numbers import integer
from catalog.formats.point_lists import TokenRow
from catalog.limits import MAX_COORDINATES

POLYTOPE_TYPE = "polytope::Polytope<Rational>"
FAN_TYPE = "fan::PolyhedralFan<Rational>"
POINT_PROPERTIES = ("VERTICES", "POINTS")


class BigObject(NamedTuple):
    """A polymake object. Its properties are numbers, truth values and matrices."""

    name: str
    type: str
    description: str
    properties: dict[str, Any]


def polytope_object(entry: Entry) -> BigObject:
    """An entry's polytope. polymake trusts what a file says, so the tests have it recompute each of these."""
    properties = {
        "VERTICES": [(1, *vertex) for vertex in entry.vertices],
        "FACETS": list(entry.facets),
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


def point_property(properties: Mapping[str, object]) -> str | None:
    """The first property of an object that lists its points."""
    return next((name for name in POINT_PROPERTIES if name in properties), None)
