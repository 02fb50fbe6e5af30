"""The search for heights on any lattice polytope, uncompiled and so on integers of any size."""

from itertools import combinations_with_replacement

from catalog.geometry.linear import Matrix, Vector, apply, independent_rows, primitive, scaled_dual_basis
from catalog.runtime.kernel import plain_state
from catalog.triangulation.kernels.graph import list_sums
from catalog.triangulation.kernels.search import find_heights
from catalog.triangulation.kernels.state import Search


def search_heights(facets: Matrix, points: Matrix, volume: int, work: int) -> Vector | None:
    """Heights on the lattice points that pass the search's own check, after about `work` pairs of points at most.

    The coordinates for the search are the distances from the first independent facets. They are small however the
    polytope is placed, and in a normal form they are its own.

    >>> len(search_heights(((0, 0, 1), (0, 1, 0), (2, -1, -2)), ((0, 0), (0, 1), (1, 0), (2, 0)), 2, 1))
    4
    """
    normals = [facet[1:] for facet in facets]
    axes = [facets[i] for i in reversed(independent_rows(normals))]
    scale, duals = scaled_dual_basis([axis[1:] for axis in axes])
    s = plain_state(Search)
    s.dimension, s.n_points, s.unit, s.volume = len(axes), len(points), abs(scale), volume
    s.point = [list(apply(axes, (1, *point))) for point in points]
    s.normal = [[x * scale // s.unit for x in primitive(apply(duals, normal))] for normal in normals]
    s.n_normals = len(normals)
    list_sums(s)
    codes = s.code[: len(points)]
    doubles = {p + q for p, q in combinations_with_replacement(codes, 2)}
    s.n_triple_points = len({p + z for p in codes for z in doubles})
    return tuple(s.height[: len(points)]) if find_heights(s, 1 + work // (len(points) ** 2 // 2 + 500)) else None
