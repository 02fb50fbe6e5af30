"""All the memory of a search for heights.

Compiled code has 64-bit integers, so its caller must see that no coordinate and no value of a normal on a point
exceeds MAX_SLOPE = 2^10, and that `code_range` is below 2^62. A slope of the walk is then at most 2^11 and a
multiple is below 2^12. A height is a sum of fewer than 2^11 terms of at most 2^34, and a pair's key is below 2^62.
The search from a potential has multiples below 2^14, but fewer than 2^9 terms.
"""

from typing import Annotated

from catalog.limits import MAX_DIMENSION, MAX_LIMIT
from catalog.runtime.kernel import Row, Table

MAX_SLOPE = 2**10
MAX_PAIRS = MAX_LIMIT * (MAX_LIMIT + 1) // 2
N_SLOTS = 2**16
POINT_BITS = 8
WORD_BITS = 62
WORDS = 4


class Search:
    """The fields of a search. Points and normals have `dimension` entries."""

    # The polytope: its sorted lattice points, of which none has a negative coordinate, and some facet normals.
    dimension: int
    n_points: int
    point: Annotated[Table, MAX_LIMIT, MAX_DIMENSION]
    n_normals: int
    normal: Annotated[Table, MAX_LIMIT, MAX_DIMENSION]
    unit: int  # the determinant of a unimodular simplex: 1, unless the coordinates are those of a finer lattice
    volume: int
    n_triple_points: int  # the lattice points of 3P

    # Sums of up to three points are equal exactly when the sums of their codes are.
    code: Annotated[Row, MAX_LIMIT]
    code_range: int
    n_sums: int
    pair_sum: Annotated[Row, MAX_PAIRS]  # the number of the sum of each pair p <= q, in lexicographic order

    # A hash table from codes to numbers. Only the slots of the current epoch are in use.
    epoch: int
    slot_epoch: Annotated[Row, N_SLOTS]
    slot_code: Annotated[Row, N_SLOTS]
    slot_value: Annotated[Row, N_SLOTS]

    # The height of x is its correction plus the sum of form[i][j] x_i x_j over i <= j.
    form: Annotated[Table, MAX_DIMENSION, MAX_DIMENSION]
    correction: Annotated[Row, MAX_LIMIT]
    height: Annotated[Row, MAX_LIMIT]

    # The graph. A pair's key is its weight, followed by the bits of p and of q.
    lightest: Annotated[Row, MAX_PAIRS]  # the least key of each sum
    n_words: int
    adjacent: Annotated[Table, MAX_LIMIT, WORDS]

    # The clique that is being extended: its members, and for each size their common neighbours.
    member: Annotated[Row, MAX_DIMENSION + 2]
    common: Annotated[Table, MAX_DIMENSION + 2, WORDS]
    untried: Annotated[Table, MAX_DIMENSION + 2, WORDS]
    matrix: Annotated[Table, MAX_DIMENSION, MAX_DIMENSION]

    # The walk.
    random: int
    n_tries: int
    slope: Annotated[Row, MAX_DIMENSION]
    level: Annotated[Row, MAX_LIMIT]  # the value of the slope on each point
    best_form: Annotated[Table, MAX_DIMENSION, MAX_DIMENSION]
    n_suspects: int
    suspect: Annotated[Row, MAX_LIMIT]
    potential: Annotated[Row, MAX_SLOPE + 1]  # about 2^16 h log h, and below 2^29
