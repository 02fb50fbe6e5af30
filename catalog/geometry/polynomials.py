"""Properties of a polynomial with nonnegative integer coefficients and constant term 1, such as h*."""

from fractions import Fraction
from functools import lru_cache

from catalog.geometry.ehrhart import degree
from catalog.geometry.linear import Vector


def is_log_concave(h: Vector) -> bool:
    """Whether the ratios of successive coefficients never rise, with no zero below the degree.

    >>> is_log_concave((1, 4, 1, 0)), is_log_concave((1, 1, 2))
    (True, False)
    """
    if 0 in h[: degree(h)]:
        return False
    ratios = [Fraction(h[m + 1], h[m]) for m in range(degree(h))]
    return ratios == sorted(ratios, reverse=True)


@lru_cache(maxsize=4096)
def is_real_rooted(h: Vector) -> bool:
    """Whether all roots are real: by Hermite, whether the matrix of their power sums p[i + j] is semidefinite.

    The power sums are those of the roots' reciprocals, which Newton's identities give as integers.

    >>> is_real_rooted((1, 2, 1, 0)), is_real_rooted((1, 1, 1))
    (True, False)
    """
    size = degree(h)
    padded, sums = (*h, *[0] * size), [size]
    for k in range(1, 2 * size):
        sums.append(-k * padded[k] - sum(padded[j] * sums[k - j] for j in range(1, k)))
    rows = [list(map(Fraction, sums[i : i + size])) for i in range(size)]
    while rows:
        (pivot, *top), *rows = rows
        if pivot < 0 or (pivot == 0 and any(top)):
            return False
        rows = [[x - first * y / (pivot or 1) for x, y in zip(rest, top)] for first, *rest in rows]
    return True
