"""h*, and what follows from it by other formulas than those of the exact values."""

from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import factorial, gcd

from catalog.geometry.linear import Vector
from catalog.runtime.kernel import Table
from generator.rows.kernels.output import put_row
from generator.rows.subjects.volumes import Faces
from generator.rows.ways import channel, measures_polytope, rule

H_STAR = channel("h_star")
_remembered = lru_cache(maxsize=2**14)  # Few polytopes have an h* of their own.


@measures_polytope
def put_h_star(s: Faces, out: Table) -> None:
    """Output the h* that `find_h_star` computed. If that left the middle open, it is what the volume still lacks."""
    d = s.dimension
    if s.is_reflexive:
        rest = s.face_volumes[d]
        for m in range(d + 1):
            rest -= s.h_star[m]
        s.h_star[d // 2] = s.h_star[d - d // 2] = rest // (1 + d % 2)
    put_row(out, H_STAR, s.h_star, 0, d + 1)


@rule
@_remembered
def ehrhart(h_star: Vector) -> tuple[Fraction, ...]:
    """The coefficients, the constant term first.

    >>> list(map(str, ehrhart((1, 4, 1, 0))))
    ['1', '3', '3', '1']
    """
    return tuple(Fraction(c, factorial(len(h_star) - 1)) for c in _scaled_ehrhart(h_star))


@rule
def is_ehrhart_positive(h_star: Vector) -> bool:
    """Whether all Ehrhart coefficients are positive. Their multiples by d! are integers, and quicker to compare."""
    return min(_scaled_ehrhart(h_star)) > 0


@rule
@_remembered
def is_magic_positive(h_star: Vector) -> bool:
    """Whether (1 - y)^d E(y / (1 - y)) has no negative coefficient. Horner's rule gives them.

    >>> is_magic_positive((1, 3, 0)), is_magic_positive((1, 6, 1, 0))
    (True, False)
    """
    magic: list[int] = []
    for coefficient in _scaled_ehrhart(h_star):
        magic = [same - lower for lower, same in pairwise([0, *magic, coefficient])]
    return min(magic) >= 0


@rule
def is_unimodal(h_star: Vector) -> bool:
    """Whether h* rises to its first peak, and falls from there."""
    h, peak = list(h_star), h_star.index(max(h_star))
    return h[:peak] == sorted(h[:peak]) and h[peak:] == sorted(h[peak:], reverse=True)


@rule
def is_log_concave(h_star: Vector) -> bool:
    """Whether h* has no inner zero, and each entry's square is at least the product of its neighbours."""
    h = _trimmed(list(h_star))
    return all(h) and all(b * b >= a * c for a, b, c in zip(h, h[1:], h[2:]))


def _trimmed(polynomial: list[int]) -> list[int]:
    return polynomial[: max((m + 1 for m, c in enumerate(polynomial) if c), default=0)]


@_remembered
def _scaled_ehrhart(h: Vector) -> list[int]:
    """d! times the sum of h_m C(k + d - m, d), as a polynomial in k."""
    d, total = len(h) - 1, [0] * len(h)
    for m, coefficient in enumerate(h):
        term = [coefficient]
        for shift in range(1 - m, d + 1 - m):
            term = [lower + shift * same for lower, same in pairwise([0, *term, 0])]
        total = [a + b for a, b in zip(total, term)]
    return total


@rule
@_remembered
def is_real_rooted(h_star: Vector) -> bool:
    """Whether h* has only real roots: in Sturm's chain, degrees fall by one and leading coefficients are positive.

    >>> is_real_rooted((1, 3, 3, 1)), is_real_rooted((1, 1, 1, 0))
    (True, False)
    """
    upper = _trimmed(list(h_star))
    lower = [m * c for m, c in enumerate(upper)][1:]
    while lower:
        if len(lower) != len(upper) - 1 or lower[-1] < 0:
            return False
        rest = [lower[-1] * a - upper[-1] * b for a, b in zip(upper, [0, *lower])][:-1]
        rest = _trimmed([rest[-1] * b - lower[-1] * a for a, b in zip(rest, lower)])
        upper, lower = lower, [c // gcd(*rest) for c in rest]
    return True
