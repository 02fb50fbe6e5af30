"""The tables of a catalog, and how values are kept in them."""

import json
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from catalog.entry import FIELDS
from catalog.errors import excerpt
from catalog.fields import LIST_KINDS, Field, Kind, from_json_value, json_text, to_json_value
from catalog.labels import is_label

if TYPE_CHECKING:
    from sqlite_utils import Database

FORMAT_VERSION = 2
APPLICATION_ID = int.from_bytes(b"SmPo")

_TYPES = {name: int if field.kind in ("integer", "boolean") else str for name, field in FIELDS.items()}
_OPTIONAL = {name for name, field in FIELDS.items() if field.optional}
POLYTOPE_COLUMNS: dict[str, type] = {name: kind for name, kind in _TYPES.items() if not FIELDS[name].of_fan}
FAN_COLUMNS: dict[str, type] = {
    "label": str,
    "dimension": int,
    "n_rays": int,
    "rays": str,
    "maximal_cones": str,
    "edge_parameters": str,
    **{name: kind for name, kind in _TYPES.items() if FIELDS[name].of_fan},
    "digest": int,
}
MINIMAL_FAN_COLUMNS: dict[str, type] = {
    "name": str,
    "dimension": int,
    "rays": str,
    "maximal_cones": str,
    "edge_parameters": str,
}
TAIL = "substr({}, -16)"
"""The end of a normal form. In an index, it tells apart nearly all entries of one size, at a tenth of the space."""
_LABEL = "dimension, n_lattice_points, position"
_GROWING_INDEXES = {
    "by_label": f"({_LABEL})",
    "by_size": f"(dimension, n_lattice_points, n_vertices, volume, {TAIL.format('vertices')})",
    "undecided": f"({_LABEL}) WHERE has_quadratic_triangulation IS NULL",
    **{
        f"not_{name}": f"({_LABEL}) WHERE {name} IS 0"
        for name in ("has_quadratic_triangulation", "is_idp", "is_quadratic", "is_ehrhart_positive", "is_unimodal")
    },
}
"""Those with a condition hold the few exceptions to the open questions."""

Row = dict[str, Any]


class Coverage(NamedTuple):
    """The catalog has every smooth polytope of this dimension with at most `limit` lattice points."""

    dimension: int
    limit: int
    method: str
    n_polytopes: int


def create_entry_tables(db: "Database") -> None:
    """Create the tables `fans` and `polytopes` and the indexes that grow in label order, unless they exist."""
    db.table("fans").create(FAN_COLUMNS, pk="label", not_null=FAN_COLUMNS.keys() - _OPTIONAL, if_not_exists=True)
    db.table("polytopes").create(
        POLYTOPE_COLUMNS,
        pk="label",
        not_null=POLYTOPE_COLUMNS.keys() - _OPTIONAL,
        foreign_keys=[("fan", "fans", "label")],
        if_not_exists=True,
    )
    for name, index in _GROWING_INDEXES.items():
        db.execute(f"CREATE INDEX IF NOT EXISTS {name} ON polytopes {index}")


def finish_schema(db: "Database") -> None:
    """Add the last indexes, the small tables, and the marks by which a catalog is known."""
    db.execute(f"CREATE INDEX by_fan ON polytopes (fan, {_LABEL})")
    db.execute("CREATE INDEX by_digest ON fans (digest)")
    columns = {"dimension": int, "point_limit": int, "method": str, "n_polytopes": int}
    db.table("coverage").create(columns, pk="dimension", not_null=set(columns))
    db.table("minimal_fans").create(MINIMAL_FAN_COLUMNS, pk="name", not_null=set(MINIMAL_FAN_COLUMNS))
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def encode(kind: Kind, value: Any) -> Any:
    """A field's value as its column holds it."""
    plain = to_json_value(kind, value)
    return json_text(plain) if isinstance(plain, list) else plain


def decode(field: Field, stored: Any) -> Any:
    """The inverse of `encode`."""
    kind = field.kind
    if stored is None and field.optional:
        return None
    if kind in LIST_KINDS or kind == "fraction":
        return from_json_value(kind, json.loads(stored) if kind in LIST_KINDS else stored)
    if kind == "integer" and not isinstance(stored, int | None):
        raise ValueError(f"{excerpt(stored)} is not an integer")
    if kind == "label" and not is_label(stored):
        raise ValueError(f"{excerpt(stored)} is not a label")  # Labels become file names and addresses.
    return bool(stored) if kind == "boolean" and stored is not None else stored


def fan_row(values: Mapping[str, Any]) -> Row:
    """Columns of `fans` or `minimal_fans` from a fan's invariants."""
    return {name: json_text(v) if isinstance(v, list | tuple) else v for name, v in values.items()}
