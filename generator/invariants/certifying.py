"""A unit of work: certifying a batch of records, and keeping no certificate."""

from typing import NamedTuple

from catalog.geometry.ehrhart import degree, ehrhart_polynomial, h_star
from catalog.geometry.lattice_points import lattice_points
from catalog.geometry.polytope import Polytope
from catalog.geometry.toric.ideal import generation
from generator.invariants.batches import Batch, lines
from generator.invariants.kernels.describe import TRIES
from generator.store import records
from generator.store.workspace import Certified, Uncertified

LONGER_SEARCH = 2**24
"""Each of two searches tries so many heights before the direct tests: 8 times as many as for a row of a catalog."""


class Portion(NamedTuple):
    """A numbered batch."""

    number: int
    batch: Batch


def certify(portion: Portion) -> tuple[int, Certified]:
    """Search for heights for each record, and give the direct tests to those that get none."""
    batch = portion.batch
    tries = [int(cells[0]) for cells in lines(batch, TRIES, LONGER_SEARCH)]
    left = [record for record, number in zip(batch.records, tries, strict=True) if number == 0]
    uncertified = [_direct_tests(records.decode(record, batch.dimension)) for record in left]
    return portion.number, Certified(len(tries) - len(left), max(tries), uncertified)


def _direct_tests(polytope: Polytope) -> Uncertified:
    vertices, facets = polytope.vertices, polytope.facets
    found = generation(vertices, facets, lattice_points(vertices, facets), degree(h_star(ehrhart_polynomial(polytope))))
    return Uncertified([list(vertex) for vertex in vertices], *found)
