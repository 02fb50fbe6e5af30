"""Lattice points, and h* by counting them in the first dilates."""

from catalog.runtime.kernel import kernel
from generator.kernels.arithmetic import narrowed
from generator.kernels.state import FULL, MISCOUNTED, TOO_LARGE
from generator.rows.kernels.state import MAX_POINTS, Body

_LARGEST_COEFFICIENT = 2**23


@kernel
def list_points(s: Body) -> None:
    """List the lattice points, sorted. They must be as many as the record says, if it does."""
    count = _scan(s, 1, 0, MAX_POINTS)
    if count > MAX_POINTS:
        s.fault = FULL
    elif s.n_points not in (0, count):
        s.fault = MISCOUNTED
    s.n_points = count


@kernel
def find_h_star(s: Body) -> None:
    """Find h*, once the lattice points are listed.

    The counts of kP give its lower half. By reciprocity, those of the interiors give the upper half from the top.
    If P is known to be reflexive, that is the lower half in reverse (Hibi). Its middle is then left 0, since the volume
    gives it sooner than the largest dilate does.
    """
    d = s.dimension
    n_counted = d // 2 + 1 - s.is_reflexive
    s.counts[0], s.counts[1] = 1, s.n_points
    for k in range(2, n_counted):
        s.counts[k] = _scan(s, k, 0, 0)
    for m in range(d // 2 + 1):
        s.h_star[m] = s.h_star[d - m] = _difference(s, m) if m < n_counted else 0
    s.counts[0] = 0
    for k in range(1, 0 if s.is_reflexive else d - d // 2 + 1):
        s.counts[k] = _scan(s, k, 1, 0)
        s.h_star[d + 1 - k] = _difference(s, k)


@kernel
def binomial(n: int, k: int) -> int:
    """The number of ways to choose k of n things; 0 if n < k."""
    result = 1
    for i in range(k):
        result = result * max(n - i, 0) // (i + 1)
    return result


@kernel
def _difference(s: Body, m: int) -> int:
    """Coefficient m of the series of the counts, times (1 - t)^(d + 1)."""
    total = 0
    for j in range(m + 1):
        total += (1 - 2 * (j % 2)) * binomial(s.dimension + 1, j) * s.counts[m - j]
    if abs(total) > _LARGEST_COEFFICIENT:
        s.fault = TOO_LARGE
    return total


@kernel
def _scan(s: Body, dilation: int, margin: int, n_listed: int) -> int:
    """Count the points of a dilate that are `margin` or more from each facet, and list the first `n_listed`.

    scan_value[k][f] is the most that facet f can be in the bounding box with the coordinates before k fixed,
    less the margin and without the term of coordinate k.
    """
    d, count = s.dimension, 0
    for f in range(s.n_facets):
        value = s.facet[f][0]
        for k in range(2, d + 1):
            value += max(s.facet[f][k], 0) * s.extent[k]
        s.scan_value[1][f] = dilation * value - margin
    k = 1
    _set_range(s, 1, dilation)
    while k >= 1:
        if s.cursor[k] >= s.cursor_end[k]:
            k -= 1
        elif k < d:
            s.cursor[k] += 1
            x, reach = s.cursor[k], dilation * s.extent[k + 1]
            for f in range(s.n_facets):
                s.scan_value[k + 1][f] = s.scan_value[k][f] + s.facet[f][k] * x - max(s.facet[f][k + 1], 0) * reach
            k += 1
            _set_range(s, k, dilation)
        elif count < n_listed:
            s.cursor[k] += 1
            for i in range(d):
                s.point[count][i] = s.cursor[i + 1]
            count += 1
        else:
            count += s.cursor_end[k] - s.cursor[k]
            k -= 1
    return count


@kernel
def _set_range(s: Body, k: int, dilation: int) -> None:
    """Find the values of a coordinate that every facet allows, and stand just before the first."""
    low, high = 0, dilation * s.extent[k]
    for f in range(s.n_facets):
        low, high = narrowed(low, high, s.scan_value[k][f], s.facet[f][k])
        if high < low:
            break
    s.cursor[k], s.cursor_end[k] = low - 1, high
