"""Oda's question for two polytopes on one fan (arXiv:0812.1418).

Let P be smooth, and let its normal fan refine that of a lattice polytope Q. Is each lattice point of P + Q the sum of
one of P and one of Q? There are infinitely many Q. We try all whose edges are no longer than the same edges of P. These
are the Minkowski summands of P, and may be singular or of lower dimension.

    polytope-catalog conjecture --function docs/examples/oda.py:sums_are_onto --dim 3 --points ..20
"""

from collections.abc import Iterator
from itertools import combinations
from math import gcd

import numpy as np

from catalog import Entry


def summands(entry: Entry) -> Iterator[list[int]]:
    """The offsets c of each summand {x: c + <n, x> >= 0}, with its first vertex at the origin as P has.

    Walk along the edges of P, each from a vertex that has been reached. An edge of Q may have any length up to that
    of P if it ends on a new facet, and then fixes that facet's offset. Otherwise its length is fixed already.
    """
    facets, vertices = np.array(entry.facets), np.array(entry.vertices)
    normals = facets[:, 1:]
    on = [set(np.flatnonzero(facets[:, 0] + normals @ vertex == 0).tolist()) for vertex in vertices]
    edges = [(v, w, *(on[w] - on[v])) for v, w in combinations(range(len(on)), 2) if len(on[w] - on[v]) == 1]
    partial = [(dict.fromkeys(on[0], 0), {0: vertices[0]})]  # the offsets and the vertices of Q so far
    for v, w, far in edges:  # The vertices are sorted, so each but the first has an earlier neighbour.
        longest = gcd(*(vertices[w] - vertices[v]))
        direction, longer = (vertices[w] - vertices[v]) // longest, []
        for offsets, corners in partial:
            height = int(normals[far] @ corners[v])
            for length in [offsets[far] + height] if far in offsets else range(longest + 1):
                if 0 <= length <= longest:
                    longer.append((offsets | {far: length - height}, corners | {w: corners[v] + length * direction}))
        partial = longer
    return ([offsets[f] for f in range(len(facets))] for offsets, _ in partial)


def sums_are_onto(entry: Entry) -> bool:
    """Q lies in P, and P + Q in 2P. So the points of all three are among those of one box, in which we number them.

    The numbers stay below the size of an array in memory, and the heights below 2^32, so 64 bits are enough.
    """
    facets, sides = np.array(entry.facets), 2 * np.max(entry.vertices, axis=0) + 1
    own, heights = facets[:, 0], np.indices(sides).reshape(len(sides), -1).T @ facets[:, 1:].T
    numbers = np.flatnonzero((heights + 2 * own >= 0).all(axis=1))  # The number of a sum is the sum of the numbers.
    heights = heights[numbers]

    def points(offsets: np.ndarray) -> np.ndarray:
        return numbers[(heights + offsets >= 0).all(axis=1)]

    of_p = points(own)
    for offsets in map(np.array, summands(entry)):
        is_sum = np.zeros(numbers[-1] + 1, bool)
        is_sum[np.add.outer(of_p, points(offsets))] = True
        if not is_sum[points(own + offsets)].all():
            return False
    return True
