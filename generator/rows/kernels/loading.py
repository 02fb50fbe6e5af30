"""From a record to a polytope with its edges, and from that to its facets."""

from catalog.runtime.kernel import Row, Table, bit_count, kernel, lowest_bit
from catalog.triangulation.kernels.state import MAX_SLOPE
from generator.kernels.arithmetic import dot
from generator.kernels.normal_form import find_normal_form, write_normal_form
from generator.kernels.state import FULL, MAX_VERTICES, TOO_LARGE
from generator.rows.kernels.output import END, put, put_row
from generator.rows.kernels.state import MAX_RAYS, Body
from generator.rows.ways import channel

_FACET_FORMS, _NORMAL_RECORD = map(channel, ("facet_forms", "normal_record"))


@kernel
def read_polytope(s: Body, records: Row) -> None:
    """Read the next record."""
    d, at = s.dimension, s.input_position
    s.n_points, s.n_vertices = records[at], records[at + 1]
    at += 2
    if s.n_vertices > MAX_VERTICES:
        s.fault = FULL
        return
    for k in range(1, d + 1):
        s.extent[k] = 0
    for v in range(s.n_vertices):
        s.vertex[v][0] = 1
        for k in range(1, d + 1):
            s.vertex[v][k] = records[at]
            s.extent[k] = max(s.extent[k], records[at])
            at += 1
    s.n_facets = records[at]
    at += 1
    for f in range(s.n_facets):
        for k in range(d + 1):
            s.facet[f][k] = records[at]
            at += 1
    s.input_position = at
    if s.n_facets > MAX_RAYS:
        s.fault = FULL
        return
    _find_cones(s)
    _find_edges(s)


@kernel
def _find_cones(s: Body) -> None:
    for v in range(s.n_vertices):
        cone, found = 0, 0
        for f in range(s.n_facets):
            s.height[v][f] = dot(s, s.facet[f], s.vertex[v])
            if s.height[v][f] > MAX_SLOPE:
                s.fault = TOO_LARGE
            if s.height[v][f] == 0:
                cone |= 1 << f
                s.vertex_facet[v][found] = f
                found += 1
        s.cone[v] = cone


@kernel
def _find_edges(s: Body) -> None:
    """Find the edges. Two vertices are joined if each lies on exactly one facet that the other does not."""
    for v in range(s.n_vertices):
        for w in range(s.n_vertices):
            left = s.cone[v] & ~s.cone[w]
            if bit_count(left) == 1:
                axis = bit_count(s.cone[v] & (left - 1))
                s.neighbour[v][axis], s.far_facet[v][axis] = w, lowest_bit(s.cone[w] & ~s.cone[v])
                length = edge_length(s, v, axis)
                for k in range(1, s.dimension + 1):
                    s.direction[v][axis][k] = (s.vertex[w][k] - s.vertex[v][k]) // length
                for f in range(s.n_facets):
                    s.slope[v][axis][f] = dot(s, s.facet[f], s.direction[v][axis])


@kernel
def edge_length(s: Body, v: int, axis: int) -> int:
    """The lattice length of an edge."""
    return s.height[v][s.far_facet[v][axis]]


@kernel
def anticanonical_height(s: Body, v: int, f: int) -> int:
    """The height of a vertex over a facet once all offsets are 1. For the far facet of an edge, this is -K.C."""
    height = 1
    for i in range(s.dimension):
        height -= s.slope[v][i][f]
    return height


@kernel
def point_height(s: Body, p: int, f: int) -> int:
    """The height of a listed lattice point over a facet."""
    height = s.facet[f][0]
    for k in range(s.dimension):
        height += s.facet[f][k + 1] * s.point[p][k]
    return height


@kernel
def put_normal_record(s: Body, out: Table) -> None:
    """Put the record of a polytope that was read in other coordinates. Half a channel has room for any record."""
    row = out[_NORMAL_RECORD]
    s.output_position = row[0] + 1
    write_normal_form(s, s.n_points, row)
    row[0] = s.output_position - 1


@kernel
def put_facet_forms(s: Body, part: Body, out: Table) -> None:
    """Put a list for each facet, as its record begins: its numbers of points and vertices, and its normal form."""
    for f in range(s.n_facets):
        _take_facet(s, f, part)
        find_normal_form(part)
        count = 0
        for p in range(s.n_points):
            count += point_height(s, p, f) == 0
        if f > 0:
            put(out, _FACET_FORMS, END)
        put(out, _FACET_FORMS, count)
        put(out, _FACET_FORMS, part.n_vertices)
        for _ in range(part.dimension):
            put(out, _FACET_FORMS, 0)
        for v in range(part.n_vertices - 1):
            put_row(out, _FACET_FORMS, part.best[v], 0, part.dimension)


@kernel
def _take_facet(s: Body, f: int, part: Body) -> None:
    """Make `part` a facet, in the frame at its first vertex."""
    origin, touching = -1, 0
    for v in range(s.n_vertices - 1, -1, -1):
        if s.height[v][f] == 0:
            origin = v
            touching |= s.cone[v]
    skipped = _axis_leaving(s, origin, f)
    part.dimension, part.n_facets, part.n_vertices = s.dimension - 1, 0, 0
    for g in range(s.n_facets):
        if g != f and (touching >> g) & 1:
            s.place[g] = part.n_facets
            part.facet[part.n_facets][0] = s.height[origin][g]
            for k in range(part.dimension):
                part.facet[part.n_facets][k + 1] = s.slope[origin][k + (k >= skipped)][g]
            part.n_facets += 1
    for v in range(origin, s.n_vertices):
        if s.height[v][f] == 0:
            w, own = part.n_vertices, _axis_leaving(s, v, f)
            part.n_vertices += 1
            part.vertex[w][0] = 1
            for k in range(part.dimension):
                coordinate = s.vertex_facet[origin][k + (k >= skipped)]
                part.vertex[w][k + 1] = s.height[v][coordinate]
                part.vertex_facet[w][k] = s.place[s.vertex_facet[v][k + (k >= own)]]
                for i in range(part.dimension):
                    part.direction[w][i][k + 1] = s.slope[v][i + (i >= own)][coordinate]


@kernel
def _axis_leaving(s: Body, v: int, f: int) -> int:
    return bit_count(s.cone[v] & ((1 << f) - 1))
