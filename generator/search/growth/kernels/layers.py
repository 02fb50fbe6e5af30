"""The lattice points that a complete lift gives, and the prisms, which need no more than these."""

from catalog.runtime.kernel import Row, kernel
from generator.kernels.arithmetic import clear, copy, step
from generator.kernels.normal_form import write_normal_form
from generator.search.growth.kernels.counting import facet_fits, points_on
from generator.search.growth.kernels.rules import NO_PRISM, SECOND_LAYER, uses
from generator.search.growth.kernels.scan import scan, start_box, widen_box
from generator.search.growth.kernels.state import State


@kernel
def count_base(s: State) -> None:
    """Choose the order of the scan, and count the base's points on each facet, unless that is done."""
    if s.is_base_counted:
        return
    start_box(s, s.vertex[0])
    for v in range(s.base_vertices):
        widen_box(s, s.vertex[v])
    copy(s.base_low, s.box_low)
    copy(s.base_high, s.box_high)
    s.scan_axis[0] = s.dimension
    for k in range(1, s.dimension):
        place = k
        while place > 1 and s.box_high[s.scan_axis[place - 1]] > s.box_high[k]:
            s.scan_axis[place] = s.scan_axis[place - 1]
            place -= 1
        s.scan_axis[place] = k
    s.n_points = 0
    _list_slice(s, 0, s.base_points)
    for f in range(s.n_sides):
        s.base_count[f] = points_on(s, f, 0, s.n_points)
    s.is_base_counted = 1


@kernel
def _list_slice(s: State, margin: int, most: int) -> bool:
    """Append the points of the box that are at least `margin` inside all side facets."""
    for f in range(s.n_sides):
        copy(s.hull[f], s.facet[f])
        s.hull[f][0] -= margin
        s.scan_row[f] = f
    s.n_scan_rows, s.n_seen = s.n_sides, 0
    return scan(s, most)


@kernel
def list_layers(s: State) -> bool:
    """Start K with the layer, and what is known of the second. Say whether they pass the rules."""
    count_base(s)
    start_box(s, s.tip[0])
    for v in range(1, s.base_vertices):
        widen_box(s, s.tip[v])
    s.n_points, s.n_counted = 0, 0
    if not _list_slice(s, 0, s.room):
        return False
    n_layer = s.n_points
    s.has_second_layer = int(s.goal == NO_PRISM and uses(s, SECOND_LAYER))
    if s.has_second_layer:
        for k in range(1, s.dimension + 1):  # Halfway from such a point to one of the base lies one of the layer.
            s.box_low[k], s.box_high[k] = 2 * s.box_low[k] - s.base_low[k], 2 * s.box_high[k] - s.base_high[k]
        if not _list_slice(s, 1, s.room):
            return False
    s.n_facets, s.n_vertices = s.n_sides + 1, s.base_vertices
    s.n_counted, s.facet_count[s.n_sides] = s.n_points, s.base_points
    for f in range(s.n_sides):
        s.facet_count[f] = s.base_count[f] + points_on(s, f, 0, n_layer)
        if not facet_fits(s, f):
            return False
    for v in range(s.base_vertices):
        step(s, s.direction[v][s.dimension - 1], s.tip[v], -1, s.vertex[v])
    return True


@kernel
def write_prism(s: State, output: Row) -> None:
    """Close the polytope with the layer as a facet. A tip has the edges of its base vertex, one of them reversed."""
    up, top = s.dimension - 1, s.n_sides + 1
    clear(s.facet[top])
    s.facet[top][0], s.facet[top][s.dimension] = 1, -1
    s.n_facets, s.n_vertices = top + 1, 2 * s.base_vertices
    for v in range(s.base_vertices):
        w = s.base_vertices + v
        copy(s.vertex[w], s.tip[v])
        for i in range(up):
            copy(s.direction[w][i], s.direction[v][i])
            s.vertex_facet[w][i] = s.vertex_facet[v][i]
        step(s, s.direction[w][up], s.vertex[v], -1, s.tip[v])
        s.vertex_facet[w][up] = top
    write_normal_form(s, s.base_points + s.n_points, output)
