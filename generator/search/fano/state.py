"""All the memory of the search for smooth Fano polytopes.

A vertex has coordinates of at most 7 in size, so by Hadamard's bound no entry of a dual basis reaches 2^26.
"""

from typing import Annotated

from catalog.limits import MAX_FANO_DIMENSION as D
from catalog.runtime.kernel import Row, Table

MOST_VERTICES = 3 * D
MOST_FACETS = 4096


class FanoState:
    """A node of the search. Its first `dimension` vertices are the unit vectors, and facet 0 is the one they span."""

    dimension: int
    is_full: int  # Whether some array was too small, which voids the results
    n_nodes: int
    n_output: int

    n_vertices: int
    vertex: Annotated[Table, MOST_VERTICES + 1, D]

    # The facets that every polytope below this node has. Row i of `dual` is the coordinate along `member[i]`.
    n_facets: int
    members: Annotated[Row, MOST_FACETS]  # as bits
    member: Annotated[Table, MOST_FACETS, D]
    dual: Annotated[list[Table], MOST_FACETS, D, D]
    normal: Annotated[Table, MOST_FACETS, D]

    # For each number of vertices: the facets then known, and the part of the list of candidates that is left to try.
    n_facets_at: Annotated[Row, MOST_VERTICES + 2]
    next_candidate: Annotated[Row, MOST_VERTICES + 2]
    end_of_candidates: Annotated[Row, MOST_VERTICES + 2]
    level_sum: Annotated[Row, MOST_VERTICES + 2]

    # The vertices off one facet, in its basis, and their levels.
    n_images: int
    image: Annotated[Table, MOST_VERTICES, D]
    image_level: Annotated[Row, MOST_VERTICES]
    image_vertex: Annotated[Row, MOST_VERTICES]

    # The search for an order of the axes that gives a smaller list, one row for each point of the list.
    axis_order: Annotated[Table, MOST_VERTICES + 1, D]
    chosen_image: Annotated[Row, MOST_VERTICES + 1]
    is_tied: Annotated[Table, MOST_VERTICES + 2, D]  # whether axes k - 1 and k agree on all earlier points of the list
