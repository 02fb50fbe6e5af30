"""Lattice width."""

from catalog.geometry.linear import Vector, apply, transpose
from catalog.geometry.polytope import Polytope


def lattice_width(polytope: Polytope) -> tuple[int, Vector]:
    """The lattice width of a polytope in normal form, and a primitive direction that attains it.

    The best facet normal gives an upper bound, and a better direction is built entry by entry. Its first k
    entries fix its values on the face spanned by the first k axes, and these must already spread over less
    than the bound. That face holds the origin and the k-th unit vector, so each entry has finitely many values.

    >>> from catalog.geometry.smoothness import smooth_polytope
    >>> lattice_width(smooth_polytope([(0, 0), (0, 1), (2, 0), (2, 1)]))
    (1, (0, 1))
    """
    widths = list(map(max, transpose(polytope.heights)))
    width = min(widths)
    best = polytope.fan.rays[widths.index(width)]
    partial: list[Vector] = [()]
    for k in range(1, polytope.dimension + 1):
        face = [vertex for vertex in polytope.vertices if not any(vertex[k:])]
        longer = [(*u, x) for u in partial for x in range(1 - width if any(u) else 0, width)]
        partial = [u for u in longer if _spread(apply(face, u)) < width]
    for direction in filter(any, partial):
        spread = _spread(apply(polytope.vertices, direction))
        if spread < width:
            width, best = spread, direction
    return width, best


def _spread(values: Vector) -> int:
    return max(values) - min(values)
