"""Listing the lattice points that lie in a box and keep some rows of the hull."""

from catalog.runtime.kernel import Row, kernel
from generator.kernels.arithmetic import copy, dot, narrowed
from generator.search.growth.kernels.state import State


@kernel
def scan(s: State, most: int) -> bool:
    """Append the new points of the region to the list, and say whether it stays within `most` points.

    scan_value[depth][i] is the largest value of scan_row[i] on the box with the earlier axes fixed, without
    the term of this depth's axis.
    """
    last = s.dimension - 1
    for i in range(s.n_scan_rows):
        value = s.hull[s.scan_row[i]][0]
        for depth in range(1, last + 1):
            value += _best_term(s, s.scan_row[i], s.scan_axis[depth])
        s.scan_value[0][i] = value
    s.scan_point[0] = 1
    depth = 0
    _set_range(s, 0)
    while depth >= 0:
        axis = s.scan_axis[depth]
        s.scan_point[axis] += 1
        if s.scan_point[axis] > s.scan_end[depth]:
            depth -= 1
        elif depth < last:
            x, following = s.scan_point[axis], s.scan_axis[depth + 1]
            for i in range(s.n_scan_rows):
                change = s.hull[s.scan_row[i]][axis] * x - _best_term(s, s.scan_row[i], following)
                s.scan_value[depth + 1][i] = s.scan_value[depth][i] + change
            depth += 1
            _set_range(s, depth)
        elif s.n_seen == 0 or (_is_beyond_seen_row(s) and not is_listed_early(s, s.scan_point)):
            if s.n_points >= most:
                return False
            copy(s.point[s.n_points], s.scan_point)
            s.n_points += 1
    return True


@kernel
def _is_beyond_seen_row(s: State) -> bool:
    for i in range(s.n_seen):
        if dot(s, s.hull[s.seen_row[i]], s.scan_point) < 0:
            return True
    return False


@kernel
def is_listed_early(s: State, point: Row) -> bool:
    """Whether a point was listed with the second layer, before the hull reached it."""
    if s.has_second_layer == 0 or point[s.dimension] != 2:
        return False
    for f in range(s.n_sides):
        if dot(s, s.facet[f], point) <= 0:
            return False
    return True


@kernel
def start_box(s: State, point: Row) -> None:
    """Make the box a single point."""
    copy(s.box_low, point)
    copy(s.box_high, point)


@kernel
def widen_box(s: State, point: Row) -> None:
    """Take a point into the box."""
    for k in range(1, s.dimension + 1):
        s.box_low[k], s.box_high[k] = min(s.box_low[k], point[k]), max(s.box_high[k], point[k])


@kernel
def _best_term(s: State, row: int, axis: int) -> int:
    return max(s.hull[row][axis] * s.box_low[axis], s.hull[row][axis] * s.box_high[axis])


@kernel
def _set_range(s: State, depth: int) -> None:
    """Find the values of an axis that every row allows, and stand just before the first."""
    axis = s.scan_axis[depth]
    low, high = s.box_low[axis], s.box_high[axis]
    for i in range(s.n_scan_rows):
        low, high = narrowed(low, high, s.scan_value[depth][i], s.hull[s.scan_row[i]][axis])
        if high < low:
            break
    s.scan_point[axis], s.scan_end[depth] = low - 1, high
