"""The memory that holds one smooth polytope.

Rows are homogeneous, and zero past the dimension: a point is (1, x), a direction (0, u), an inequality
(c, n). So `dot` gives both the height of a point and the slope of a direction.

No integer overflows. Every entry of a stored row is at most MAGNITUDE = 2^19 in size, or the work stops
with TOO_LARGE. So a dot product is below 2^42, and no expression exceeds two products of a dot product and an
entry, which is below 2^62.
"""

from typing import Annotated

from catalog.limits import MAX_DIMENSION, MAX_LIMIT
from catalog.runtime.kernel import Row, Table

WIDTH = MAX_DIMENSION + 1
MAX_ITEMS = MAX_LIMIT + 2
MAX_VERTICES = 432
"""The most that a reflexive polytope of the Fano collection has: three hexagons times a segment."""
MAX_RECORD = 3 + 2 * MAX_ITEMS * WIDTH
MAGNITUDE = 2**19
MAX_OUTPUT_ENTRY = 2**15 - 1

OK, TOO_LARGE, FULL, MISCOUNTED = 0, 1, 2, 3
FAULTS = {
    TOO_LARGE: "an integer outgrew its bound",
    FULL: "a list outgrew its buffer",
    MISCOUNTED: "two counts of a polytope's lattice points differ",
}


class BaseState:
    """The fields that the state of every kernel has. Once `fault` is set, all its results are void."""

    dimension: int
    fault: int
    input_position: int
    output_position: int


class PolytopeState(BaseState):
    """A polytope, or the known part of one. Edge i of a vertex leaves its facet i and stays on the others."""

    n_facets: int
    facet: Annotated[Table, MAX_ITEMS, WIDTH]
    n_vertices: int
    vertex: Annotated[Table, MAX_VERTICES, WIDTH]
    vertex_facet: Annotated[Table, MAX_VERTICES, MAX_DIMENSION]
    direction: Annotated[list[Table], MAX_VERTICES, MAX_DIMENSION, WIDTH]

    # The normal form. A frame is built from its last axis: step k gives coordinate d - 1 - k, and the block
    # of vertices whose first nonzero coordinate that is.
    height: Annotated[Table, MAX_VERTICES, MAX_ITEMS]  # of each vertex over each facet
    frame_axis: Annotated[Row, WIDTH]
    frame_facet: Annotated[Row, WIDTH]  # the facet that each of those axes leaves
    is_used: Annotated[Row, MAX_DIMENSION]
    twin: Annotated[Row, MAX_DIMENSION]  # the last earlier axis that an automorphism swaps with this one, or -1
    support: Annotated[Row, MAX_VERTICES]  # as bits, the axes on which each vertex has a nonzero coordinate
    block: Annotated[Table, MAX_ITEMS, WIDTH]
    unpicked: Annotated[Row, MAX_VERTICES]  # the vertices of the block
    key: Annotated[Row, MAX_VERTICES]
    best: Annotated[Table, MAX_VERTICES, WIDTH]  # the vertices but the origin
    best_start: Annotated[Row, WIDTH]
    best_steps: int  # how many blocks of `best` are known
    best_vertex: int
    best_axis: Annotated[Row, MAX_DIMENSION]
    n_automorphisms: int  # how many frames give `best`
