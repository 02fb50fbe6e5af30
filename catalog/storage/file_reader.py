"""Reading the SQLite file."""

import json
import re
import sqlite3
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from fractions import Fraction
from functools import lru_cache, partial
from pathlib import Path
from typing import Any

from catalog.fields.declaration import LIST_KINDS
from catalog.fields.values import json_text
from catalog.labels import FANO, Label
from catalog.storage.cells import Cells
from catalog.storage.connection import open_for_reading, reading
from catalog.storage.fano_reader import FanoReader
from catalog.storage.query import Query, conjunction, sort_keys
from catalog.storage.reader import Reader
from catalog.storage.schema import (
    FANO_COVERAGE,
    FANO_SINCE,
    FANO_TABLE,
    SMALL_TABLES,
    TAIL,
    Coverage,
    DamageError,
    StoredRow,
    columns_of,
    rough_rank,
)
from catalog.storage.terms import term_named, text_order

_OPERATORS = {"=": "IS", "!=": "IS NOT"}


class FileReader(Reader):
    """Reads a catalog from its SQLite file."""

    _polytopes, _fans_table = "polytopes", "fans"

    def __init__(self, path: Path) -> None:
        self.path, self.place, self.origin = path, str(path), partial(type(self), path.absolute())
        self._db, self._lock, self._tests = open_for_reading(path), threading.RLock(), _Tests()
        self._db.create_collation("by_numbers", _compare_by_numbers)
        self._db.create_function("rough_rank", 1, rough_rank)
        self._db.create_function("text_order", 1, text_order)
        self._db.create_function("passes", -1, self._tests.passes)
        self._db.create_function("lacks_fan", 1, self._tests.lacks_fan)
        self.version = next(self._rows("PRAGMA user_version"))[0]
        self._check_columns()
        rows = self._rows("SELECT dimension, point_limit, method, n_polytopes FROM coverage ORDER BY dimension")
        self.coverage = {row[0]: Coverage(*row) for row in rows}
        self.fano_counts = {}
        if self.version >= FANO_SINCE:
            self.fano_counts |= self._rows(f"SELECT dimension, n_polytopes FROM {FANO_COVERAGE} ORDER BY dimension")

    def _open_fano(self) -> Reader:
        return FanoFileReader(self.path)

    def _check_columns(self) -> None:
        """After this, a query that SQLite cannot make sense of is our fault."""
        with self._guarded():
            for table, columns in columns_of(self.version).items():
                present = {row[1] for row in self._rows(f"PRAGMA table_info({table})")}
                if absent := [name for name in columns if name not in present]:
                    raise DamageError(f"no such column: {table}.{absent[0]}" if present else f"no such table: {table}")

    def close(self) -> None:
        super().close()
        with self._lock:
            self._db.close()

    def _guarded(self) -> AbstractContextManager[None]:
        return reading(self.path)

    def _rows(
        self, sql: str, parameters: Sequence[Any] | Mapping[str, Any] = (), query: Query | None = None
    ) -> Iterator[Cells]:
        with self._guarded():
            cursor = self._step(query, self._db.execute, sql, parameters)
            while rows := self._step(query, cursor.fetchmany, 256):
                yield from rows

    def _step(self, query: Query | None, action: Callable[..., Any], *arguments: Any) -> Any:
        with self._lock:
            self._tests.query = query
            try:
                return action(*arguments)
            except sqlite3.OperationalError as error:
                if str(error).startswith("user-defined function"):
                    raise self._tests.take_error() from None
                raise

    def _selection(self, query: Query, terms: Sequence[str]) -> tuple[str, list[Any]]:
        """SQL from FROM on for the matching entries, of which some further terms are needed, and its parameters."""
        clauses, parameters = [], []
        for term, sign, cell in query.conditions:
            right = "IN (SELECT value FROM json_each(?))" if sign == "in" else f"{_OPERATORS.get(sign, sign)} ?"
            clauses.append(f"{_judged_cell(term)} {right}")
            parameters.append(json.dumps(cell) if sign == "in" else cell)
        where = conjunction(clauses)
        if query.tested:  # The test must not see what the conditions refuse, and only CASE fixes the order.
            where += f" AND CASE WHEN {where} THEN passes({', '.join(map(_judged_cell, query.tested))}) END"
            parameters *= 2
        needs_fans = any(term_named(term).field.of_fan for term in (*terms, *query.terms))
        source = f"FROM {self._polytopes} p" + (
            f" LEFT JOIN {self._fans_table} f ON f.label = p.fan" if needs_fans else ""
        )
        return f"{source} WHERE {where}" if query.terms else source, parameters  # Counting is quicker with no WHERE.

    def _select(self, terms: Sequence[str], query: Query, sort: Sequence[str], first: int | None) -> Iterator[Cells]:
        keys = sort_keys(sort)
        selection, parameters = self._selection(query, [*terms, *(term for term, _ in keys)])
        sql = f"SELECT {', '.join(map(_cell, terms))} {selection} ORDER BY {_order(keys, self.label_order)} LIMIT ?"
        return self._rows(sql, [*parameters, -1 if first is None else first], query)

    def _aggregate(self, terms: Sequence[str], query: Query, measures: str) -> Iterator[Cells]:
        selection, parameters = self._selection(query, terms)
        cells = list(map(_judged_cell, terms))
        grouping = f"GROUP BY {', '.join(cells)}" if terms else ""
        return self._rows(f"SELECT {', '.join([*cells, measures])} {selection} {grouping}", parameters, query)

    def _fans(self, names: Sequence[str], dimension: int, column: str, cell: Any) -> Iterator[Cells]:
        sql = f"SELECT {', '.join(names)} FROM fans WHERE {column} = ? AND dimension = ?"
        if column not in ("label", "digest"):  # The index of labels spares the other dimensions.
            sql += f" AND label GLOB 'S{dimension}.*'"
        return self._rows(sql, [cell, dimension])

    def _find(self, vertices: str, sizes: dict[str, int]) -> str | None:
        """Look vertices up in the index. Without the unary plus, SQLite would inline the value and miss the index."""
        rows = self._rows(
            f"SELECT label FROM {self._polytopes} WHERE {conjunction([f'{name} = :{name}' for name in sizes])} "
            f"AND {TAIL.format('vertices')} = {TAIL.format(':form')} AND +vertices = :form LIMIT 1",
            sizes | {"form": vertices},
        )
        return next((row[0] for row in rows), None)

    def fan_counts(self) -> dict[int, int]:
        return dict(self._rows("SELECT dimension, count(*) FROM fans GROUP BY 1"))

    def file_faults(self) -> list[str]:
        return [row[0] for row in self._rows("PRAGMA integrity_check") if row[0] != "ok"]

    # What only the making of a site needs

    def neighbour(self, label: Label, way: int) -> str | None:
        """The label after this one in its dimension, or for `way` -1 the one before it."""
        sign, order = (">", "ASC") if way > 0 else ("<", "DESC")
        rows = self._rows(
            f"SELECT label FROM polytopes WHERE dimension = ? AND (n_lattice_points, position) {sign} (?, ?) "
            f"ORDER BY n_lattice_points {order}, position {order} LIMIT 1",
            label,
        )
        return next((row[0] for row in rows), None)

    def fan_members(self, fans: Sequence[str]) -> Iterator[Cells]:
        """The pairs of a fan and one of its polytopes, for some fans, in order. Both come from an index."""
        label = "'S' || dimension || '.' || n_lattice_points || '.' || position"
        selection = "FROM polytopes p WHERE fan IN (SELECT value FROM json_each(?))"
        return self._rows(
            f"SELECT fan, {label} {selection} ORDER BY fan, {', '.join(self.label_order)}", [json.dumps(fans)]
        )

    def fan_cells(self, dimension: int) -> Iterator[Cells]:
        """The rows of the table of fans in a dimension, which are stored in label order."""
        names = ", ".join(columns_of(self.version)["fans"])
        return self._rows(f"SELECT {names} FROM fans WHERE dimension = ? ORDER BY rowid", [dimension])

    def minimal_fans(self) -> list[StoredRow]:
        """The families that the blow-up method starts from, with their lists decoded."""
        names = SMALL_TABLES["minimal_fans"]
        rows = self._rows(f"SELECT {', '.join(names)} FROM minimal_fans ORDER BY rowid")
        with self._guarded():
            try:
                return [dict(zip(names, (*row[:2], *map(json.loads, row[2:])))) for row in rows]
            except ValueError as error:
                raise DamageError(f"a minimal fan is not JSON: {error}") from error


class FanoFileReader(FanoReader, FileReader):
    """Reads the Fano collection of a SQLite file."""

    _polytopes = _fans_table = FANO_TABLE

    def __init__(self, path: Path) -> None:
        super().__init__(path)
        self.whole_origin = partial(FileReader, path.absolute())


class _Tests:
    """Runs the test of the query that SQLite is working on. SQLite would drop an error, so that is kept here."""

    query: Query | None = None
    _error: BaseException | None = None

    def passes(self, *cells: Any) -> bool:
        assert self.query
        try:
            return self.query.test(*cells)
        except BaseException as error:
            self._error = error
            raise

    def lacks_fan(self, label: str) -> None:
        self._error = DamageError(f"the fan {label} is missing")
        raise self._error

    def take_error(self) -> BaseException:
        """The error that a test raised. If none was kept, Ctrl-C struck inside `passes`."""
        error, self._error = self._error, None
        return error or KeyboardInterrupt()


def _cell(text: str) -> str:
    field, operation, argument = term_named(text)
    column = f"{'f' if field.of_fan else 'p'}.{field.name}"
    match operation:
        case "item":
            return f"json_extract({column}, '$[{'#' if argument < 0 else ''}{argument}]')"
        case "in":  # A stored list has no spaces, so between commas an item's text is found only as that item.
            return f"(instr(',' || substr({column}, 2, length({column}) - 2) || ',', ',{json_text(argument)},') > 0)"
        case "first":
            return "(p.fan = p.label)"
        case "len":
            return f"json_array_length({column})"
        case "min" | "max" | "sum":
            return f"(SELECT {operation}(value) FROM json_each({column}))"
    return column


def _judged_cell(text: str) -> str:
    """A cell on which a filter or a count depends. A lost row of the table of fans must not pass for null there."""
    return f"iif(f.rowid IS NULL, lacks_fan(p.fan), {_cell(text)})" if term_named(text).field.of_fan else _cell(text)


def _order(keys: Sequence[tuple[str, bool]], label_order: Sequence[str]) -> str:
    def sql(term: str) -> Sequence[str]:
        kind, cell = term_named(term).field.kind, _cell(term)
        if kind == "text":
            return [f"text_order({cell})"]
        if kind == "fraction":
            return [f"rough_rank({cell})", f"{cell} COLLATE by_numbers"]
        return label_order if term == "label" else [cell + " COLLATE by_numbers" * (kind in (*LIST_KINDS, "label"))]

    return ", ".join(f"{key}{' DESC' if is_reversed else ''}" for term, is_reversed in keys for key in sql(term))


@lru_cache(maxsize=2**14)
def _compare_by_numbers(left: str, right: str) -> int:
    """The collation that orders lists, labels and fractions by the numbers in them."""
    texts = (re.sub(r"R(\d+)", rf"\1.{FANO}", text).replace("null", "0.0.0") for text in (left, right))
    first, second = ([Fraction(x) for x in re.findall(r"-?\d+(?:/[1-9]\d*)?", text)] for text in texts)
    return (first > second) - (first < second)
