"""The faces, the lattice points, the width and the symmetries."""

from functools import partial

from catalog.errors import PastLimitError
from catalog.fields.computing import Values
from catalog.fields.declaration import declare
from catalog.fields.spelling import edge_lengths_spelling, f_vector_spelling
from catalog.geometry.lattice_points import points_of_hull
from catalog.geometry.linear import Matrix, Vector
from catalog.geometry.width import lattice_width

_listed = partial(declare, section="elsewhere")


def _lattice_points(values: Values) -> Matrix:
    values.require(values.effort.most_listed_points, None, "listing them")
    return points_of_hull(values["vertices"], values["facets"])


def _interior_points(values: Values) -> Matrix:
    if not (count := values["n_interior_points"]):
        return ()
    if count > (most := values.effort.most_listed_points):
        raise PastLimitError(f"the polytope has more than {most:,} interior points, the limit for listing them")
    return points_of_hull(values["vertices"], tuple((c - 1, *normal) for c, *normal in values["facets"]))


class ShapeFields:
    """The fields of the faces, the width and the symmetries."""

    vertices: Matrix = _listed(
        "matrix",
        "Normal form",
        "The vertices, in the coordinates along the edges at a vertex that give the least sorted list.",
        lambda polytope: polytope.vertices,
    )
    lattice_points: Matrix = _listed(
        "matrix",
        "List of lattice points",
        "The lattice points, sorted.",
        _lattice_points,
    )
    interior_points: Matrix = _listed(
        "matrix", "List of interior points", "The lattice points on no facet, sorted.", _interior_points
    )
    facets: Matrix = _listed(
        "matrix",
        "Inequalities",
        "A row [c, n] for each facet c + ⟨n, x⟩ ≥ 0, with n its shortest integer inner normal.",
        lambda polytope: polytope.facets,
    )
    n_vertices: int = _listed(
        "integer", "Vertices", "The number of vertices.", lambda in_any_coordinates: len(in_any_coordinates.vertices)
    )
    n_edges: int = _listed("integer", "Edges", "The number of edges.", lambda edge_lengths: len(edge_lengths))
    n_facets: int = _listed(
        "integer",
        "Facets",
        "The number of faces of dimension d − 1.",
        lambda in_any_coordinates: len(in_any_coordinates.facets),
    )
    f_vector: Vector = declare(
        "vector",
        "f-vector",
        "The numbers of faces of dimension 0 to d − 1.",
        lambda in_any_coordinates: in_any_coordinates.f_vector,
        spelled=f_vector_spelling,
        section="summary",
    )
    edge_lengths: Vector = declare(
        "vector",
        "Edge lengths",
        "For each edge, its number of lattice points minus 1; sorted.",
        lambda in_any_coordinates: tuple(sorted(in_any_coordinates.edge_lengths)),
        spelled=edge_lengths_spelling,
        is_varied=True,
    )
    shortest_edge: int = declare(
        "integer", "Shortest edge", "The least lattice length of an edge.", lambda edge_lengths: edge_lengths[0]
    )
    width: int = declare(
        "integer",
        "Lattice width",
        "The least difference between the greatest and the least value on P of a nonzero integer linear form.",
        lambda in_any_coordinates: lattice_width(in_any_coordinates)[0],
        section="summary",
    )
    width_direction: Vector = _listed(
        "vector",
        "Width direction",
        "A linear form that attains the lattice width.",
        lambda polytope: lattice_width(polytope)[1],
    )
    is_cayley: bool = declare(
        "boolean", "Cayley", "Has width 1: lies between two adjacent lattice hyperplanes.", lambda width: width == 1
    )
    n_automorphisms: int = declare(
        "integer",
        "Automorphisms",
        "The order of the group of affine lattice maps that keep the polytope.",
        lambda form: form.n_automorphisms,
        section="summary",
    )
