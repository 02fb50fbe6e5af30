"""The columns that follow from h*. Few polytopes have an h* of their own, so each is worked out once, uncompiled."""

import json
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import factorial, gcd
from typing import NamedTuple

from catalog.fields import json_text


class Series(NamedTuple):
    """The columns as they are stored."""

    dimension: int
    n_lattice_points: int
    n_interior_points: int
    n_boundary_points: int
    volume: int
    ehrhart: str
    degree: int
    gorenstein_index: int | None
    is_reflexive: int
    is_ehrhart_positive: int
    is_unimodal: int
    is_log_concave: int
    is_real_rooted: int


@lru_cache(maxsize=2**14)
def series_columns(h_star: str) -> Series:
    """The columns for an h*-vector in JSON.

    >>> series_columns("[1,4,1,0]").ehrhart
    '["1","3","3","1"]'
    """
    padded: list[int] = json.loads(h_star)
    d, h = len(padded) - 1, _trimmed(padded)
    scaled = _scaled_ehrhart(h, d)
    index = d + 2 - len(h) if h == h[::-1] else None
    peak = h.index(max(h))
    return Series(
        dimension=d,
        n_lattice_points=padded[1] + d + 1,
        n_interior_points=padded[d],
        n_boundary_points=padded[1] + d + 1 - padded[d],
        volume=sum(h),
        ehrhart=json_text([str(Fraction(c, factorial(d))) for c in scaled]),
        degree=len(h) - 1,
        gorenstein_index=index,
        is_reflexive=int(index == 1),
        is_ehrhart_positive=int(min(scaled) > 0),
        is_unimodal=int(h[:peak] == sorted(h[:peak]) and h[peak:] == sorted(h[peak:], reverse=True)),
        is_log_concave=int(all(h) and all(b * b >= a * c for a, b, c in zip(h, h[1:], h[2:]))),
        is_real_rooted=int(_has_real_roots_only(h)),
    )


def _trimmed(polynomial: list[int]) -> list[int]:
    return polynomial[: max((m + 1 for m, c in enumerate(polynomial) if c), default=0)]


def _scaled_ehrhart(h: list[int], d: int) -> list[int]:
    """d! times the sum of h_m C(k + d - m, d), as a polynomial in k."""
    total = [0] * (d + 1)
    for m, coefficient in enumerate(h):
        term = [coefficient]
        for shift in range(1 - m, d + 1 - m):
            term = [lower + shift * same for lower, same in pairwise([0, *term, 0])]
        total = [a + b for a, b in zip(total, term)]
    return total


def _has_real_roots_only(h: list[int]) -> bool:
    """By Sturm: the degrees of the chain fall one at a time, and all its leading coefficients are positive.

    >>> _has_real_roots_only([1, 3, 3, 1]), _has_real_roots_only([1, 1, 1])
    (True, False)
    """
    upper, lower = h, [m * c for m, c in enumerate(h)][1:]
    while lower:
        if len(lower) != len(upper) - 1 or lower[-1] < 0:
            return False
        rest = [lower[-1] * a - upper[-1] * b for a, b in zip(upper, [0, *lower])][:-1]
        rest = _trimmed([rest[-1] * b - lower[-1] * a for a, b in zip(rest, lower)])
        upper, lower = lower, [c // gcd(*rest) for c in rest]
    return True
