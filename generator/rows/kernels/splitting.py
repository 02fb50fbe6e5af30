"""A fan as a product or a projective bundle, with the fans of its factors or its base."""

from catalog.runtime.kernel import Table, bit_count, kernel, lowest_bit
from generator.kernels.arithmetic import checked
from generator.rows.kernels.output import END, put
from generator.rows.kernels.relations import NO_RAY, find_relations
from generator.rows.kernels.state import Descent

SIZES, PARTS = 0, 1
"""The channels: the numbers of factors and of bundles of each fan that splits, and the lists that describe them."""


@kernel
def put_splittings(s: Descent, level: int, out: Table) -> bool:
    """Put each factor, and then the twists and the base of each bundle; and say whether there is any.

    The twists are the coordinates along the fibre of the sum of the other rays.
    """
    _find_coordinates(s, level)
    find_relations(s, level, NO_RAY)
    rest = s.rays[level]
    is_product = _factor(s, level, rest) != rest
    if not is_product and s.n_relations == 0:
        return False
    n_factors = 0
    while is_product and rest != 0:
        factor = _factor(s, level, rest)
        _put_projection(s, level, factor, out)
        rest, n_factors = rest & ~factor, n_factors + 1
    for i in range(s.n_relations):
        base = s.rays[level] & ~s.relation[i]
        _put_twists(s, base, out)
        _put_projection(s, level, base, out)
    put(out, SIZES, n_factors)
    put(out, SIZES, s.n_relations)
    return True


@kernel
def _find_coordinates(s: Descent, level: int) -> None:
    """Bring the first cone to the unit vectors, by Euclid's algorithm on rows."""
    d, rest = s.dimension, s.cone[level][0]
    for k in range(d):
        for ray in range(s.n_rays):
            s.coordinate[k][ray] = s.ray[ray][k]
    for k in range(d):
        ray = lowest_bit(rest)
        rest &= rest - 1
        s.axis_ray[k] = ray
        for i in range(k + 1, d):
            while s.coordinate[i][ray] != 0 and s.fault == 0:
                _subtract_row(s, k, s.coordinate[k][ray] // s.coordinate[i][ray], i)
                for other in range(s.n_rays):
                    s.coordinate[k][other], s.coordinate[i][other] = s.coordinate[i][other], s.coordinate[k][other]
        if s.coordinate[k][ray] < 0:
            _subtract_row(s, k, 2, k)
        for i in range(k):
            _subtract_row(s, i, s.coordinate[i][ray], k)


@kernel
def _subtract_row(s: Descent, row: int, times: int, other: int) -> None:
    for ray in range(s.n_rays):
        s.coordinate[row][ray] = checked(s, s.coordinate[row][ray] - times * s.coordinate[other][ray])


@kernel
def _factor(s: Descent, level: int, among: int) -> int:
    """The rays that are linked to the first of some by a chain of shared axes."""
    factor, before = among & -among, 0
    while factor != before:
        before = factor
        for k in range(s.dimension):
            support = 0
            for ray in range(s.n_rays):
                support |= int(s.coordinate[k][ray] != 0) << ray
            if support & factor != 0:
                factor |= support & s.rays[level]
    return factor


@kernel
def _put_twists(s: Descent, base: int, out: Table) -> None:
    for k in range(s.dimension):
        if not (base >> s.axis_ray[k]) & 1:
            total = 0
            for ray in range(s.n_rays):
                total += s.coordinate[k][ray] * ((base >> ray) & 1)
            put(out, PARTS, total)
    put(out, PARTS, END)


@kernel
def _put_projection(s: Descent, level: int, kept: int, out: Table) -> None:
    """Put the fan of some rays in their axes of the first cone, as `put_fan_form` does."""
    first = s.cone[level][0]
    put(out, PARTS, bit_count(kept & first))
    put(out, PARTS, bit_count(kept))
    for ray in range(s.n_rays):
        for k in range(s.dimension):
            if (kept >> ray) & (kept >> s.axis_ray[k]) & 1:
                put(out, PARTS, s.coordinate[k][ray])
    for c in range(s.n_cones[level]):
        if s.cone[level][c] & ~kept == first & ~kept:
            rest, cone = s.cone[level][c] & kept, 0
            while rest != 0:
                cone |= 1 << bit_count(kept & ((rest & -rest) - 1))
                rest &= rest - 1
            put(out, PARTS, cone)
    put(out, PARTS, END)
