"""The tables of a catalog, and how values are kept in them."""

import json
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, NamedTuple

from catalog.errors import InputError, excerpt
from catalog.fields.declaration import LIST_KINDS, Field, Kind
from catalog.fields.record import (
    FAN_COLUMNS,
    FANO_FIELDS,
    FORMAT_VERSION,
    POLYTOPE_COLUMNS,
    STORED_FIELDS,
    TOO_LARGE_TO_STORE,
    stored_in,
)
from catalog.fields.values import from_json_value, json_text, to_json_value
from catalog.labels import is_label

if TYPE_CHECKING:
    from sqlite_utils import Database

FANO_SINCE = 4
"""The first format version with the tables of the Fano collection."""
APPLICATION_ID = int.from_bytes(b"SmPo")

ENTRY_TABLES = {"fans": FAN_COLUMNS, "polytopes": POLYTOPE_COLUMNS}
FANO_TABLE, FANO_COVERAGE = "fano_polytopes", "fano_coverage"
"""A Fano entry is the only one with its fan, so one table holds all its fields."""
SMALL_TABLES: dict[str, dict[str, type]] = {
    FANO_COVERAGE: {"dimension": int, "n_polytopes": int},
    "coverage": {"dimension": int, "point_limit": int, "method": str, "n_polytopes": int},
    "minimal_fans": {"name": str, "dimension": int, "rays": str, "maximal_cones": str, "edge_parameters": str},
}
_FIELD_TABLES = ENTRY_TABLES | {FANO_TABLE: FANO_FIELDS}
TAIL = "substr({}, -16)"
"""The end of a normal form. In an index, it tells apart nearly all entries of one size, at a tenth of the space."""
_LABEL = "dimension, n_lattice_points, position"
_GROWING_INDEXES = {
    "by_label": f"polytopes ({_LABEL})",
    "by_size": f"polytopes (dimension, n_lattice_points, n_vertices, volume, {TAIL.format('vertices')})",
    "undecided": f"polytopes ({_LABEL}) WHERE has_quadratic_triangulation IS NULL",
    **{
        f"not_{name}": f"polytopes ({_LABEL}) WHERE {name} IS 0"
        for name in ("has_quadratic_triangulation", "is_idp", "is_quadratic", "is_ehrhart_positive", "is_unimodal")
    },
}
"""Those with a condition hold the few exceptions to a property."""
_LAST_INDEXES = {
    "by_fan": f"polytopes (fan, {_LABEL})",
    "by_digest": "fans (digest)",
    "fano_by_label": f"{FANO_TABLE} (dimension, position)",
    "fano_by_size": f"{FANO_TABLE} (dimension, n_lattice_points, n_vertices, volume)",
}
INDEXES = _GROWING_INDEXES | _LAST_INDEXES

REPLACE = "fetch it again, or move it away and generate it anew"

StoredRow = dict[str, Any]


class Coverage(NamedTuple):
    """The catalog has every smooth polytope of this dimension with at most `limit` lattice points."""

    dimension: int
    limit: int
    method: str
    n_polytopes: int


class DamageError(Exception):
    """A catalog holds what none should. A reader tells the user."""

    def told(self, place: object) -> InputError:
        """The error for the user."""
        return InputError(f"{place} is damaged ({self}); {REPLACE}")


def columns_of(version: int) -> dict[str, list[str]]:
    """The columns of each table in a format version."""
    later = {*STORED_FIELDS, *(["digest"] if version == 1 else [])} - set(stored_in(version))
    tables = {table: [name for name in columns if name not in later] for table, columns in ENTRY_TABLES.items()}
    tables |= {FANO_TABLE: stored_in(version, is_fano=True)}
    tables |= {table: list(columns) for table, columns in SMALL_TABLES.items()}
    return {name: x for name, x in tables.items() if version >= FANO_SINCE or name not in (FANO_TABLE, FANO_COVERAGE)}


def table_fields(names: Iterable[str] = STORED_FIELDS) -> list[str]:
    """Those of some fields that a Parquet or Arrow table has. The lattice points would outweigh all others."""
    return [name for name in names if name != "lattice_points"]


def create_entry_tables(db: "Database") -> None:
    """Create the tables of entries and fans, and the indexes that grow in label order, unless they exist."""
    for table, columns in _FIELD_TABLES.items():
        may_lack = TOO_LARGE_TO_STORE if table == FANO_TABLE else ()
        db.table(table).create(
            {name: int if field.kind in ("integer", "boolean") else str for name, field in columns.items()},
            pk="label",
            not_null={name for name, field in columns.items() if not field.optional and name not in may_lack},
            foreign_keys=[("fan", "fans", "label")] if table == "polytopes" else [],
            if_not_exists=True,
        )
    for name, index in _GROWING_INDEXES.items():
        db.execute(f"CREATE INDEX IF NOT EXISTS {name} ON {index}")


def finish_schema(db: "Database") -> None:
    """Add the last indexes and the small tables, unless they exist, and the marks by which a catalog is known."""
    for name, index in _LAST_INDEXES.items():
        db.execute(f"CREATE INDEX IF NOT EXISTS {name} ON {index}")
    for table, columns in SMALL_TABLES.items():
        db.table(table).create(columns, pk=next(iter(columns)), not_null=set(columns), if_not_exists=True)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {FORMAT_VERSION}")


def encode(kind: Kind, value: Any) -> Any:
    """A field's value as its column holds it."""
    plain = to_json_value(kind, value)
    return json_text(plain) if isinstance(plain, list) else int(plain) if isinstance(plain, bool) else plain


def compare_fractions(first: Any, second: Any) -> int:
    """A number with the sign of the difference of the fractions in two cells. `Fraction` is slower at this.

    >>> compare_fractions("1/3", "1/2"), compare_fractions(2, "2")
    (-1, 0)
    """
    (a, b), (c, d) = _fraction_parts(first), _fraction_parts(second)
    return a * d - c * b


def _fraction_parts(cell: Any) -> tuple[int, int]:
    top, _, bottom = str(cell).partition("/")
    try:
        if (parts := (int(top), int(bottom or 1)))[1] > 0:
            return parts
    except ValueError:
        pass
    raise DamageError(f"{excerpt(cell)} is not a fraction")


def rough_rank(cell: Any) -> int | None:
    """An integer of 64 bits that never falls as the fraction in a cell rises. Sorting by it first spares comparisons.

    >>> rough_rank("-1/4"), rough_rank("1/3"), rough_rank(None)
    (-1073741824, 1431655765, None)
    """
    try:
        top, bottom = _fraction_parts(cell)
    except DamageError:  # SQLite would drop the error. Whoever reads the cell reports it.
        return None
    return max(-(2**62), min((top << 32) // bottom, 2**62))


def _parsed(kind: Kind, stored: Any) -> Any:
    return from_json_value(kind, json.loads(stored) if kind in LIST_KINDS else stored)


_remembered = lru_cache(maxsize=2**14)(_parsed)  # Short lists recur, and making fractions is slow.


def decode(field: Field, stored: Any) -> Any:
    """The inverse of `encode`."""
    kind = field.kind
    if (kind == "integer" and type(stored) is int) or (stored is None and field.optional):
        return stored
    if kind in LIST_KINDS or kind == "fraction":
        try:
            return (_parsed if kind == "matrix" else _remembered)(kind, stored)
        except (ValueError, TypeError, ArithmeticError, RecursionError) as error:
            raise DamageError(f"{excerpt(stored)} is not a value of {field.name}") from error
    if kind == "integer" and not isinstance(stored, int | None):
        raise DamageError(f"{excerpt(stored)} is not an integer")
    if kind == "label" and not (isinstance(stored, str) and is_label(stored)):
        raise DamageError(f"{excerpt(stored)} is not a label")  # Labels become file names and addresses.
    return bool(stored) if kind == "boolean" and stored is not None else stored
