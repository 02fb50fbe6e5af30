"""From cells to Arrow's columns, and from those to Parquet. This loads pyarrow, so import it late."""

import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import accumulate
from typing import Any

import numpy as np
import orjson
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq
from more_itertools import chunked, peekable

from catalog.errors import InputError, excerpt
from catalog.fields.declaration import ITEM_KINDS, LIST_KINDS, Field, Kind
from catalog.storage.schema import DamageError, encode
from catalog.storage.terms import term_named

MAX_DENOMINATOR = 2**31
"""The tables' exact order of fractions relies on this."""
_ROWS_IN_A_BATCH = 500
_ROWS_IN_A_GROUP, _COORDINATES_IN_A_GROUP = 60_000, 3_000_000
_LEVEL = 16
_SETTINGS = {
    "version": "2.6",
    "data_page_version": "1.0",  # The later one leaves the shapes of lists uncompressed, which doubles the tables.
    "compression": "zstd",
    "store_schema": False,
    "data_page_size": 2**26,
    "max_rows_per_page": 2**20,
    "dictionary_pagesize_limit": 2**20,
    "write_batch_size": 1024,
    "write_statistics": True,
    "write_page_index": False,
    "write_page_checksum": False,
    "use_byte_stream_split": False,  # DuckDB 1.5 cannot read it for integers.
    "use_compliant_nested_type": True,
    "use_content_defined_chunking": False,
}
"""Every option that changes the bytes, since pyarrow's defaults change between its releases."""
_DELTAS = {"INT64": "DELTA_BINARY_PACKED", "BYTE_ARRAY": "DELTA_BYTE_ARRAY"}
_SCALARS = {
    "integer": pa.int64(),
    "any": pa.int64(),  # It has no values, since they would tell its type.
    "boolean": pa.bool_(),
    "text": pa.string(),
    "label": pa.string(),
    "fraction": pa.struct({"numerator": pa.int64(), "denominator": pa.int64()}),
}


def _type(kind: Kind) -> Any:
    if kind == "walls":
        return pa.list_(pa.struct(dict.fromkeys(("rays", "opposite", "parameters"), _type("vector"))))
    return pa.list_(_type(ITEM_KINDS[kind])) if kind in ITEM_KINDS else _SCALARS[kind]


def fields_of(terms: Iterable[str]) -> dict[str, Field]:
    """The columns for some terms."""
    return {term: term_named(term).field for term in terms}


def schema_of(fields: Mapping[str, Field]) -> pa.Schema:
    """Lists are lists, truth values are booleans, and a fraction is a struct."""
    return pa.schema({name: _type(field.table_kind) for name, field in fields.items()})


def batches_of(
    fields: Mapping[str, Field], rows: Iterable[Sequence[Any]], most_denominator: int = MAX_DENOMINATOR
) -> Iterator[pa.RecordBatch]:
    """Rows of cells, as columns."""
    schema = schema_of(fields)
    for batch in chunked(rows, _ROWS_IN_A_BATCH):
        yield pa.record_batch(
            list(map(partial(_column, most_denominator), fields.values(), zip(*batch))), schema=schema
        )


def computed_batches(fields: Mapping[str, Field], rows: Iterable[Mapping[str, Any]]) -> Iterator[pa.RecordBatch]:
    """Rows of values, as columns. The type of a column of any kind is known only once all its values are."""
    typed = {name: field for name, field in fields.items() if field.kind != "any"}
    others: dict[str, list[Any]] = {name: [] for name in fields if name not in typed}

    def cells(row: Mapping[str, Any]) -> list[Any]:
        for name, values in others.items():
            values.append(row[name])
        return [encode(field.kind, row[name]) for name, field in typed.items()]

    try:
        found = batches_of(typed, map(cells, rows), most_denominator=2**63)
        if not others:
            yield from found
            return
        table = pa.Table.from_batches(list(found), schema_of(typed))
    except _UnfitError as error:
        raise _too_large(error.args[0]) from error
    columns = {name: table[name] if name in typed else _inferred(name, others[name]) for name in fields}
    yield from pa.table(columns).to_batches(_ROWS_IN_A_BATCH)


def _too_large(name: str) -> InputError:
    return InputError(f"a value of {name} does not fit a table's integers of 64 bits; JSON and CSV hold any number")


def _inferred(name: str, values: Sequence[Any]) -> pa.Array:
    """A column whose type is the narrowest that holds some values."""
    types = {type(value) for value in values if value is not None}
    if types == {tuple}:
        ends = accumulate((len(value or ()) for value in values), initial=0)
        items = _inferred(name, [item for value in values for item in value or ()])
        return pa.ListArray.from_arrays(list(ends), items, mask=pa.array([value is None for value in values]))
    if types in ({str}, {bool}):
        return pa.array(values)
    if not types <= {bool, int, Fraction}:
        raise InputError(f"the values of {name} mix numbers, texts or lists, which a table's column cannot; JSON can")
    exact = Fraction.as_integer_ratio if Fraction in types else int
    try:
        numbers = [value if value is None else exact(Fraction(value)) for value in values]
        return pa.array(numbers, _type("fraction" if Fraction in types else "integer"))
    except OverflowError as error:
        raise _too_large(name) from error


def _column(most_denominator: int, field: Field, cells: Sequence[Any]) -> pa.Array:
    fraction = partial(_fraction, most_denominator)
    kind = field.table_kind
    try:
        if kind == "boolean":
            return pa.array(cells, pa.int8()).cast(pa.bool_())
        if kind in (*LIST_KINDS, "walls"):
            cells = orjson.loads(f"[{','.join([cell or 'null' for cell in cells])}]")
        if kind == "fractions":
            cells = [each and list(map(fraction, each)) for each in cells]
        return pa.array([each and fraction(each) for each in cells] if kind == "fraction" else cells, _type(kind))
    except (ValueError, TypeError, AttributeError, OverflowError) as error:
        raise _UnfitError(field.name, error) from error


class _UnfitError(DamageError):
    """A cell that its column cannot hold."""

    def __init__(self, name: str, cause: object) -> None:
        super().__init__(name, excerpt(cause, 80))

    def __str__(self) -> str:
        return "a value of {} cannot be read: {}".format(*self.args)


@lru_cache(maxsize=2**16)
def _fraction(most_denominator: int, text: str) -> tuple[int, int]:
    numerator, _, denominator = text.partition("/")
    if not 0 < int(denominator or 1) < most_denominator:
        raise ValueError(text)
    return int(numerator), int(denominator or 1)


def parquet(fields: Mapping[str, Field], given: Iterable[pa.RecordBatch]) -> Iterator[bytes]:
    """A Parquet file, piece by piece. Its bytes depend on the rows alone, and not on how they were batched."""
    batches = peekable(given)
    sink, schema = _Sink(), batches.peek().schema if batches else schema_of(fields)
    groups = peekable(_groups(schema, batches))
    encodings = _encodings(groups.peek(None))
    with pq.ParquetWriter(sink, schema, compression_level=_LEVEL, **_SETTINGS, **encodings) as writer:
        while groups:  # No name holds a group, so that it is freed before the next is gathered.
            writer.write_table(next(groups))
            yield sink.take()
    pa.default_memory_pool().release_unused()
    yield sink.take()


def _groups(schema: pa.Schema, given: Iterable[pa.RecordBatch]) -> Iterator[pa.Table]:
    waiting = schema.empty_table()
    for batch in given:
        waiting = pa.concat_tables([waiting, pa.table(batch)])
        while len(waiting) > (size := _group_size(waiting)):
            yield waiting[:size].combine_chunks()
            waiting = waiting[size:]
    if len(waiting):
        yield waiting.combine_chunks()


def _group_size(rows: pa.Table) -> int:
    """How many of some rows fit into a group. It is unpacked as a whole, so one of large rows has fewer."""
    factors = [rows[name].to_numpy() for name in ("n_vertices", "dimension") if name in rows.schema.names]
    # A fan's wall has twice as many numbers as its dimension.
    factors += [2 * pc.list_value_length(each).to_numpy() for each in rows.columns if each.type == _type("walls")]
    counts = np.prod([np.ones(len(rows)), *factors], axis=0)
    return min(int(np.searchsorted(counts.cumsum(), _COORDINATES_IN_A_GROUP)) + 1, _ROWS_IN_A_GROUP)


def _encodings(sample: pa.Table | None) -> dict[str, Any]:
    """For each column, whichever of a dictionary, plain values and differences makes a sample the smallest."""

    def columns(**options: Any) -> list[Any]:
        pq.write_table(sample, buffer := io.BytesIO(), compression_level=5, **_SETTINGS, **options)
        group = pq.read_metadata(buffer).row_group(0)
        return list(map(group.column, range(group.num_columns)))

    if sample is None:
        return {"use_dictionary": False}
    usual = columns(use_dictionary=True)
    deltas = {each.path_in_schema: _DELTAS.get(each.physical_type, "PLAIN") for each in usual}
    trials = zip(usual, columns(use_dictionary=False), columns(use_dictionary=False, column_encoding=deltas))
    best = {path: min(range(3), key=lambda k: tried[k].total_compressed_size) for path, tried in zip(deltas, trials)}
    return {
        "use_dictionary": [path for path, k in best.items() if k == 0],
        "column_encoding": {path: deltas[path] for path, k in best.items() if k == 2},
    }


class _Sink(io.RawIOBase):
    """A file that hands on what is written to it."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        self._pieces.append(bytes(data))
        return len(data)

    def take(self) -> bytes:
        pieces, self._pieces = self._pieces, []
        return b"".join(pieces)
