"""The lift: all ways to slant the side facets, and so all layers x_d = 1 over a base."""

from catalog.runtime.kernel import kernel
from generator.kernels.arithmetic import checked, copy, dot, step
from generator.search.growth.kernels.layer_bounds import layer_fits, longest_length, start_bounds
from generator.search.growth.kernels.rules import LOOKING_UP, PRISM, TIP_VERTICES, uses
from generator.search.growth.kernels.state import State


@kernel
def start_lift(s: State, goal: int) -> None:
    """Begin to list the layers over the base."""
    s.goal, s.n_high[0] = goal, 0
    copy(s.tip[0], s.vertex[0])
    s.tip[0][s.dimension] = 1
    if start_bounds(s):
        _enter_level(s, 0)


@kernel
def next_layer(s: State) -> bool:
    """Go on to the next complete layer, if there is one."""
    while s.level >= 0 and s.fault == 0:
        level = s.level
        if s.length[level] > s.longest[level]:
            s.level -= 1
            continue
        s.lift_nodes += 1
        _slant(s, level, s.length[level])
        s.length[level] += 1
        if _place_tips(s, level) and layer_fits(s, level):
            if level + 1 == s.n_levels:
                return True
            _enter_level(s, level + 1)
    return False


@kernel
def _slant(s: State, level: int, length: int) -> None:
    """Give a level's side facet the slope that makes the layer's edge over the anchor this long."""
    side = s.facet[s.side_order[level + s.dimension - 1]]
    side[s.dimension] = 0
    side[s.dimension] = checked(s, length - dot(s, side, s.tip[s.edge_vertex[s.first_edge[level]]]))


@kernel
def _enter_level(s: State, level: int) -> None:
    """Find the range of lengths: the new facet keeps the known tips, and the known facets keep the new tip."""
    v, axis = s.edge_vertex[s.first_edge[level]], s.edge_axis[s.first_edge[level]]
    f, w = s.side_order[level + s.dimension - 1], s.neighbour[v][axis]
    side = s.facet[f]
    _slant(s, level, 0)
    shortest = s.least_height[w][s.vertex_facet[v][axis]]
    for position in range(s.first_vertex[level]):
        u = s.vertex_order[position]
        shortest = max(shortest, s.least_height[u][f] - dot(s, side, s.tip[u]))
    for p in range(s.n_high[level]):
        shortest = max(shortest, -(dot(s, side, s.high_point[p]) // s.high_point[p][s.dimension]))
    longest = longest_length(s, level, shortest)
    for position in range(level + s.dimension - 1):
        known = s.side_order[position]
        slope = dot(s, s.facet[known], s.direction[v][axis])
        if slope < 0:
            spare = dot(s, s.facet[known], s.tip[v]) - s.least_height[w][known]
            if spare < -slope * longest:
                longest = spare // -slope
    s.level, s.length[level], s.longest[level] = level, shortest, longest


@kernel
def _place_tips(s: State, level: int) -> bool:
    """Compute the tips that a level fixes, and say whether all known tips and edges are possible."""
    d = s.dimension
    s.n_high[level + 1] = s.n_high[level]
    for position in range(s.first_vertex[level], s.first_vertex[level + 1]):
        v = s.vertex_order[position]
        copy(s.tip[v], s.vertex[v])
        s.tip[v][d] = 1
        for i in range(d - 1):
            step(s, s.tip[v], s.tip[v], -s.facet[s.vertex_facet[v][i]][d], s.direction[v][i])
        if not _tip_is_possible(s, v, level):
            return False
    if s.goal == PRISM:
        return True
    side = s.facet[s.side_order[level + d - 1]]
    for position in range(s.first_vertex[level]):
        v = s.vertex_order[position]
        if dot(s, side, s.tip[v]) == 0 and not _tip_is_possible(s, v, level):
            return False
    return True


@kernel
def _tip_is_possible(s: State, v: int, level: int) -> bool:
    """Whether a tip keeps the known side facets, and is a smooth vertex if it meets one besides its own.

    An edge that meets a further facet ends there. At a smooth vertex it meets only one, with slope -1.
    """
    end = -1
    for position in range(level + s.dimension):
        f = s.side_order[position]
        height = dot(s, s.facet[f], s.tip[v])
        if height < s.least_height[v][f]:
            return False
        if height == 0 and s.height[v][f] > 0 and uses(s, TIP_VERTICES):
            if end >= 0:
                return False
            end = f
    return end < 0 or not uses(s, LOOKING_UP) or _look_up_from(s, v, end, level)


@kernel
def _look_up_from(s: State, v: int, end: int, level: int) -> bool:
    """At a tip that is a vertex, list the first point of each rising edge; it must keep the known facets."""
    for i in range(s.dimension - 1):
        rise = dot(s, s.facet[end], s.direction[v][i])
        if rise > 0:
            point = s.high_point[s.n_high[level + 1]]
            s.n_high[level + 1] += 1
            step(s, point, s.tip[v], 1, s.direction[v][i])
            step(s, point, point, rise, s.tip[v])
            step(s, point, point, -rise, s.vertex[v])
            for position in range(level + s.dimension):
                if dot(s, s.facet[s.side_order[position]], point) < 0:
                    return False
    return True
