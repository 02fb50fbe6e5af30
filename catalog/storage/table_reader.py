"""Reading the published tables, with DuckDB. This loads it, so import it late."""

import glob
import json
import os
import re
import tempfile
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache, cached_property, cmp_to_key, lru_cache, partial
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from catalog.errors import CatalogError, InputError, excerpt
from catalog.fields.declaration import Field
from catalog.fields.record import FAN_COLUMNS, FIELDS, FORMAT_VERSION, stored_in
from catalog.storage import table_sql
from catalog.storage.cells import Cells
from catalog.storage.fano_reader import FanoReader
from catalog.storage.manifest import Part
from catalog.storage.published import Published
from catalog.storage.query import Condition, Filter, Query, size_test, sort_keys
from catalog.storage.reader import Reader, awaited
from catalog.storage.schema import DamageError, columns_of, compare_fractions, rough_rank, table_fields
from catalog.storage.terms import term_named

if TYPE_CHECKING:
    import pyarrow

MEMORY_LIMIT = "640MB"
_MOST_THREADS = 4
"""Each thread needs memory for a group of rows."""
_FEW_SORT_KEYS = 20
_FEW_POINTS, _FEW_ENTRIES = 64, 10_000
"""Up to here, a size or a dimension of the Fano collection is so small that `find` reads it all at once."""
Fetch = Callable[[duckdb.DuckDBPyConnection, str, list[Any]], Iterator[Any]]


def _name_of(path: Path) -> str:
    if re.search("[\ud800-\udfff]", str(path)):  # Python keeps the bytes of such a name as surrogates.
        raise InputError(f"DuckDB cannot use {path.parent}, since that name is not UTF-8; rename the folder")
    return str(path)


@cache
def _database(process: int) -> duckdb.DuckDBPyConnection:
    """The database of a process; a forked child cannot use its parent's. It downloads no extension."""
    spill = Path(tempfile.gettempdir(), f"smooth-catalog-{process}-{os.urandom(8).hex()}")
    settings: dict[str, Any] = {
        "autoinstall_known_extensions": False,
        "autoload_known_extensions": False,
        "python_enable_replacements": False,
        "memory_limit": MEMORY_LIMIT,
        "temp_directory": _name_of(spill),
        "threads": min(os.cpu_count() or 1, _MOST_THREADS),
    }
    database = duckdb.connect(config=settings)
    database.execute("SET GLOBAL enable_external_file_cache = false")
    return database


def _rows(cursor: duckdb.DuckDBPyConnection, sql: str, parameters: list[Any]) -> Iterator[Cells]:
    cursor.execute(sql, parameters)
    while rows := cursor.fetchmany(2048):
        yield from rows


class TableReader(Reader):
    """The tables of a site. A query touches only the files in which an entry can pass its filters."""

    def __init__(self, published: Published) -> None:
        self._published, self._manifest = published, published.manifest
        self.place, self.origin = published.folder, partial(type(self), published)
        self.version, self.coverage = self._manifest.version, self._manifest.coverage
        self.fano_counts = {part.dimension: part.n_rows for part in self._manifest.fano}
        self._own_parts, self._lock = self._manifest.parts, threading.Lock()

    def _open_fano(self) -> Reader:
        return FanoTableReader(self._published)

    @cached_property
    def stored_fields(self) -> list[str]:
        return table_fields(stored_in(self.version, is_fano=self.is_fano))

    def storing(self, name: str) -> str | None:
        return "polytope-catalog restore" if name in stored_in(FORMAT_VERSION, is_fano=self.is_fano) else None

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except DamageError as error:
            raise error.told(self.place) from error
        except (duckdb.Error, RuntimeError) as error:
            if "interrupt" in str(error).lower():
                raise KeyboardInterrupt from error
            cause = str(error).partition("\n")[0]
            is_room = isinstance(error, duckdb.OutOfMemoryException | duckdb.IOException)
            advice = "; check the free space in the temporary folder (TMPDIR)" if is_room else ""
            raise CatalogError(f"cannot read {self.place}: {cause}{advice}") from error

    @contextmanager
    def _cursor(self) -> Iterator[duckdb.DuckDBPyConnection]:
        self._check_open()
        with self._guarded():
            with self._lock:
                cursor = _database(os.getpid()).cursor()
            with cursor:
                cursor.execute("SET enable_progress_bar = true; SET enable_progress_bar_print = false")
                yield cursor

    def _source(self, parts: Sequence[Part]) -> tuple[str, list[Any]]:
        """SQL for some files as the table `p`, and its parameters."""
        is_fans = parts[0] in self._manifest.fans
        of_entries = table_fields(stored_in(self.version, is_fano=parts[0].is_fano))
        names = columns_of(self.version)["fans"] if is_fans else of_entries
        paths = [glob.escape(_name_of(self._published.file(part))) for part in parts]
        for part, path in zip(parts, paths):
            with self._cursor() as cursor:
                _check_file(cursor, part, path, {name: (FAN_COLUMNS if is_fans else FIELDS)[name] for name in names})
        return "read_parquet(?, hive_partitioning = false) p", [paths]

    def _parts(self, query: Query) -> list[Part]:
        self._check_open()
        admits = size_test(query.filters)
        return [part for part in self._own_parts if part.n_rows and any(admits(part.dimension, n) for n in part.points)]

    def _run(
        self, parts: Sequence[Part], query: Query, columns: str, tail: str, fetch: Fetch, ranked: Sequence[str] = ()
    ) -> Iterator[Any]:
        """Run a SELECT on the matching entries of some files. The long fractions that it sorts by are `ranked`."""
        source, files = self._source(parts)
        where, parameters = table_sql.where(query.conditions)
        with self._cursor() as cursor:
            query.waiting.stage = reading = partial(_share_read, cursor)
            if query.tested:
                source += _join_passing(cursor, query, f"{source} WHERE {where}", files + parameters)
                query.waiting.stage = reading
            for name in ranked:
                _rank(cursor, name, f"{source} WHERE {where}", files + parameters)
            for item in fetch(cursor, f"SELECT {columns} FROM {source} WHERE {where} {tail}", files + parameters):
                self._check_open()
                yield item

    def _scan(self, columns: str, query: Query, sort: Sequence[str], first: int | None, fetch: Fetch) -> Iterator[Any]:
        """Select some columns. In label order the files are read one after another, so later ones may be spared.

        DuckDB keeps the order of a file, unless the query has a join. A list of labels is looked up in all files at
        once, which keeps the cores busier.
        """
        sort = self._telling_keys(sort) if len(sort) > _FEW_SORT_KEYS else sort
        parts, is_in_order = self._parts(query), sort_keys(sort)[0] == ("label", False)
        has_join = query.tested or any(each.operator == "in" for each in query.conditions)
        order = f"ORDER BY {table_sql.order(sort, self.label_order)}" if has_join or not is_in_order else ""
        is_look_up = first is None and any(each[:2] == ("label", "in") for each in query.conditions)
        ranked = [term for term, _ in sort_keys(sort) if order and term_named(term).field.is_long]
        for files in [[part] for part in parts] if (is_in_order and not is_look_up) or not parts else [parts]:
            if first == 0:
                return
            tail = order if first is None else f"{order} LIMIT {first}"
            for item in self._run(files, query, columns, tail, fetch, ranked):
                if first is not None:
                    first -= 1 if isinstance(item, tuple) else len(item)
                yield item

    def _telling_keys(self, sort: Sequence[str]) -> list[str]:
        """A sort order without the items that lie past the end of every list. Each key takes memory for every row."""
        terms = {key: term_named(key.removeprefix("-")) for key in map(str, sort)}
        lists = {term.field.name for term in terms.values() if term.operation == "item"}
        counted = (name for name in lists if not FIELDS[name].optional)
        longest = {name: max(self.tally(f"len({name})"), default=0) for name in counted}
        return [
            key
            for key, (field, operation, place) in terms.items()
            if operation != "item" or max(place, -1 - place) < longest.get(field.name, inf)
        ]

    def _select(self, terms: Sequence[str], query: Query, sort: Sequence[str], first: int | None) -> Iterator[Cells]:
        return self._scan(", ".join(map(table_sql.cell_of_term, terms)), query, sort, first, _rows)

    def batches(
        self, terms: Sequence[str], filters: Sequence[Filter] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator["pyarrow.RecordBatch"]:
        from catalog.storage.arrow import fields_of, schema_of

        query, schema = Query.of(filters), schema_of(fields_of(terms))

        def fetch(cursor: duckdb.DuckDBPyConnection, sql: str, given: list[Any]) -> Iterator["pyarrow.RecordBatch"]:
            found = cursor.sql(sql, params=given).to_arrow_reader(20_000)
            return (batch.rename_columns(schema.names).cast(schema) for batch in found)

        columns = ", ".join(map(table_sql.value, terms))
        return awaited(query, self._scan(columns, query, sort, first and min(first, 2**62), fetch))

    def _aggregate(self, terms: Sequence[str], query: Query, measures: str) -> Iterator[Cells]:
        values = list(map(table_sql.value, terms))
        cells = [table_sql.cell(term_named(term).field.table_kind, sql) for term, sql in zip(terms, values)]
        if parts := self._parts(query):
            grouping = f"GROUP BY {', '.join(values)}" if terms else ""
            yield from self._run(parts, query, ", ".join([*cells, measures]), grouping, _rows)

    def count(self, filters: Sequence[Filter] = ()) -> int:
        """How many entries match. For whole dimensions, the manifest has the answer."""
        if all(isinstance(each, Condition) and each.term == "dimension" for each in filters):
            return sum(part.n_rows for part in self._parts(Query.of(filters)))
        return super().count(filters)

    def _fans(self, names: Sequence[str], dimension: int, column: str, cell: Any) -> Iterator[Cells]:
        cells = ", ".join(table_sql.cell(FAN_COLUMNS[name].kind, name) for name in names)
        for part in (part for part in self._manifest.fans if part.dimension == dimension):
            source, files = self._source([part])
            with self._cursor() as cursor:
                yield from cursor.execute(f"SELECT {cells} FROM {source} WHERE {column} = ?", [*files, cell]).fetchall()

    def _find(self, vertices: str, sizes: dict[str, int]) -> str | None:
        """The tables have no index, so all entries of these sizes are read, and kept for the next question."""
        self._check_open()
        given = tuple(sizes.items())[: self._n_narrowing_sizes(sizes)]
        if not (kept := _kept_labels(self._own_parts, given)):
            kept.append(dict(self.stored(["vertices", "label"], [Condition(name, "=", size) for name, size in given])))
        return kept[0].get(vertices)

    def _n_narrowing_sizes(self, sizes: dict[str, int]) -> int:
        """By how many of its sizes `_find` chooses the entries that it reads."""
        return 2 if sizes["n_lattice_points"] <= _FEW_POINTS else 4

    def fan_counts(self) -> dict[int, int]:
        return {part.dimension: part.n_rows for part in self._manifest.fans}

    def file_faults(self) -> list[str]:
        """Check each file against the manifest. A fault raises an error, so the list is always empty."""
        for part in self._manifest.files:
            self._source([part])
        return []


class FanoTableReader(FanoReader, TableReader):
    """The tables of a site's Fano collection. Each dimension is one file."""

    def __init__(self, published: Published) -> None:
        super().__init__(published)
        self.whole_origin, self._own_parts = partial(TableReader, published), self._manifest.fano

    def _parts(self, query: Query) -> list[Part]:
        self._check_open()
        admits = size_test(query.filters)
        return [part for part in self._own_parts if admits(part.dimension, None)]

    def _n_narrowing_sizes(self, sizes: dict[str, int]) -> int:
        return 1 if self.fano_counts[sizes["dimension"]] <= _FEW_ENTRIES else 4


@lru_cache(maxsize=256)
def _kept_labels(parts: tuple[Part, ...], sizes: tuple[tuple[str, int], ...]) -> list[dict[str, str]]:
    """A place for the labels by vertices of some sizes, which all readers of the same files share."""
    return []


def _share_read(cursor: duckdb.DuckDBPyConnection) -> str:
    with suppress(duckdb.Error):  # The cursor has just been closed.
        return f"{max(0, cursor.query_progress()):.0f}% of a pass over the tables"
    return "reading"


def _join_passing(cursor: duckdb.DuckDBPyConnection, query: Query, selection: str, parameters: list[Any]) -> str:
    """Test each distinct tuple of values in Python, and give the SQL that keeps the rows whose tuple passed."""
    values = list(map(table_sql.value, query.tested))
    named = ", ".join(f"{sql} AS c{k}" for k, sql in enumerate(values))
    cursor.execute(f"CREATE TEMP TABLE seen AS SELECT DISTINCT {named} FROM {selection}", parameters)
    cells = ", ".join(table_sql.cell(term_named(term).field.table_kind, f"c{k}") for k, term in enumerate(query.tested))
    [(total,)], passing, number = cursor.execute("SELECT count(*) FROM seen").fetchall(), [], 0
    query.waiting.stage = lambda: f"{number:,} of {total:,} different values tested"
    for number, *given in _rows(cursor, f"SELECT rowid, {cells} FROM seen", []):
        if query.test(*given):
            passing.append(number)
    cursor.execute("DELETE FROM seen WHERE rowid NOT IN (SELECT unnest(?::BIGINT[]))", [json.dumps(passing)])
    return " SEMI JOIN seen ON " + " AND ".join(f"{sql} IS NOT DISTINCT FROM c{k}" for k, sql in enumerate(values))


def _rank(cursor: duckdb.DuckDBPyConnection, name: str, selection: str, parameters: list[Any]) -> None:
    """Make the table that has the values of a long fraction in their order, which DuckDB's integers cannot tell."""
    found = cursor.execute(f"SELECT DISTINCT {table_sql.value(name)} FROM {selection}", parameters).fetchall()
    exactly = cmp_to_key(compare_fractions)
    texts = sorted((text for (text,) in found if text is not None), key=lambda x: (rough_rank(x) or 0, exactly(x)))
    items = (
        "SELECT unnest(texts) AS text, generate_subscripts(texts, 1) AS place FROM (SELECT ?::JSON::VARCHAR[] texts)"
    )
    cursor.execute(f"CREATE TEMP TABLE {table_sql.RANKS}{name} AS {items}", [json.dumps(texts)])


_sound: set[tuple[Part, int]] = set()


def _check_file(cursor: duckdb.DuckDBPyConnection, part: Part, path: str, columns: Mapping[str, Field]) -> None:
    """A file must have the columns and the rows that its manifest promises."""
    if (part, len(columns)) in _sound:
        return
    source = "FROM read_parquet(?, hive_partitioning = false)"
    try:
        types = {name: str(kind) for name, kind, *_ in cursor.execute(f"{source} LIMIT 0", [path]).description}
        if wrong := [name for name, field in columns.items() if types.get(name) != table_sql.type_of(field.table_kind)]:
            raise DamageError(f"{part.name} lacks the column {wrong[0]}, or has another type for it")
        [(n_rows,)] = cursor.execute(f"SELECT count(*) {source}", [path]).fetchall()
    except duckdb.InvalidInputException as error:
        raise InputError(f"{part.name} is not a Parquet file: {excerpt(error, 100)}") from error
    if n_rows != part.n_rows:
        raise DamageError(f"{part.name} has {n_rows:,} rows, but {part.n_rows:,} are announced")
    _sound.add((part, len(columns)))
