"""The anticanonical divisor -K, and the automorphisms of the toric variety."""

from typing import Annotated

from catalog.geometry.toric import divisors, fano
from catalog.runtime.kernel import Row, Table, kernel, lowest_bit
from generator.kernels.state import TOO_LARGE, WIDTH
from generator.rows.kernels.loading import anticanonical_height, edge_length, point_height
from generator.rows.kernels.output import put
from generator.rows.kernels.state import Body
from generator.rows.ways import channel, measures_fan, measures_polytope, rule
from generator.store import records

NEF_VALUE, IS_FANO, IS_WEAK_FANO = map(channel, ("nef_value", "is_fano", "is_weak_fano"))
ANTICANONICAL_DEGREE, N_DEMAZURE_ROOTS = map(channel, ("anticanonical_degree", "n_demazure_roots"))
_LARGEST_TERM = 2**48


class Chains(Body):
    """Room for a chain of faces, each given by the facets that hold it."""

    chain_face: Annotated[Row, WIDTH]
    chain_apex: Annotated[Row, WIDTH]
    chain_sides: Annotated[Row, WIDTH]  # the facets that are still to be tried
    chain_volume: Annotated[Row, WIDTH]


@measures_polytope
def put_nef_value(s: Body, out: Table) -> None:
    """The greatest -K.C / L.C over the edges, which is positive."""
    top, bottom = 0, 1
    for v in range(s.n_vertices):
        for axis in range(s.dimension):
            length, degree = edge_length(s, v, axis), anticanonical_height(s, v, s.far_facet[v][axis])
            if degree * bottom > top * length:
                top, bottom = degree, length
    put(out, NEF_VALUE, top)
    put(out, NEF_VALUE, bottom)


@measures_fan
def put_fano(s: Body, out: Table) -> None:
    """Whether -K.C is positive on all edges, and whether it is never negative."""
    least = 1
    for v in range(s.n_vertices):
        for axis in range(s.dimension):
            least = min(least, anticanonical_height(s, v, s.far_facet[v][axis]))
    put(out, IS_FANO, int(least > 0))
    put(out, IS_WEAK_FANO, int(least >= 0))


@measures_fan
def put_anticanonical_degree(s: Chains, out: Table) -> None:
    """(-K)^d, which is the volume as a polynomial in the offsets, at offsets of 1.

    A face is the union of the pyramids from its first vertex over those of its facets that miss it. So the volume is
    a sum over chains of faces of products of heights, which are linear in the offsets. A height is below 2^14.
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
        if max(abs(volume), abs(total)) >= _LARGEST_TERM:
            s.fault = TOO_LARGE
        elif depth + 1 == s.dimension:
            total += volume
        else:
            depth += 1
            _enter_face(s, depth, s.chain_face[depth - 1] | 1 << f, volume)
    put(out, ANTICANONICAL_DEGREE, total)


@kernel
def _enter_face(s: Chains, depth: int, face: int, volume: int) -> None:
    touching = 0
    for v in range(s.n_vertices - 1, -1, -1):
        if s.cone[v] & face == face:
            s.chain_apex[depth] = v
            touching |= s.cone[v]
    s.chain_face[depth], s.chain_volume[depth] = face, volume
    s.chain_sides[depth] = touching & ~s.cone[s.chain_apex[depth]]


@measures_fan
def put_roots(s: Body, out: Table) -> None:
    """The number of Demazure roots: vectors on which one normal is -1, and no other is negative.

    A root of facet f moves each lattice point off f to a lattice point. So it is a difference to any vertex off f.
    """
    count = 0
    for f in range(s.n_facets):
        v = 0
        while s.height[v][f] == 0:
            v += 1
        for p in range(s.n_points):
            if point_height(s, p, f) == s.height[v][f] - 1:
                g = 0
                while g < s.n_facets and (g == f or point_height(s, p, g) >= s.height[v][g]):
                    g += 1
                count += g == s.n_facets
    put(out, N_DEMAZURE_ROOTS, count)


@rule
def mori_mukai(record: bytes, dimension: int, is_fano: bool) -> str | None:
    """The number of a Fano threefold in Mori and Mukai's list. Other records are not even decoded."""
    return fano.mori_mukai(records.decode(record, 3).fan) if dimension == 3 and is_fano else None


@rule
def is_kaehler_einstein(record: bytes, dimension: int, is_fano: bool) -> bool | None:
    """Whether a Fano variety is Kähler-Einstein. Other records are not even decoded."""
    return divisors.is_kaehler_einstein(records.decode(record, dimension).fan) if is_fano else None
