"""A unit of work: the rows of a batch of records."""

import json
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any

import numpy as np

from catalog.errors import CatalogError
from catalog.triangulation.kernels.state import Search
from generator.compiled.engine import Engine, Program
from generator.compiled.kernels.shape import FAULTS, FULL
from generator.invariants.fano import mori_mukai
from generator.invariants.kernels.describe import FAN_FORMS, FANS, POLYTOPES, describe
from generator.invariants.kernels.fan_row import FAN_CELLS
from generator.invariants.kernels.polytope_row import POLYTOPE_CELLS
from generator.invariants.kernels.state import Body
from generator.invariants.names import SOURCES, Namer
from generator.invariants.series import Series, series_columns
from generator.store import records

DESCRIBING = Program(describe, SOURCES)
MOST_TRIES = 2**21
"""After so many heights, which take about half a minute, a polytope is given the direct tests."""
POLYTOPE_VALUES = (*POLYTOPE_CELLS, *Series._fields, "has_quadratic_triangulation", "is_idp", "is_quadratic")
FAN_VALUES = (*FAN_CELLS, "dimension", "variety", "is_minimal", "mori_mukai", "digest")
"""What a row holds. A number may come as text, which its column converts."""
_H_STAR, _CERTIFICATE = POLYTOPE_CELLS.index("h_star"), POLYTOPE_CELLS.index("certificate")
_IS_FANO = FAN_CELLS.index("is_fano")
_TEXT_SIZE = 2**21


@dataclass(frozen=True)
class Batch:
    """Records of one dimension, and all that a worker needs to know. Given certificates are not searched for."""

    dimension: int
    records: list[bytes]
    compiled: bool
    fingerprint: str
    certificates: list[str] | None = None


def polytope_rows(batch: Batch) -> list[list[Any]]:
    """The POLYTOPE_VALUES of each record."""
    rows = list(lines(batch, POLYTOPES, 0 if batch.certificates else MOST_TRIES))
    for record, row, given in zip(batch.records, rows, batch.certificates or repeat(None)):
        series = series_columns(row[_H_STAR])
        row += series
        row[_CERTIFICATE] = row[_CERTIFICATE] or given
        row += (1, 1, 1) if row[_CERTIFICATE] else _direct_tests(record, row, series)
    return rows


def _direct_tests(record: bytes, row: list[Any], series: Series) -> tuple[bool | None, bool, bool | None]:
    from catalog.geometry.toric.ideal import generation

    polytope = records.decode(record, series.dimension)
    points = tuple(map(tuple, json.loads(row[POLYTOPE_CELLS.index("lattice_points")])))
    is_idp, is_quadratic = generation(polytope.vertices, polytope.facets, points, series.degree)
    return None if is_quadratic else False, is_idp, is_quadratic


def fan_rows(batch: Batch) -> list[list[Any]]:
    """The FAN_VALUES of each record's normal fan."""
    namer = Namer(Engine(batch.compiled))
    rows = list(lines(batch, FANS))
    for record, row in zip(batch.records, rows):
        number = mori_mukai(records.decode(record, batch.dimension).fan) if row[_IS_FANO] == "1" else None
        row += (batch.dimension, *namer.describe(row[0]), number, _digest(row[0]))
    return rows


def _digest(form: str) -> int:
    """The checksum of a form without its cones."""
    numbers = form.split(",")
    return zlib.crc32(",".join(numbers[: 2 + int(numbers[0]) * int(numbers[1])]).encode())


def fan_forms(batch: Batch) -> list[str]:
    """The normal form of each record's normal fan, as text."""
    return [form for (form,) in lines(batch, FAN_FORMS)]


def lines(batch: Batch, kind: int, most_tries: int = 0) -> Iterator[list[Any]]:
    """The cells that the kernels write for each record."""
    DESCRIBING.check_fingerprint(batch.fingerprint)
    engine = Engine(batch.compiled)
    states, searches, text = engine.states(Body, 2), engine.states(Search), engine.text(_TEXT_SIZE)
    entries = engine.integers(np.frombuffer(b"".join(batch.records), records.ENTRY))
    state = states[0]
    state.dimension = batch.dimension
    while state.input_position < len(entries):
        state.output_position = 0
        engine.run(DESCRIBING, states, searches, entries, kind, most_tries, text)
        if fault := state.fault or FULL * (state.output_position > _TEXT_SIZE):
            raise CatalogError(f"the invariants in dimension {batch.dimension} stopped, because {FAULTS[fault]}")
        yield from (line.split("\t") for line in bytes(text[: state.output_position]).decode().splitlines())
