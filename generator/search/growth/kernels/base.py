"""Laying down a base facet."""

from catalog.runtime.kernel import Row, kernel
from generator.kernels.arithmetic import clear, dot
from generator.search.growth.kernels.state import State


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
    s.n_layers, s.is_base_counted, s.n_symmetries = 0, 0, -1
    _find_frames(s)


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
                s.end_facet[w][_axis_towards(s, w, v)] = s.vertex_facet[v][axis]
                length = s.height[w][s.vertex_facet[v][axis]]
                for k in range(d + 1):
                    s.direction[v][axis][k] = (s.vertex[w][k] - s.vertex[v][k]) // length


@kernel
def _axis_towards(s: State, v: int, neighbour: int) -> int:
    axis = 0
    while s.height[neighbour][s.vertex_facet[v][axis]] == 0:
        axis += 1
    return axis
