"""The cells of a fan's line, in the coordinates of the polytope that it is named after."""

from catalog.kernel import Row, Table, kernel
from generator.compiled.kernels.rows import sift_down
from generator.compiled.kernels.text import COMMA, OPEN, TAB, end_list, put, put_number, put_table
from generator.invariants.kernels.counting import list_points
from generator.invariants.kernels.divisors import anticanonical_degree, anticanonical_height, count_roots
from generator.invariants.kernels.fan_form import sort_key
from generator.invariants.kernels.state import Body

FAN_CELLS = (
    "fan_form", "n_rays", "picard_rank", "rays", "maximal_cones", "edge_parameters", "is_fano", "is_weak_fano",
    "anticanonical_degree", "n_demazure_roots",
)  # fmt: skip
"""The cells in the order in which they are written."""
_RAYS, _OPPOSITE, _PARAMETERS = tuple(b'{"rays":['), tuple(b'"opposite":['), tuple(b'"parameters":[')
_END_OF_OBJECT = ord("}")


@kernel
def put_fan(s: Body, points: Table, text: Row) -> None:
    """Write the cells after the fan's form. `points` is room for the lattice points."""
    put_number(s, text, s.n_facets, TAB)
    put_number(s, text, s.n_facets - s.dimension, TAB)
    put_table(s, text, s.facet, s.n_facets, 1, s.dimension + 1)
    put_table(s, text, s.vertex_facet, s.n_vertices, 0, s.dimension)
    put(s, text, OPEN)
    least_degree = 1
    for wall in range(_list_walls(s)):
        v, axis = s.walls[wall][1], s.walls[wall][2]
        _put_wall(s, v, axis, text)
        least_degree = min(least_degree, anticanonical_height(s, v, s.far_facet[v][axis]))
    end_list(s, text, TAB)
    put_number(s, text, int(least_degree > 0), TAB)
    put_number(s, text, int(least_degree >= 0), TAB)
    put_number(s, text, anticanonical_degree(s), TAB)
    list_points(s, points)
    put_number(s, text, count_roots(s, points), TAB)


@kernel
def _list_walls(s: Body) -> int:
    n_walls = 0
    for v in range(s.n_vertices):
        for axis in range(s.dimension):
            if s.vertex_facet[v][axis] < s.far_facet[v][axis]:
                wall = s.walls[n_walls]
                wall[0], wall[1], wall[2] = sort_key(s.cone[v] & s.cone[s.neighbour[v][axis]]), v, axis
                sift_down(s.walls, n_walls, 3)
                n_walls += 1
    return n_walls


@kernel
def _put_wall(s: Body, v: int, axis: int, text: Row) -> None:
    far = s.far_facet[v][axis]
    for character in _RAYS:
        put(s, text, character)
    for i in range(s.dimension):
        if i != axis:
            put_number(s, text, s.vertex_facet[v][i], COMMA)
    end_list(s, text, COMMA)
    for character in _OPPOSITE:
        put(s, text, character)
    put_number(s, text, s.vertex_facet[v][axis], COMMA)
    put_number(s, text, far, COMMA)
    end_list(s, text, COMMA)
    for character in _PARAMETERS:
        put(s, text, character)
    for i in range(s.dimension):
        if i != axis:
            put_number(s, text, s.slope[v][i][far], COMMA)
    end_list(s, text, _END_OF_OBJECT)
    put(s, text, COMMA)
