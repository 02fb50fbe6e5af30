"""Laying down a base facet, and planning the order in which it is lifted."""

from catalog.kernel import Row, kernel
from generator.compiled.kernels.rows import clear, copy, dot
from generator.compiled.kernels.shape import MAX_ITEMS
from generator.growth.kernels.state import State

UNKNOWN = MAX_ITEMS
"""The level of what the plan has not reached yet."""


@kernel
def read_base(s: State, records: Row) -> None:
    """Put the next record's polytope into the hyperplane x_d = 0, with upright side facets."""
    d, at = s.dimension, s.input_position
    s.base_points, s.base_vertices = records[at], records[at + 1]
    at += 2
    for v in range(s.base_vertices):
        clear(s.vertex[v])
        s.vertex[v][0] = 1
        for k in range(1, d):
            s.vertex[v][k] = records[at + k - 1]
        at += d - 1
    s.n_sides = records[at]
    at += 1
    for f in range(s.n_sides):
        clear(s.facet[f])
        for k in range(d):
            s.facet[f][k] = records[at + k]
        at += d
    clear(s.facet[s.n_sides])
    s.facet[s.n_sides][d] = 1
    s.input_position = at
    s.n_layers, s.is_base_counted = 0, 0
    _find_frames(s)
    _plan_lift(s)


@kernel
def _find_frames(s: State) -> None:
    """Find the facets, neighbours and edge directions of each base vertex."""
    d = s.dimension
    for v in range(s.base_vertices):
        found = 0
        for f in range(s.n_sides + 1):
            s.height[v][f] = dot(s, s.facet[f], s.vertex[v])
            if s.height[v][f] == 0:
                s.vertex_facet[v][found] = f
                found += 1
    for v in range(s.base_vertices):
        for w in range(s.base_vertices):
            axis, n_left = 0, 0
            for i in range(d - 1):
                if s.height[w][s.vertex_facet[v][i]] != 0:
                    axis, n_left = i, n_left + 1
            if n_left == 1:
                s.neighbour[v][axis] = w
                length = s.height[w][s.vertex_facet[v][axis]]
                for k in range(d + 1):
                    s.direction[v][axis][k] = (s.vertex[w][k] - s.vertex[v][k]) // length


@kernel
def end_facet(s: State, v: int, axis: int) -> int:
    """The side facet on which an edge of the base ends."""
    w = s.neighbour[v][axis]
    for i in range(s.dimension - 1):
        if s.neighbour[w][i] == v:
            return s.vertex_facet[w][i]
    return -1


@kernel
def least_length(s: State, v: int, axis: int) -> int:
    """The least length of the layer's edge over a base edge.

    Length 0 makes the 2-face over the edge a triangle of height 1, which is smooth only if its base is 1.
    """
    is_long = dot(s, s.facet[s.vertex_facet[v][axis]], s.vertex[s.neighbour[v][axis]]) > 1
    return 1 if is_long and s.optional_rules else 0


@kernel
def _plan_lift(s: State) -> None:
    """Order the side facets: next is the end of an edge from the newest vertex that has one left."""
    d = s.dimension
    for f in range(s.n_sides):
        s.side_level[f] = UNKNOWN
    for v in range(s.base_vertices):
        s.vertex_level[v] = UNKNOWN
    for i in range(d - 1):
        s.side_order[i] = s.vertex_facet[0][i]
        s.side_level[s.vertex_facet[0][i]] = -1
    s.vertex_order[0], s.vertex_level[0] = 0, -1
    s.first_vertex[0], s.first_edge[0] = 1, 0
    s.n_levels = s.n_sides - (d - 1)
    for level in range(s.n_levels):
        for position in range(s.first_vertex[level]):
            v = s.vertex_order[position]
            for axis in range(d - 1):
                if s.side_level[end_facet(s, v, axis)] == UNKNOWN:
                    s.anchor_vertex[level], s.anchor_axis[level] = v, axis
        side = end_facet(s, s.anchor_vertex[level], s.anchor_axis[level])
        s.side_order[level + d - 1], s.side_level[side] = side, level
        _list_level(s, level)
    total = 0
    for level in range(s.n_levels - 1, -1, -1):
        s.least_after[level] = total
        for e in range(s.first_edge[level], s.first_edge[level + 1]):
            total += least_length(s, s.edge_vertex[e], s.edge_axis[e])
    copy(s.tip[0], s.vertex[0])
    s.tip[0][d] = 1
    s.tip_owner[0] = 0


@kernel
def _list_level(s: State, level: int) -> None:
    """List the vertices whose facets are all known from this level on, and their edges to known vertices."""
    n_vertices, n_edges = s.first_vertex[level], s.first_edge[level]
    for v in range(s.base_vertices):
        latest = -1
        for i in range(s.dimension - 1):
            latest = max(latest, s.side_level[s.vertex_facet[v][i]])
        if latest == level:
            s.vertex_order[n_vertices], s.vertex_level[v] = v, level
            n_vertices += 1
            for axis in range(s.dimension - 1):
                if s.vertex_level[s.neighbour[v][axis]] != UNKNOWN:
                    s.edge_vertex[n_edges], s.edge_axis[n_edges] = v, axis
                    n_edges += 1
    s.first_vertex[level + 1], s.first_edge[level + 1] = n_vertices, n_edges
