"""The integer decomposition property, and quadratic generation of the toric ideal.

Both hold or fail for any lattice polytope, smooth or not; docs/invariants.md proves the degree bounds.
"""

from math import prod
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.geometry.ehrhart import Polynomial, count_points, degree, h_star
from catalog.geometry.linear import Matrix, dot, transpose

Codes = NDArray[np.int64]
Masks = NDArray[np.uint64]
"""Sets of lattice points of P, as bits; the first axis counts words of 64 bits."""


class Generation(NamedTuple):
    """The two answers. Quadratic generation is decided only for IDP polytopes, and is None otherwise."""

    is_idp: bool
    is_quadratic: bool | None


def generation(points: Matrix, ehrhart: Polynomial) -> Generation:
    """Decide both properties from all the lattice points of a polytope and its Ehrhart polynomial.

    >>> from fractions import Fraction as F
    >>> generation(((0, 0), (0, 1), (1, 0), (1, 1)), (F(1), F(2), F(1)))
    Generation(is_idp=True, is_quadratic=True)
    >>> generation(((-1, -1), (0, 0), (0, 1), (1, 0)), (F(1), F(3, 2), F(3, 2)))
    Generation(is_idp=True, is_quadratic=False)
    """
    top = degree(h_star(ehrhart)) + 1
    codes = _encode(points, top)
    positions = np.arange(len(points))
    bits = np.zeros(((len(points) + 63) // 64, len(points)), np.uint64)
    bits[positions // 64, positions] = np.uint64(1) << (positions % 64).astype(np.uint64)
    level, summands, quadratic = codes, bits, True
    for k in range(2, top + 1):
        level, target = _sums(codes, level)
        if len(level) != count_points(ehrhart, k):
            return Generation(False, None)
        # neighbours[:, p, z] is the set of q with z - p - q in (k - 2)P; it is empty if z - p is not in (k - 1)P.
        neighbours = np.zeros((len(bits), len(points), len(level)), np.uint64)
        neighbours[:, positions[:, None], target] = summands[:, None, :]
        summands = np.bitwise_or.reduce(neighbours, axis=1)
        quadratic = quadratic and (k == 2 or _all_connected(neighbours, summands, bits))
    return Generation(True, quadratic)


def _encode(points: Matrix, top: int) -> Codes:
    """An integer for each point, such that sums of up to `top` points are equal when their codes' sums are."""
    lows = [min(values) for values in transpose(points)]
    radices = [top * (max(values) - low) + 1 for values, low in zip(transpose(points), lows)]
    weights = [prod(radices[k + 1 :]) for k in range(len(radices))]
    shift = dot(lows, weights)
    # Every sum of codes is below the product of the radices. Past 64 bits, numpy holds Python integers.
    kind = np.int64 if prod(radices) < 2**63 else object
    return np.array([dot(point, weights) - shift for point in points], dtype=kind)


def _sums(codes: Codes, level: Codes) -> tuple[Codes, NDArray[np.intp]]:
    """The sorted distinct sums of a point and an element of `level`, and the position of each sum."""
    sums = codes[:, None] + level
    ordered = np.sort(sums, axis=None)
    distinct = ordered[np.concatenate(([True], ordered[1:] != ordered[:-1]))]
    return distinct, np.searchsorted(distinct, sums)


def _all_connected(neighbours: Masks, nodes: Masks, bits: Masks) -> bool:
    """Whether the graph of every z is connected, by growing one component in all the graphs at once."""
    start = neighbours.any(axis=0).argmax(axis=0)
    reached = neighbours[:, start, np.arange(len(start))] | bits[:, start]
    while True:
        unfinished = (reached != nodes).any(axis=0)
        if not unfinished.any():
            return True
        neighbours, nodes, reached = (
            neighbours[:, :, unfinished],
            nodes[:, unfinished],
            reached[:, unfinished],
        )
        touching = (neighbours & reached[:, None, :]).any(axis=0)
        grown = reached | np.bitwise_or.reduce((neighbours | bits[:, :, None]) * touching, axis=1)
        if (grown == reached).all(axis=0).any():
            return False
        reached = grown
