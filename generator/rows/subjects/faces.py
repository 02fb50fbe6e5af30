"""The vertices, edges and facets, and the symmetries."""

from catalog.limits import MAX_LIMIT
from catalog.runtime.kernel import Table
from generator.kernels.arithmetic import insert
from generator.kernels.normal_form import find_normal_form
from generator.rows.kernels.counting import binomial
from generator.rows.kernels.loading import edge_length
from generator.rows.kernels.output import put, put_row, put_table
from generator.rows.kernels.state import Body
from generator.rows.ways import channel, measures_polytope

VERTICES, FACETS, LATTICE_POINTS = map(channel, ("vertices", "facets", "lattice_points"))
N_VERTICES, N_FACETS, N_LATTICE_POINTS = map(channel, ("n_vertices", "n_facets", "n_lattice_points"))
F_VECTOR, EDGE_LENGTHS, N_AUTOMORPHISMS = map(channel, ("f_vector", "edge_lengths", "n_automorphisms"))


@measures_polytope
def put_lists(s: Body, out: Table) -> None:
    """Output the vertices, facets and lattice points, which earlier kernels computed, and their numbers.

    The points of a large polytope of the Fano collection might not fit into a channel, and are left out.
    """
    put_table(out, VERTICES, s.vertex, s.n_vertices, 1, s.dimension + 1)
    put_table(out, FACETS, s.facet, s.n_facets, 0, s.dimension + 1)
    put_table(out, LATTICE_POINTS, s.point, s.n_points if s.n_points <= MAX_LIMIT else 0, 0, s.dimension)
    put(out, N_VERTICES, s.n_vertices)
    put(out, N_FACETS, s.n_facets)
    put(out, N_LATTICE_POINTS, s.n_points)


@measures_polytope
def put_faces(s: Body, out: Table) -> None:
    """Output the f-vector and the edge lengths. A vertex with m later neighbours is first in C(m, k) k-faces."""
    n_edges = 0
    for k in range(s.dimension):
        s.counts[k] = 0
    for v in range(s.n_vertices):
        later = 0
        for axis in range(s.dimension):
            if s.neighbour[v][axis] > v:
                insert(s.numbers, n_edges + later, edge_length(s, v, axis))
                later += 1
        n_edges += later
        for k in range(s.dimension):
            s.counts[k] += binomial(later, k)
    put_row(out, F_VECTOR, s.counts, 0, s.dimension)
    put_row(out, EDGE_LENGTHS, s.numbers, 0, n_edges)


@measures_polytope
def put_automorphisms(s: Body, out: Table) -> None:
    """Output the number of automorphisms, which is the number of frames that give the normal form."""
    find_normal_form(s)
    put(out, N_AUTOMORPHISMS, s.n_automorphisms)
