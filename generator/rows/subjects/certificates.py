"""The certificate of a record, and the polytope of one that has none."""

import json

from catalog.fields.values import from_json_value
from catalog.geometry.linear import Matrix, Vector
from catalog.geometry.polytope import Polytope
from generator.rows.ways import rule
from generator.store import records


@rule
def certificate(given_certificate: str | None, form: Vector, corrections: Vector) -> Matrix | None:
    """The one that came with a list, or else the one that was found."""
    if given_certificate:
        return from_json_value("matrix", json.loads(given_certificate))  # type: ignore[no-any-return]
    return (form, *zip(corrections[::2], corrections[1::2])) if form else None


@rule
def polytope(record: bytes, dimension: int) -> Polytope:
    """For the fields that have only their exact value."""
    return records.decode(record, dimension)


@rule
def uncertified(record: bytes, dimension: int, form: Vector, given_certificate: str | None) -> Polytope | None:
    """The polytope, if it has no certificate."""
    return None if form or given_certificate else polytope(record, dimension)
