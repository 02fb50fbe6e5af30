"""Handing a polytope to the searches for heights."""

from catalog.kernel import kernel
from catalog.triangulation.kernels.potential import find_potential
from catalog.triangulation.kernels.search import find_heights
from catalog.triangulation.kernels.state import Search
from generator.compiled.kernels.shape import TOO_LARGE
from generator.invariants.kernels.counting import binomial, find_h_star
from generator.invariants.kernels.state import Body

_SHORT_SHARE = 512


@kernel
def prepare_search(s: Body, search: Search) -> None:
    """List the lattice points, find h*, and tell the search what it needs of them."""
    find_h_star(s, search.point)
    d, code_range = s.dimension, 1
    search.dimension, search.n_points, search.n_normals, search.unit = d, s.n_points, s.n_facets, 1
    for k in range(d):
        for f in range(s.n_facets):
            search.normal[f][k] = s.facet[f][k + 1]
        if code_range >= 2**50:
            s.fault = TOO_LARGE
            return
        code_range *= 3 * s.extent[k + 1] + 1
    search.volume, search.n_triple_points = 0, 0
    for m in range(d + 1):
        search.volume += s.h_star[m]
        search.n_triple_points += s.h_star[m] * binomial(3 + d - m, d)


@kernel
def count_tries(s: Body, search: Search, most_tries: int) -> int:
    """How many heights it takes to certify the polytope, or 0. Both searches have a short turn, and then a long one."""
    prepare_search(s, search)
    total = 0
    for turn in range(4 if s.fault == 0 else 0):
        budget = most_tries // _SHORT_SHARE if turn < 2 else most_tries
        is_found = find_potential(search, budget) if turn % 2 == 0 else find_heights(search, budget)
        total += search.n_tries
        if is_found:
            return total
    return 0
