"""Reading a catalog."""

import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, Self

from catalog.database.connection import open_for_reading, reading
from catalog.database.query import Condition, column_of, compare_by_numbers, order_clause, where_clause
from catalog.database.schema import FAN_COLUMNS, MINIMAL_FAN_COLUMNS, Coverage, Row, decode
from catalog.entry import FIELDS, Entry, json_text
from catalog.errors import InputError
from catalog.geometry.linear import Matrix
from catalog.labels import Label
from catalog.limits import MAX_DIMENSION, MAX_LIMIT, MIN_DIMENSION

_JOINED = "polytopes p LEFT JOIN fans f ON f.label = p.fan"


class UnknownLabelError(InputError, LookupError):
    """A well-formed label that the catalog lacks; the message says whether it exists at all."""


def _columns(names: Sequence[str]) -> str:
    return ", ".join(column_of(FIELDS[name]) for name in names)


class Reader:
    """A read-only view of a catalog file. Rows are streamed."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._db = open_for_reading(path)
        self._db.conn.create_collation("by_numbers", compare_by_numbers)
        rows = self._rows("SELECT dimension, point_limit, method, n_polytopes FROM coverage ORDER BY dimension")
        self.coverage = {row[0]: Coverage(*row) for row in rows}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the file."""
        self._db.close()

    def _rows(self, sql: str, parameters: Sequence[Any] = ()) -> Iterator[tuple[Any, ...]]:
        with reading(self.path):
            cursor = self._db.execute(sql, list(parameters))
            while rows := cursor.fetchmany(256):
                yield from rows

    def covers(self, dimension: int, n_lattice_points: int) -> bool:
        """Whether every smooth polytope of this size is here."""
        return dimension in self.coverage and n_lattice_points <= self.coverage[dimension].limit

    def values(
        self,
        names: Sequence[str],
        conditions: Sequence[Condition] = (),
        sort: Sequence[str] = (),
        first: int | None = None,
    ) -> Iterator[dict[str, Any]]:
        """Some fields of the matching entries. A wrong condition is refused before any row is asked for."""
        where, parameters = where_clause(conditions)
        sql = f"SELECT {_columns(names)} FROM {_JOINED} WHERE {where} ORDER BY {order_clause(sort)} LIMIT ?"
        return self._decoded(names, self._rows(sql, [*parameters, -1 if first is None else min(first, 2**62)]))

    def _decoded(self, names: Sequence[str], rows: Iterator[tuple[Any, ...]]) -> Iterator[dict[str, Any]]:
        kinds = [FIELDS[name].kind for name in names]
        with reading(self.path):
            for row in rows:
                yield {name: decode(kind, stored) for name, kind, stored in zip(names, kinds, row)}

    def entries(
        self, conditions: Sequence[Condition] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator[Entry]:
        """The matching entries, in label order unless sorted otherwise."""
        return (Entry(**values) for values in self.values(list(FIELDS), conditions, sort, first))

    def labels(self, conditions: Sequence[Condition] = (), first: int | None = None) -> Iterator[str]:
        """The labels of the matching entries, in order."""
        return (values["label"] for values in self.values(["label"], conditions, (), first))

    def count(self, conditions: Sequence[Condition] = ()) -> int:
        """How many entries match."""
        where, parameters = where_clause(conditions)
        return int(next(self._rows(f"SELECT count(*) FROM {_JOINED} WHERE {where}", parameters))[0])

    def tally(self, name: str, conditions: Sequence[Condition] = ()) -> dict[Any, int]:
        """How many matching entries have each value of a field."""
        where, parameters = where_clause(conditions)
        sql = f"SELECT {_columns([name])}, count(*) FROM {_JOINED} WHERE {where} GROUP BY 1 ORDER BY 1"
        return {row[0]: row[1] for row in self._rows(sql, parameters)}

    def get(self, label: str) -> Entry:
        """The entry with a label."""
        parsed = Label.parse(label)
        entry = next(self.entries([Condition("label", "=", label)]), None)
        if entry is None:
            raise UnknownLabelError(self._why_absent(parsed))
        return entry

    def _why_absent(self, label: Label) -> str:
        d, n, position = label
        if d == 1 and n > 1 and position == 1:
            return f"{label} is the segment of length {n - 1}; the catalog starts at dimension {MIN_DIMENSION}"
        if d <= 1 or n <= d or position < 1:
            return f"{label} does not exist: no polytope can have that label"
        if self.covers(d, n):
            count = self.count([Condition("dimension", "=", d), Condition("n_lattice_points", "=", n)])
            return f"{label} does not exist: the number of smooth {d}-polytopes with {n} lattice points is {count}"
        reach = f"up to {self.coverage[d].limit} lattice points" if d in self.coverage else "nothing"
        supported = d <= MAX_DIMENSION and n <= MAX_LIMIT
        advice = f"; run generate-catalog --dim {d} --limit {n}" if supported else ""
        return f"{label} lies past this catalog's limit: in dimension {d} it holds {reach}{advice}"

    def find(self, normal_form: Matrix, n_lattice_points: int, volume: int) -> str | None:
        """The label of the entry with a normal form."""
        dimension = len(normal_form[0])
        if not self.covers(dimension, n_lattice_points):
            return None
        rows = self._rows(
            "SELECT label FROM polytopes "
            "WHERE dimension = ? AND n_lattice_points = ? AND n_vertices = ? AND volume = ? AND vertices = ? LIMIT 1",
            [dimension, n_lattice_points, len(normal_form), volume, json_text(normal_form)],
        )
        return next((row[0] for row in rows), None)

    def neighbour(self, label: Label, way: int) -> str | None:
        """The label after this one in its dimension, or for `way` -1 the one before it."""
        sign, order = (">", "ASC") if way > 0 else ("<", "DESC")
        rows = self._rows(
            f"SELECT label FROM polytopes WHERE dimension = ? AND (n_lattice_points, position) {sign} (?, ?) "
            f"ORDER BY n_lattice_points {order}, position {order} LIMIT 1",
            label,
        )
        return next((row[0] for row in rows), None)

    def fan_row(self, label: str) -> Row | None:
        """A row of the table of fans, as it is stored."""
        rows = self._rows(f"SELECT {', '.join(FAN_COLUMNS)} FROM fans WHERE label = ?", [label])
        return next((dict(zip(FAN_COLUMNS, row)) for row in rows), None)

    def count_fans(self) -> int:
        """How many rows the table of fans has."""
        return int(next(self._rows("SELECT count(*) FROM fans"))[0])

    def file_faults(self) -> list[str]:
        """What SQLite's own check finds wrong with the file."""
        return [row[0] for row in self._rows("PRAGMA integrity_check") if row[0] != "ok"]

    def minimal_fans(self) -> list[Row]:
        """The families that the blow-up method starts from, with their lists decoded."""
        rows = self._rows(f"SELECT {', '.join(MINIMAL_FAN_COLUMNS)} FROM minimal_fans ORDER BY rowid")
        with reading(self.path):
            return [dict(zip(MINIMAL_FAN_COLUMNS, (*row[:2], *map(json.loads, row[2:])))) for row in rows]
