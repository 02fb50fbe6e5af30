"""A unit of work: the search over a batch of bases."""

from dataclasses import dataclass

import numpy as np

from catalog.errors import CatalogError
from generator import records
from generator.growth.engine import compiled_engine, interpreted_engine, source_fingerprint
from generator.growth.kernels.state import HULL_FULL, TOO_LARGE

_FAULTS = {TOO_LARGE: "an integer outgrew its bound", HULL_FULL: "a convex hull outgrew its buffer"}


@dataclass(frozen=True)
class Unit:
    """All that a worker needs to know."""

    number: int
    dimension: int
    limit: int
    bases: bytes
    share: int
    n_shares: int
    compiled: bool
    optional_rules: bool
    fingerprint: str


@dataclass(frozen=True)
class UnitResult:
    """The distinct records that a unit found, and the size of its search tree."""

    number: int
    records: list[bytes]
    lift_nodes: int
    grow_nodes: int


def search_unit(unit: Unit) -> UnitResult:
    """Find the smooth polytopes within the limit that have one of the unit's bases as a largest facet."""
    if unit.fingerprint != source_fingerprint():
        raise CatalogError("a worker has another version of the search; install the same version everywhere")
    engine = compiled_engine() if unit.compiled else interpreted_engine()
    state = engine.states[0]
    state.dimension, state.limit, state.optional_rules = unit.dimension, unit.limit, int(unit.optional_rules)
    state.share, state.n_shares, state.level = unit.share, unit.n_shares, -1
    bases = engine.as_input(np.frombuffer(unit.bases, records.ENTRY).astype(np.int64))
    found: set[bytes] = set()
    finished = False
    while not finished:
        state.output_position = 0
        finished = engine.advance(engine.states, bases, engine.output)
        if state.fault:
            raise CatalogError(
                f"the search in dimension {unit.dimension} to limit {unit.limit} stopped, "
                f"because {_FAULTS[state.fault]}; try a smaller limit"
            )
        written = np.array(engine.output[: state.output_position], records.ENTRY).tobytes()
        found.update(records.split(written, unit.dimension))
    return UnitResult(unit.number, sorted(found), int(state.lift_nodes), int(state.grow_nodes))
