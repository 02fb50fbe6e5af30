"""Running the search for the smooth Fano polytopes of one dimension."""

from collections.abc import Iterable
from functools import lru_cache, partial
from itertools import islice
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from catalog.errors import CatalogError
from catalog.geometry.linear import Matrix, identity
from catalog.runtime.engine import Engine, KernelProgram
from catalog.runtime.executor import Executor
from generator.search.fano.state import FanoState
from generator.search.fano.tree import search_unit

LARGEST_PLAIN_DIMENSION = 4
"""Up to here, plain Python takes less time than compiling."""


class FanoUnit(NamedTuple):
    """One of `n_units` shares of the search in a dimension."""

    dimension: int
    number: int
    n_units: int
    compiled: bool


class Classified(NamedTuple):
    """The vertices of some smooth Fano polytopes, and the number of nodes that the search visited."""

    polytopes: list[Matrix]
    n_nodes: int


class KeptUnits(Protocol):
    """A place where the results of a search outlast an interruption."""

    def units(self, dimension: int) -> dict[int, tuple[list[Matrix], int]]:
        """The result of each unit that has finished, by its number."""

    def add_unit(self, dimension: int, number: int, result: tuple[list[Matrix], int]) -> None:
        """Keep the result of a unit."""


@lru_cache(maxsize=1)
def candidates(dimension: int) -> NDArray[np.int64]:
    """The points that Lemma 3 allows as vertices off a special facet, in order, each followed by its level.

    >>> candidates(2).tolist()
    [[-1, 1, 0], [1, -1, 0], [-1, 0, -1], [0, -1, -1], [-1, -1, -2]]
    """
    found = []
    for level in range(0, -dimension - 1, -1):
        low = min(level, -1)
        values, points = np.arange(low, dimension + low + 1), np.zeros((1, 0), np.int64)
        for n_later in reversed(range(dimension)):
            points = np.column_stack([points.repeat(len(values), axis=0), np.tile(values, len(points))])
            rest = level - points.sum(axis=1)
            points = points[(n_later * values[0] <= rest) & (rest <= n_later * values[-1])]
        points = points[np.gcd.reduce(points, axis=1) == 1]
        found.append(np.column_stack([points, np.full(len(points), level)]))
    return np.concatenate(found)


def run_unit(unit: FanoUnit) -> Classified:
    """The polytopes of one unit."""
    d, engine = unit.dimension, Engine(unit.compiled)
    points, states = candidates(d), engine.states(FanoState)
    lists, out = np.zeros((2 * d + 2) * len(points), np.int64), engine.integers(np.zeros(10**d, np.int64))
    lists[: len(points)], states[0].dimension = np.arange(len(points)), d
    engine.run(FANO_SEARCH, states, engine.integers(points), engine.integers(lists), unit.number, unit.n_units, out)
    if states[0].is_full:
        raise CatalogError(f"the search for Fano polytopes of dimension {d} ran out of room; please report this")
    numbers = map(int, out[: states[0].n_output])
    found = [(*identity(d), *(tuple(islice(numbers, d)) for _ in range(count))) for count in numbers]
    return Classified(found, int(states[0].n_nodes))


def classify(dimension: int, executor: Executor, kept: KeptUnits | None = None) -> Classified:
    """All smooth Fano polytopes of a dimension, each by its least list of vertices, in the order of those lists.

    The units that are `kept` are not run again, and each other is put there once it has finished.
    """
    compiled = dimension > LARGEST_PLAIN_DIMENSION
    n_units = 4 ** max(0, dimension - LARGEST_PLAIN_DIMENSION)
    parts = kept.units(dimension) if kept else {}
    units = [FanoUnit(dimension, number, n_units, compiled) for number in range(n_units) if number not in parts]
    with executor.reporter.task(f"Searching for Fano polytopes of dimension {dimension}", n_units, len(parts)) as task:
        for number, part in executor.map(_numbered, units, is_small=dimension < 6, ordered=False):
            parts[number] = part
            if kept:
                kept.add_unit(dimension, number, part)
            task.advance()
    found = in_order(polytope for polytopes, _ in parts.values() for polytope in polytopes)
    return Classified(found, sum(n_nodes for _, n_nodes in parts.values()))


def _numbered(unit: FanoUnit) -> tuple[int, Classified]:
    return unit.number, run_unit(unit)


def in_order(polytopes: Iterable[Matrix]) -> list[Matrix]:
    """Lists of vertices, sorted as one search would find them. This is the order of the Graded Ring Database."""
    return sorted(polytopes, key=lambda vertices: [(-sum(vertex), vertex) for vertex in vertices])


FANO_SEARCH = KernelProgram(search_unit, ("generator/search/fano/*.py",), partial(run_unit, FanoUnit(2, 0, 1, True)))
