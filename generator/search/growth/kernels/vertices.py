"""Following open edges to the vertices that the known facets force."""

from catalog.runtime.kernel import kernel
from generator.kernels.arithmetic import compare, copy, dot, step
from generator.search.growth.kernels.counting import add_point
from generator.search.growth.kernels.hull import measure_edge
from generator.search.growth.kernels.rules import ROUNDING_UP, uses
from generator.search.growth.kernels.state import State

OPEN, IMPOSSIBLE = -1, -2


@kernel
def place_forced_vertices(s: State) -> bool:
    """Close every open edge whose tip lies on a known facet, and say whether the branch lives."""
    while True:
        n_generators = s.n_generators
        v = 0
        while v < s.n_vertices:
            for axis in range(s.dimension):
                if not s.is_closed[v][axis] and not _follow_edge(s, v, axis):
                    return False
            v += 1
        if s.n_generators == n_generators:
            return s.fault == 0


@kernel
def _follow_edge(s: State, v: int, axis: int) -> bool:
    """Extend an edge as far as the hull allows, and close it if it must end there."""
    is_stale = s.measured_hull[v][axis] != s.n_hulls
    if is_stale:
        measure_edge(s, v, axis)
        s.known_length[v][axis], s.measured_hull[v][axis] = s.reach[axis], s.n_hulls
    step(s, s.probe, s.vertex[v], s.known_length[v][axis], s.direction[v][axis])
    end = _facet_met(s, v, axis)
    if end < 0:
        return end == OPEN and (not is_stale or _round_up(s, v, axis))
    _close(s, v, axis)
    for w in range(s.n_vertices):
        if compare(s.vertex[w], s.probe, s.dimension + 1) == 0:
            for i in range(s.dimension):
                if s.vertex_facet[w][i] == end:
                    _close(s, w, i)
            return True
    return s.n_vertices < s.limit and _place_vertex(s, v, axis, end)


@kernel
def _round_up(s: State, v: int, axis: int) -> bool:
    """Extend the segments beside an edge to lattice points: in a thickened edge they end at lattice points."""
    along = s.direction[v][axis]
    for i in range(s.dimension):
        if i != axis and s.overhang[i] > 0 and uses(s, ROUNDING_UP):
            step(s, s.probe, s.vertex[v], 1, s.direction[v][i])
            step(s, s.probe, s.probe, s.reach[i] + 1, along)
            if not add_point(s, s.probe):
                return False
    return True


@kernel
def _facet_met(s: State, v: int, axis: int) -> int:
    """The known facet on which an edge ends at the probe. A smooth vertex has just one, met with slope -1."""
    end = OPEN
    for f in range(s.n_facets):
        if dot(s, s.facet[f], s.probe) == 0:
            slope = dot(s, s.facet[f], s.direction[v][axis])
            if slope < -1 or (slope == -1 and end != OPEN):
                return IMPOSSIBLE
            if slope == -1:
                end = f
    return end


@kernel
def _close(s: State, v: int, axis: int) -> None:
    if not s.is_closed[v][axis]:
        s.is_closed[v][axis] = 1
        s.closed_vertex[s.n_closed], s.closed_axis[s.n_closed] = v, axis
        s.n_closed += 1


@kernel
def _place_vertex(s: State, v: int, axis: int, end: int) -> bool:
    """Make the probe a vertex, and add the first lattice point of each of its other edges."""
    w = s.n_vertices
    s.n_vertices += 1
    copy(s.vertex[w], s.probe)
    along = s.direction[v][axis]
    for i in range(s.dimension):
        turn = -2 if i == axis else dot(s, s.facet[end], s.direction[v][i])
        step(s, s.direction[w][i], s.direction[v][i], turn, along)
        s.vertex_facet[w][i] = end if i == axis else s.vertex_facet[v][i]
        s.is_closed[w][i], s.measured_hull[w][i] = int(i == axis), 0
    for i in range(s.dimension):
        if i != axis:
            step(s, s.probe, s.vertex[w], 1, s.direction[w][i])
            if not add_point(s, s.probe):
                return False
    return True
