"""A quicker search for large smooth polytopes, whose heights have no short certificate.

It starts from the sum over the facets of c h log h, where h is the distance from the facet: with equal weights c, that
is Guillemin's potential. Near a face it curves most along the normals there, so the triangulation follows the boundary.
The normals must be those of all facets, the origin a point, and no distance h above MAX_SLOPE.
"""

from catalog.runtime.kernel import kernel
from catalog.triangulation.kernels.graph import NO_GRAPH, list_sums
from catalog.triangulation.kernels.heights import draw, draw_size, evaluate_slope, seed
from catalog.triangulation.kernels.search import FOUND, try_heights, walk
from catalog.triangulation.kernels.state import MAX_SLOPE, Search

_CURVATURE, _WEIGHT_BITS, _SHIFT, _NOISE = 2**16, 4, 10, 8
_STARTS_IN_A_ROUND, _STEPS, _STEP_BITS = 6, 400, 14


@kernel
def find_potential(s: Search, most_tries: int) -> bool:
    """Look for heights that induce a quadratic triangulation. The form and the corrections do not describe them."""
    list_sums(s)
    seed(s)
    if s.potential[2] == 0:
        for h in range(1, MAX_SLOPE):
            s.potential[h + 1] = 2 * s.potential[h] - s.potential[h - 1] + _CURVATURE // h
    s.n_tries = 0
    while s.n_tries < most_tries:
        if _try_potentials(s) or walk(s, _STEPS, False, _STEP_BITS - 4, _STEP_BITS):
            return True
    return False


@kernel
def _try_potentials(s: Search) -> bool:
    """Try random weights. If none succeeds, the best are drawn again."""
    least, best = NO_GRAPH + 1, s.random
    for _ in range(_STARTS_IN_A_ROUND):
        start = s.random
        _draw_potential(s)
        distance = try_heights(s)
        if distance == FOUND:
            return True
        if distance < least:
            least, best = distance, start
    latest, s.random = s.random, best
    _draw_potential(s)
    s.random = latest
    return False


@kernel
def _draw_potential(s: Search) -> None:
    for p in range(s.n_points):
        s.height[p], s.correction[p] = draw(s, _NOISE), 0
    for i in range(s.dimension):
        for j in range(s.dimension):
            s.form[i][j] = 0
    for f in range(s.n_normals):
        for k in range(s.dimension):
            s.slope[k] = s.normal[f][k]
        evaluate_slope(s)
        lowest, weight = 0, draw_size(s, _WEIGHT_BITS, _WEIGHT_BITS + 1)
        for p in range(s.n_points):
            lowest = min(lowest, s.level[p])
        for p in range(s.n_points):
            s.height[p] += weight * s.potential[s.level[p] - lowest] >> _SHIFT
