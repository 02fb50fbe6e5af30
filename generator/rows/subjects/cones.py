"""The rays, cones and walls of a fan, in the coordinates of the polytope that it is named after."""

import zlib
from typing import Annotated

from catalog.geometry.linear import Vector
from catalog.runtime.kernel import Table, kernel
from generator.kernels.arithmetic import sift_down
from generator.rows.kernels.fan_form import sort_key
from generator.rows.kernels.output import put, put_table
from generator.rows.kernels.state import MAX_EDGES, Body
from generator.rows.ways import channel, measures_fan, rule

N_RAYS, RAYS, MAXIMAL_CONES, WALLS = map(channel, ("n_rays", "rays", "maximal_cones", "walls"))


class Walls(Body):
    """Room for the sort key of each edge's wall, a vertex of that edge, and its axis there."""

    walls: Annotated[Table, MAX_EDGES, 3]


@measures_fan
def put_cones(s: Walls, out: Table) -> None:
    """A wall is put as its rays, the two opposite rays, and its edge parameters."""
    put(out, N_RAYS, s.n_facets)
    put_table(out, RAYS, s.facet, s.n_facets, 1, s.dimension + 1)
    put_table(out, MAXIMAL_CONES, s.vertex_facet, s.n_vertices, 0, s.dimension)
    for wall in range(_list_walls(s)):
        v, axis = s.walls[wall][1], s.walls[wall][2]
        for i in range(s.dimension - 1):
            put(out, WALLS, s.vertex_facet[v][i + (i >= axis)])
        put(out, WALLS, s.vertex_facet[v][axis])
        put(out, WALLS, s.far_facet[v][axis])
        for i in range(s.dimension - 1):
            put(out, WALLS, s.slope[v][i + (i >= axis)][s.far_facet[v][axis]])


@kernel
def _list_walls(s: Walls) -> int:
    n_walls = 0
    for v in range(s.n_vertices):
        for axis in range(s.dimension):
            if s.vertex_facet[v][axis] < s.far_facet[v][axis]:
                wall = s.walls[n_walls]
                wall[0], wall[1], wall[2] = sort_key(s.cone[v] & s.cone[s.neighbour[v][axis]]), v, axis
                sift_down(s.walls, n_walls, 3)
                n_walls += 1
    return n_walls


@rule
def edge_parameters(dimension: int, walls: Vector) -> str:
    """The walls as JSON.

    >>> edge_parameters(2, (0, 1, 2, -1))
    '[{"rays":[0],"opposite":[1,2],"parameters":[-1]}]'
    """
    places = ",".join(["%d"] * (dimension - 1))
    wall = f'{{"rays":[{places}],"opposite":[%d,%d],"parameters":[{places}]}}'
    return f"[{','.join([wall] * (len(walls) // (2 * dimension)))}]" % walls


@rule
def digest(fan_form: Vector) -> int:
    """The checksum of a normal form without its cones."""
    return zlib.crc32(",".join(map(str, fan_form[: 2 + fan_form[0] * fan_form[1]])).encode())
