"""The units of work on a batch of records: their rows, the rows of their fans, or only their certification."""

import mmap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Any

import numpy as np
import orjson

from catalog.errors import CatalogError
from catalog.fields.quadrics import direct_tests
from catalog.fields.record import FAN_COLUMNS, POLYTOPE_COLUMNS
from catalog.runtime.engine import Engine, KernelProgram
from catalog.triangulation.kernels.state import Search
from generator.kernels.state import FAULTS, FULL
from generator.rows.describe import FAN_FORMS, FANS, POLYTOPES, TRIES, Memory, describe
from generator.rows.sheet import Sheet
from generator.rows.subjects.certificates import certify_further
from generator.rows.ways import CHANNELS, MEASURED
from generator.store import records
from generator.store.workspace import Certified, Uncertified

MOST_TRIES = 2**21
"""After so many heights from forms, which take about half a minute, a polytope goes to the last searches."""
UNKEPT_TRIES = 2**13
"""Where no certificate is kept, the potential and then the forms get so many."""
_CHANNEL_SIZE = 100_000
FROM_THE_LIST = ("label", "position", "fan", "facet_labels")
Columns = dict[str, Sequence[Any]]


@dataclass(frozen=True)
class Batch:
    """Records of one dimension, and all that a worker needs to know. Given certificates are not searched for."""

    dimension: int
    records: list[bytes]
    compiled: bool
    certificates: list[str] | None = None


def polytope_rows(batch: Batch) -> Columns:
    """All columns except label, position, fan and facet_labels, which `fan_form` and `facet_forms` will give."""
    sheet = _polytope_sheet(batch)
    facets = iter(sheet.packed("facet_forms", records.ENTRY))
    return {name: sheet.cells(name) for name in POLYTOPE_COLUMNS if name not in FROM_THE_LIST} | {
        "fan_form": _fan_keys(sheet),
        "facet_forms": [list(islice(facets, count)) for count in sheet.values("n_facets")],
    }


def fan_rows(batch: Batch) -> Columns:
    """All columns of each record's normal fan, except its label."""
    sheet = _fan_sheet(batch)
    return {name: sheet.cells(name) for name in FAN_COLUMNS if name not in FROM_THE_LIST}


def _polytope_sheet(batch: Batch) -> Sheet:
    sheet = measure(batch, POLYTOPES, 0 if batch.certificates else MOST_TRIES)
    return sheet.borrowing(FAN_COLUMNS.keys() - POLYTOPE_COLUMNS.keys(), partial(_fan_sheet, batch))


def _fan_sheet(batch: Batch) -> Sheet:
    return measure(batch, FANS).borrowing(POLYTOPE_COLUMNS.keys() - FAN_COLUMNS.keys(), partial(_polytope_sheet, batch))


def fan_forms(batch: Batch) -> Columns:
    """The `fan_form` of each record."""
    return {"fan_form": _fan_keys(measure(batch, FAN_FORMS))}


def _fan_keys(sheet: Sheet) -> list[str]:
    """The normal forms of the fans as text, which takes little room: all of a dimension are kept in memory."""
    return [orjson.dumps(form).decode() for form in sheet.values("fan_form")]


def certify(portion: tuple[int, Batch]) -> tuple[int, Certified]:
    """Search for heights for each record of a numbered batch. A record that gets none is given the direct tests."""
    number, batch = portion
    tries = measure(batch, TRIES, UNKEPT_TRIES).values("tries")
    left = [records.decode(record, batch.dimension) for record, n in zip(batch.records, tries, strict=True) if not n]
    left = [each for each in left if not certify_further(each)]
    uncertified = [Uncertified(list(map(list, each.vertices)), *direct_tests(each)) for each in left]
    return number, Certified(len(tries) - len(left), max(map(sum, tries)), uncertified)


def measure(batch: Batch, asked: int, most_tries: int = 0) -> Sheet:
    """Run the kernels on each record."""
    engine, size = Engine(batch.compiled), len(batch.records)
    states, searches = engine.states(Memory, 2), engine.states(Search)
    entries = engine.integers(np.frombuffer(b"".join(batch.records), records.ENTRY))
    # Most of this memory is never touched. `np.zeros` would ask for huge pages, and so have all of it cleared.
    out = np.frombuffer(mmap.mmap(-1, 8 * len(CHANNELS) * _CHANNEL_SIZE), np.int64).reshape(len(CHANNELS), -1)
    state, parts = states[0], []
    state.dimension = batch.dimension
    while state.input_position < len(entries):
        out[:, 0] = 0
        engine.run(DESCRIBING, states, searches, entries, asked, most_tries, out)
        if fault := state.fault or (FULL if out[:, 0].max() >= _CHANNEL_SIZE else 0):
            raise CatalogError(f"the invariants in dimension {batch.dimension} stopped, because {FAULTS[fault]}")
        parts.append({name: row[1 : row[0] + 1].copy() for name, row in zip(CHANNELS, out) if name in MEASURED})
    return Sheet(
        {name: np.concatenate([part[name] for part in parts]) for name in MEASURED},
        {"record": batch.records, "engine": [engine] * size, "given_certificate": batch.certificates or [None] * size},
    )


DESCRIBING = KernelProgram(
    describe,
    ("catalog/fields/*.py", "catalog/triangulation/kernels/*.py", "generator/kernels/*.py", "generator/rows/**/*.py"),
    partial(fan_forms, Batch(1, [records.segment(1)], True)),
)
