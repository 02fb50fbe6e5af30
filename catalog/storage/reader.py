"""Reading a catalog."""

import json
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from catalog.errors import InputError, excerpt
from catalog.fields.record import FAN_COLUMNS, FIELDS, Record
from catalog.fields.values import json_text
from catalog.geometry.fan import Fan
from catalog.geometry.fan_normal_form import fan_normal_form, ray_digest
from catalog.geometry.linear import Matrix
from catalog.labels import Label
from catalog.limits import MAX_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from catalog.storage.connection import open_for_reading, reading
from catalog.storage.query import Condition, column_of, compare_by_numbers, field_of, order_clause, where_clause
from catalog.storage.schema import SMALL_TABLES, TAIL, Coverage, DamageError, Row, columns_of, decode

_JOINED = "polytopes p LEFT JOIN fans f ON f.label = p.fan"


class UnknownLabelError(InputError, LookupError):
    """A well-formed label that the catalog lacks; the message says whether it exists at all."""


def _columns(names: Sequence[str]) -> str:
    return ", ".join(column_of(FIELDS[name]) for name in names)


def _parameters(fan: Fan) -> list[int]:
    return sorted(a for wall in fan.walls for a in wall.parameters)


class Reader:
    """A read-only view of a catalog file. Rows are streamed."""

    def __init__(self, path: Path) -> None:
        self.path, self.origin = path, path.absolute()
        self._db = open_for_reading(path)
        self._db.create_collation("by_numbers", compare_by_numbers)
        self.version: int = next(self._rows("PRAGMA user_version"))[0]
        self.fields = {name: field for name, field in FIELDS.items() if field.since <= self.version}
        self._check_columns()
        rows = self._rows("SELECT dimension, point_limit, method, n_polytopes FROM coverage ORDER BY dimension")
        self.coverage = {row[0]: Coverage(*row) for row in rows}

    def _check_columns(self) -> None:
        """After this, a query that SQLite cannot make sense of is our fault."""
        with reading(self.path):
            for table, columns in columns_of(self.version).items():
                present = {row[1] for row in self._rows(f"PRAGMA table_info({table})")}
                if absent := [name for name in columns if name not in present]:
                    raise DamageError(f"no such column: {table}.{absent[0]}" if present else f"no such table: {table}")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Release the file."""
        self._db.close()

    def _rows(self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] = ()) -> Iterator[tuple[Any, ...]]:
        with reading(self.path):
            cursor = self._db.execute(sql, parameters)
            while rows := cursor.fetchmany(256):
                yield from rows

    @property
    def missing_fields(self) -> tuple[str, ...]:
        """The fields that this catalog's format version lacks."""
        return tuple(name for name in FIELDS if name not in self.fields)

    def describe_missing(self, names: Sequence[str] = ()) -> str:
        """A sentence that says that the catalog lacks some fields, by default all that it does, and what to do."""
        return (
            f"{self.path} has format version {self.version}, which lacks {', '.join(names or self.missing_fields)}; "
            "generate-catalog upgrades the catalog.sqlite in its --output folder"
        )

    def _selection(self, conditions: Sequence[Condition], terms: Sequence[str] = ()) -> tuple[str, list[Any]]:
        """SQL from FROM on for the matching entries, of which some further terms are needed, and its parameters."""
        fields = [field_of(term.removeprefix("-")) for term in (*terms, *(each.term for each in conditions))]
        if missing := sorted({field.name for field in fields} - self.fields.keys()):
            raise InputError(self.describe_missing(missing))
        where, parameters = where_clause(conditions)
        return f"FROM {_JOINED if any(field.of_fan for field in fields) else 'polytopes p'} WHERE {where}", parameters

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
        names = list(dict.fromkeys(names))
        return self._decoded(names, self.stored(names, conditions, sort, first))

    def stored(
        self,
        names: Sequence[str],
        conditions: Sequence[Condition] = (),
        sort: Sequence[str] = (),
        first: int | None = None,
    ) -> Iterator[tuple[Any, ...]]:
        """Like `values`, but as the columns hold them, which is many times quicker."""
        selection, parameters = self._selection(conditions, [*names, *sort])
        sql = f"SELECT {_columns(names)} {selection} ORDER BY {order_clause(sort)} LIMIT ?"
        return self._rows(sql, [*parameters, -1 if first is None else min(first, 2**62)])

    def _decoded(self, names: Sequence[str], rows: Iterator[tuple[Any, ...]]) -> Iterator[dict[str, Any]]:
        fields = [FIELDS[name] for name in names]
        with reading(self.path):
            for row in rows:
                yield {field.name: decode(field, stored) for field, stored in zip(fields, row)}

    def entries(
        self, conditions: Sequence[Condition] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator[Record]:
        """The matching entries, in label order unless sorted otherwise."""
        return (Record(**values) for values in self.values(list(self.fields), conditions, sort, first))

    def labels(self, conditions: Sequence[Condition] = (), first: int | None = None) -> Iterator[str]:
        """The labels of the matching entries, in order."""
        return (values["label"] for values in self.values(["label"], conditions, (), first))

    def places(self, conditions: Sequence[Condition] = ()) -> Iterator[tuple[int, int, int]]:
        """The three numbers of each matching entry's label, in order. They come from an index, so quickly."""
        selection, parameters = self._selection(conditions)
        with reading(self.path):
            for place in self._rows(f"SELECT {order_clause(())} {selection} ORDER BY {order_clause(())}", parameters):
                if not type(place[0]) is type(place[1]) is type(place[2]) is int:
                    raise DamageError(f"{excerpt(next(x for x in place if type(x) is not int))} is not an integer")
                yield place

    def count(self, conditions: Sequence[Condition] = ()) -> int:
        """How many entries match."""
        selection, parameters = self._selection(conditions)
        return int(next(self._rows(f"SELECT count(*) {selection}", parameters))[0])

    def tally(self, name: str, conditions: Sequence[Condition] = ()) -> dict[Any, int]:
        """How many matching entries have each value of a field."""
        selection, parameters = self._selection(conditions, [name])
        sql = f"SELECT {_columns([name])}, count(*) {selection} GROUP BY 1 ORDER BY 1"
        return {row[0]: row[1] for row in self._rows(sql, parameters)}

    def get(self, label: str) -> Record:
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
        """The label of the entry with a normal form.

        Without the unary plus, SQLite would put the value in place of the column, and miss the tail in the index.
        """
        dimension = len(normal_form[0])
        if not self.covers(dimension, n_lattice_points):
            return None
        text = json_text(normal_form)
        rows = self._rows(
            "SELECT label FROM polytopes "
            "WHERE dimension = :d AND n_lattice_points = :n AND n_vertices = :size AND volume = :volume "
            f"AND {TAIL.format('vertices')} = {TAIL.format(':form')} AND +vertices = :form LIMIT 1",
            {"d": dimension, "n": n_lattice_points, "size": len(normal_form), "volume": volume, "form": text},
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
        names = columns_of(self.version)["fans"]
        rows = self._rows(f"SELECT {', '.join(names)} FROM fans WHERE label = ?", [label])
        return next((dict(zip(names, row)) for row in rows), None)

    def fan_members(self, fans: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        """Each of some fans with the label of each of its polytopes, in order. Both come from an index."""
        label = "'S' || dimension || '.' || n_lattice_points || '.' || position"
        selection = "FROM polytopes p WHERE fan IN (SELECT value FROM json_each(?))"
        return self._rows(f"SELECT fan, {label} {selection} ORDER BY fan, {order_clause(())}", [json.dumps(fans)])

    def find_fan(self, fan: Fan) -> str | None:
        """The label of a fan, if a polytope here has it."""
        form = fan_normal_form(fan)
        narrowing = f"digest = {ray_digest(form)}" if self.version > 1 else f"n_rays = {len(fan.rays)}"
        names = ("label", "rays", "maximal_cones")
        sql = f"SELECT {', '.join(names)} FROM fans WHERE {narrowing} AND dimension = {fan.dimension}"
        with reading(self.path):
            for row in self._rows(sql):
                label, rays, cones = (decode(FAN_COLUMNS[name], stored) for name, stored in zip(names, row))
                other = Fan(rays, cones)
                if _parameters(other) == _parameters(fan) and fan_normal_form(other) == form:
                    return str(label)
        return None

    def count_fans(self) -> int:
        """How many rows the table of fans has."""
        return int(next(self._rows("SELECT count(*) FROM fans"))[0])

    def file_faults(self) -> list[str]:
        """What SQLite's own check finds wrong with the file."""
        return [row[0] for row in self._rows("PRAGMA integrity_check") if row[0] != "ok"]

    def minimal_fans(self) -> list[Row]:
        """The families that the blow-up method starts from, with their lists decoded."""
        names = SMALL_TABLES["minimal_fans"]
        rows = self._rows(f"SELECT {', '.join(names)} FROM minimal_fans ORDER BY rowid")
        with reading(self.path):
            try:
                return [dict(zip(names, (*row[:2], *map(json.loads, row[2:])))) for row in rows]
            except ValueError as error:
                raise DamageError(f"a minimal fan is not JSON: {error}") from error
