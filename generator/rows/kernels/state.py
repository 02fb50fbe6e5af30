"""The memory in which a polytope and its fan are described.

No integer overflows: a polytope with a vertex more than MAX_SLOPE = 2^10 above a facet is a fault. So coordinates,
normals, edge directions and their scalar products are at most 2^10, and the kernels check what grows beyond that.
A set of rays is a word of bits, so more than MAX_RAYS facets are a fault too.
"""

from typing import Annotated

from catalog.limits import MAX_DIMENSION
from catalog.runtime.kernel import Row, Table
from generator.kernels.state import MAX_VERTICES, WIDTH, BaseState, PolytopeState

MAX_RAYS = 62
MAX_POINTS = 40_000
MAX_EDGES = MAX_VERTICES * MAX_DIMENSION // 2
MAX_BLOW_DOWNS = MAX_RAYS * MAX_DIMENSION
MAX_DEAD_ENDS = 1024


class Body(PolytopeState):
    """A whole polytope in normal form. Its vertices and facets are sorted."""

    n_points: int  # A record of the Fano collection has 0 here, which leaves it to be counted.
    is_reflexive: int  # whether that is known beforehand
    point: Annotated[Table, MAX_POINTS, MAX_DIMENSION]  # the lattice points, sorted
    cone: Annotated[Row, MAX_VERTICES]  # bit f is set if the vertex lies on facet f
    neighbour: Annotated[Table, MAX_VERTICES, MAX_DIMENSION]
    far_facet: Annotated[Table, MAX_VERTICES, MAX_DIMENSION]  # the facet on which an edge ends
    slope: Annotated[list[Table], MAX_VERTICES, MAX_DIMENSION, MAX_RAYS]  # of each facet along each edge
    extent: Annotated[Row, WIDTH]  # the greatest value of each coordinate; the least is 0
    place: Annotated[Row, MAX_RAYS]  # for any numbering of the facets
    numbers: Annotated[Row, MAX_EDGES]  # for any list that is about to be handed over

    # A scan of lattice points, or of linear forms, one coordinate after another.
    cursor: Annotated[Row, WIDTH]
    cursor_end: Annotated[Row, WIDTH]
    scan_value: Annotated[Table, WIDTH, MAX_RAYS]

    counts: Annotated[Row, WIDTH]
    h_star: Annotated[Row, WIDTH]

    # The fan's normal form. Bit MAX_RAYS - 1 - i stands for ray i, and the cones are negated, so that they sort as
    # their lists of rays do.
    signature: Annotated[list[Table], MAX_VERTICES, MAX_DIMENSION, MAX_RAYS]  # the sorted slopes along an edge
    ranked_axis: Annotated[Table, MAX_VERTICES, MAX_DIMENSION]  # the edges of a vertex, by signature
    image_cone: Annotated[Row, MAX_VERTICES]
    has_fan: int
    fan_ray: Annotated[Table, MAX_RAYS, WIDTH]
    fan_cone: Annotated[Row, MAX_VERTICES]


class Descent(BaseState):
    """A fan, and at level k the fan that k blow-downs leave. Bit i of a set stands for ray i of the first."""

    n_rays: int
    ray: Annotated[Table, MAX_RAYS, MAX_DIMENSION]
    rays: Annotated[Row, MAX_RAYS]  # the set of rays of each level
    n_cones: Annotated[Row, MAX_RAYS]
    cone: Annotated[Table, MAX_RAYS, MAX_VERTICES]

    # The blow-downs of each level that are still to be followed: the ray that goes, and the centre.
    n_downs: Annotated[Row, MAX_RAYS]
    down_ray: Annotated[Table, MAX_RAYS, MAX_BLOW_DOWNS]
    down_centre: Annotated[Table, MAX_RAYS, MAX_BLOW_DOWNS]

    # Fans whose blow-downs have all been followed. The list only saves time, so it may be full.
    n_dead: int
    dead_rays: Annotated[Row, MAX_DEAD_ENDS]
    dead_cone: Annotated[Table, MAX_DEAD_ENDS, MAX_VERTICES]  # sorted

    n_relations: int
    relation: Annotated[Row, MAX_RAYS]
    relation_of: Annotated[Row, MAX_RAYS]  # the relation that begins with each ray
    coordinate: Annotated[Table, MAX_DIMENSION, MAX_RAYS]  # of each ray, in the basis of a level's first cone
    axis_ray: Annotated[Row, MAX_DIMENSION]
