"""The known lattice points K, and the rules that a new one must pass."""

from catalog.runtime.kernel import Row, kernel
from generator.kernels.arithmetic import copy, dot
from generator.search.growth.kernels.hull import extend_hull, lies_on, look_at_hull
from generator.search.growth.kernels.rules import LARGEST_FACET, uses
from generator.search.growth.kernels.scan import is_listed_early, scan, start_box, widen_box
from generator.search.growth.kernels.state import State


@kernel
def add_point(s: State, point: Row) -> bool:
    """Take a point of the polytope into K, with all that its hull gains, and say whether the branch lives.

    K lies in the polytope, so it keeps every known facet and has no more points than the limit.
    """
    depth = look_at_hull(s, point)
    if depth == 0:
        return True
    first, most = s.n_points, s.limit - s.base_points
    is_listed = is_listed_early(s, point)
    if not is_listed and (first >= most or not keeps_facets(s, point)):
        return False
    extend_hull(s, point)
    if s.fault != 0:
        return False
    if depth == 1:  # Pyramids of height 1 have no lattice point between base and apex.
        if not is_listed:
            copy(s.point[first], point)
            s.n_points += 1
    else:
        _bound_pyramids(s, point, depth)
        if not scan(s, most):
            return False
    return count_on_facets(s)


@kernel
def keeps_facets(s: State, point: Row) -> bool:
    """Whether a point lies on the inner side of every known facet."""
    for f in range(s.n_facets):
        if dot(s, s.facet[f], point) < 0:
            return False
    return True


@kernel
def _bound_pyramids(s: State, apex: Row, depth: int) -> None:
    """Set the box round the new points: in pyramids of height 2 to `depth`, at least 1 above their base."""
    start_box(s, apex)
    for i in range(s.n_seen):
        if s.hull_value[s.seen_row[i]] < -1:
            for g in range(s.n_generators - 1):
                if lies_on(s, g, s.seen_row[i]):
                    widen_box(s, s.generator[g])
    for k in range(1, s.dimension + 1):
        s.box_low[k] = apex[k] - (apex[k] - s.box_low[k]) * (depth - 1) // depth
        s.box_high[k] = apex[k] + (s.box_high[k] - apex[k]) * (depth - 1) // depth
    s.box_low[s.dimension] = max(s.box_low[s.dimension], 2)  # Heights 0 and 1 are complete from the start.


@kernel
def count_on_facets(s: State) -> bool:
    """Count the points that have not been counted yet, and say whether every facet still fits."""
    fits = True
    for f in range(s.n_facets):
        s.facet_count[f] += points_on(s, f, s.n_counted, s.n_points)
        fits &= facet_fits(s, f)
    s.n_counted = s.n_points
    return fits


@kernel
def facet_fits(s: State, f: int) -> bool:
    """Whether a facet has no more points than the base. Every polytope is found from its largest facet."""
    return s.facet_count[f] <= s.base_points or not uses(s, LARGEST_FACET)


@kernel
def points_on(s: State, f: int, first: int, last: int) -> int:
    """How many of a range of the listed points lie on a facet."""
    count = 0
    for p in range(first, last):
        count += dot(s, s.facet[f], s.point[p]) == 0
    return count


@kernel
def forget_points(s: State, kept: int) -> None:
    """Shorten the list of points."""
    if kept < s.n_counted:
        for f in range(s.n_facets):
            s.facet_count[f] -= points_on(s, f, kept, s.n_counted)
    s.n_points, s.n_counted = kept, kept
