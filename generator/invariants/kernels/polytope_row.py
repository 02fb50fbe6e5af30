"""The cells of a polytope's line."""

from math import gcd

from catalog.kernel import Row, Table, kernel
from catalog.triangulation.kernels.search import find_heights
from catalog.triangulation.kernels.state import Search
from generator.compiled.kernels.normal_form import find_normal_form
from generator.compiled.kernels.rows import insert
from generator.compiled.kernels.text import (
    CLOSE,
    COMMA,
    OPEN,
    SLASH,
    SPACE,
    TAB,
    end_list,
    put,
    put_list,
    put_number,
    put_table,
)
from generator.invariants.kernels.certifying import prepare_search
from generator.invariants.kernels.counting import binomial
from generator.invariants.kernels.divisors import anticanonical_height, point_height
from generator.invariants.kernels.loading import edge_length, take_facet
from generator.invariants.kernels.state import Body
from generator.invariants.kernels.width import find_width

POLYTOPE_CELLS = (
    "fan_form", "h_star", "certificate", "facet_forms", "n_vertices", "n_facets", "vertices", "facets",
    "lattice_points", "f_vector", "n_edges", "shortest_edge", "edge_lengths", "nef_value", "width", "is_cayley",
    "width_direction", "n_automorphisms",
)  # fmt: skip
"""The cells in the order in which they are written. The certificate's is empty if none was found."""


@kernel
def put_polytope(s: Body, part: Body, search: Search, most_tries: int, text: Row) -> None:
    """Write the cells after the fan's form. `part` is room for a facet."""
    d = s.dimension
    prepare_search(s, search)
    if s.fault != 0:
        return
    put_list(s, text, s.h_star, 0, d + 1, TAB)
    if find_heights(search, most_tries):
        _put_certificate(s, search, text)
    else:
        put(s, text, TAB)
    _put_facet_forms(s, part, search.point, text)
    put_number(s, text, s.n_vertices, TAB)
    put_number(s, text, s.n_facets, TAB)
    put_table(s, text, s.vertex, s.n_vertices, 1, d + 1)
    put_table(s, text, s.facet, s.n_facets, 0, d + 1)
    put_table(s, text, search.point, s.n_points, 0, d)
    _put_f_vector(s, text)
    _put_edges(s, text)
    width = find_width(s)
    put_number(s, text, width, TAB)
    put_number(s, text, int(width == 1), TAB)
    put_list(s, text, s.width_direction, 1, d + 1, TAB)
    find_normal_form(s)
    put_number(s, text, s.n_automorphisms, TAB)


@kernel
def _put_certificate(s: Body, search: Search, text: Row) -> None:
    put(s, text, OPEN)
    put(s, text, OPEN)
    for i in range(s.dimension):
        for j in range(i, s.dimension):
            put_number(s, text, search.form[i][j], COMMA)
    end_list(s, text, COMMA)
    for p in range(s.n_points):
        if search.correction[p] != 0:
            put(s, text, OPEN)
            put_number(s, text, p, COMMA)
            put_number(s, text, search.correction[p], CLOSE)
            put(s, text, COMMA)
    end_list(s, text, TAB)


@kernel
def _put_facet_forms(s: Body, part: Body, points: Table, text: Row) -> None:
    """Write how each facet's record begins: its numbers of lattice points and of vertices, and its normal form."""
    for f in range(s.n_facets):
        take_facet(s, f, part)
        find_normal_form(part)
        count = 0
        for p in range(s.n_points):
            count += point_height(s, points, p, f) == 0
        put_number(s, text, count, COMMA)
        put_number(s, text, part.n_vertices, COMMA)
        for _ in range(part.dimension):
            put_number(s, text, 0, COMMA)
        for v in range(part.n_vertices - 1):
            for k in range(part.dimension):
                put_number(s, text, part.best[v][k], COMMA)
        s.output_position -= 1
        put(s, text, SPACE if f + 1 < s.n_facets else TAB)


@kernel
def _put_f_vector(s: Body, text: Row) -> None:
    """A vertex with m later neighbours is the first of C(m, k) faces of dimension k."""
    for k in range(s.dimension):
        s.numbers[k] = 0
    for v in range(s.n_vertices):
        later = 0
        for axis in range(s.dimension):
            later += s.neighbour[v][axis] > v
        for k in range(s.dimension):
            s.numbers[k] += binomial(later, k)
    put_list(s, text, s.numbers, 0, s.dimension, TAB)


@kernel
def _put_edges(s: Body, text: Row) -> None:
    """Write the number of edges, the least length, all lengths, and the greatest -K.C / L.C, which is positive."""
    n_edges, top, bottom = 0, 0, 1
    for v in range(s.n_vertices):
        for axis in range(s.dimension):
            if s.neighbour[v][axis] > v:
                length, degree = edge_length(s, v, axis), anticanonical_height(s, v, s.far_facet[v][axis])
                insert(s.numbers, n_edges, length)
                n_edges += 1
                if degree * bottom > top * length:
                    top, bottom = degree, length
    put_number(s, text, n_edges, TAB)
    put_number(s, text, s.numbers[0], TAB)
    put_list(s, text, s.numbers, 0, n_edges, TAB)
    divisor = gcd(top, bottom)
    if divisor != bottom:
        put_number(s, text, top // divisor, SLASH)
    put_number(s, text, (top if divisor == bottom else bottom) // divisor, TAB)
