"""The anticanonical divisor -K, and the automorphisms of the toric variety."""

from catalog.kernel import Table, kernel
from catalog.triangulation.kernels.graph import lowest_bit
from generator.compiled.kernels.shape import TOO_LARGE
from generator.invariants.kernels.state import Body

_LARGEST_TERM = 2**40


@kernel
def anticanonical_height(s: Body, v: int, f: int) -> int:
    """The height of a vertex over a facet once all offsets are 1. For the far facet of an edge, this is -K.C."""
    height = 1
    for i in range(s.dimension):
        height -= s.slope[v][i][f]
    return height


@kernel
def anticanonical_degree(s: Body) -> int:
    """(-K)^d, which is the volume as a polynomial in the offsets, at offsets of 1.

    A face is the union of the pyramids from its first vertex over those of its facets that miss it. So the volume is
    a sum over chains of faces of products of heights, which are linear in the offsets. There are no more chains than
    the polytope's volume, which is below 2^23.
    """
    total, depth = 0, 0
    _enter_face(s, 0, 0, 1)
    while depth >= 0:
        if s.chain_sides[depth] == 0:
            depth -= 1
            continue
        f = lowest_bit(s.chain_sides[depth])
        s.chain_sides[depth] &= s.chain_sides[depth] - 1
        volume = s.chain_volume[depth] * anticanonical_height(s, s.chain_apex[depth], f)
        if abs(volume) >= _LARGEST_TERM:
            s.fault = TOO_LARGE
        elif depth + 1 == s.dimension:
            total += volume
        else:
            depth += 1
            _enter_face(s, depth, s.chain_face[depth - 1] | 1 << f, volume)
    return total


@kernel
def _enter_face(s: Body, depth: int, face: int, volume: int) -> None:
    touching = 0
    for v in range(s.n_vertices - 1, -1, -1):
        if s.cone[v] & face == face:
            s.chain_apex[depth] = v
            touching |= s.cone[v]
    s.chain_face[depth], s.chain_volume[depth] = face, volume
    s.chain_sides[depth] = touching & ~s.cone[s.chain_apex[depth]]


@kernel
def count_roots(s: Body, points: Table) -> int:
    """The number of Demazure roots: vectors on which one normal is -1, and no other is negative.

    A root of facet f moves each lattice point off f to a lattice point. So it is a difference to any vertex off f.
    """
    count = 0
    for f in range(s.n_facets):
        v = 0
        while s.height[v][f] == 0:
            v += 1
        for p in range(s.n_points):
            if point_height(s, points, p, f) == s.height[v][f] - 1:
                g = 0
                while g < s.n_facets and (g == f or point_height(s, points, p, g) >= s.height[v][g]):
                    g += 1
                count += g == s.n_facets
    return count


@kernel
def point_height(s: Body, points: Table, p: int, f: int) -> int:
    """The height of a listed lattice point over a facet."""
    height = s.facet[f][0]
    for k in range(s.dimension):
        height += s.facet[f][k + 1] * points[p][k]
    return height
