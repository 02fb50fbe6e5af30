"""The tables of a catalog, and how values are kept in them."""

import json
from collections.abc import Mapping
from typing import Any, NamedTuple

from sqlite_utils import Database

from catalog.entry import FIELDS, LIST_KINDS, Kind, from_json_value, json_text, to_json_value
from catalog.errors import excerpt
from catalog.labels import is_label

FORMAT_VERSION = 1
APPLICATION_ID = int.from_bytes(b"SmPo")

POLYTOPE_FIELDS = [field for field in FIELDS.values() if not field.of_fan]
FAN_COLUMNS: dict[str, type] = {
    "label": str,
    "dimension": int,
    "n_rays": int,
    "rays": str,
    "maximal_cones": str,
    "edge_parameters": str,
    "picard_rank": int,
    "is_fano": int,
    "variety": str,
}
MINIMAL_FAN_COLUMNS: dict[str, type] = {
    "name": str,
    "dimension": int,
    "rays": str,
    "maximal_cones": str,
    "edge_parameters": str,
}
_OPTIONAL = {"gorenstein_index", "is_quadratic", "variety"}

Row = dict[str, Any]


class Coverage(NamedTuple):
    """The catalog has every smooth polytope of this dimension with at most `limit` lattice points."""

    dimension: int
    limit: int
    method: str
    n_polytopes: int


def create_entry_tables(db: Database) -> None:
    """Create the tables `fans` and `polytopes`, unless they exist."""
    columns = {field.name: int if field.kind in ("integer", "boolean") else str for field in POLYTOPE_FIELDS}
    db.table("fans").create(FAN_COLUMNS, pk="label", not_null=FAN_COLUMNS.keys() - _OPTIONAL, if_not_exists=True)
    db.table("polytopes").create(
        columns,
        pk="label",
        not_null=columns.keys() - _OPTIONAL,
        foreign_keys=[("fan", "fans", "label")],
        if_not_exists=True,
    )


def finish_schema(db: Database) -> None:
    """Add the indexes, the small tables, and the marks by which a catalog is known."""
    polytopes = db.table("polytopes")
    polytopes.create_index(["dimension", "n_lattice_points", "position"], "by_label")
    polytopes.create_index(["dimension", "n_lattice_points", "n_vertices", "volume"], "by_size")
    polytopes.create_index(["fan"], "by_fan")
    columns = {"dimension": int, "point_limit": int, "method": str, "n_polytopes": int}
    db.table("coverage").create(columns, pk="dimension", not_null=set(columns))
    db.table("minimal_fans").create(MINIMAL_FAN_COLUMNS, pk="name", not_null=set(MINIMAL_FAN_COLUMNS))
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def encode(kind: Kind, value: Any) -> Any:
    """A field's value as its column holds it."""
    return json_text(to_json_value(kind, value)) if kind in LIST_KINDS else value


def decode(kind: Kind, stored: Any) -> Any:
    """The inverse of `encode`."""
    if kind in LIST_KINDS:
        return from_json_value(kind, json.loads(stored))
    if kind == "integer" and not isinstance(stored, int | None):
        raise ValueError(f"{excerpt(stored)} is not an integer")
    if kind == "label" and not is_label(stored):
        raise ValueError(f"{excerpt(stored)} is not a label")  # Labels become file names and addresses.
    return bool(stored) if kind == "boolean" and stored is not None else stored


def polytope_row(values: Mapping[str, Any]) -> Row:
    """Columns of `polytopes` from values of an entry's fields."""
    return {name: encode(FIELDS[name].kind, value) for name, value in values.items()}


def fan_row(values: Mapping[str, Any]) -> Row:
    """Columns of `fans` or `minimal_fans` from a fan's invariants."""
    return {name: json_text(v) if isinstance(v, list | tuple) else v for name, v in values.items()}
