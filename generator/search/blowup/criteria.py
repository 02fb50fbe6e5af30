"""Lower bounds on the lattice points of every smooth polytope with a given normal fan."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cmp_to_key
from itertools import chain
from typing import NamedTuple

from catalog.geometry.fan import Cone, Fan
from catalog.geometry.linear import Vector, negative, vector_sum


class PolygonSize(NamedTuple):
    """Numbers of lattice points of a polygon, or their separate minima over all smooth k-gons."""

    points: int
    interior: int
    boundary: int


def polygon_minima(polygons: Iterable[tuple[int, PolygonSize]]) -> dict[int, PolygonSize]:
    """The minima for each number of vertices, from each polygon's number of vertices and size."""
    minima: dict[int, PolygonSize] = {}
    for k, size in polygons:
        minima[k] = PolygonSize(*map(min, size, minima.get(k, size)))
    return dict(sorted(minima.items()))


def passes_polygon_criterion(cones: Sequence[Cone], minima: Mapping[int, PolygonSize], limit: int) -> bool:
    """Whether the vertices, the edges of one facet and the insides of all facets fit (Lorenz, 3.3.1).

    A ray in k maximal cones is dual to a smooth k-gon. A fan that fails may have a blow-up that passes.
    """
    degrees = Counter(chain.from_iterable(cones)).values()
    if not all(map(minima.__contains__, degrees)):
        return False
    largest = max(degrees)
    return len(cones) + minima[largest].boundary - largest + sum(minima[k].interior for k in degrees) <= limit


def most_vertices(minima: Mapping[int, PolygonSize], limit: int) -> int:
    """A bound on the vertices of a smooth 3-polytope within the limit, from the minima of all polygons within it.

    With V > 8 vertices, its V/2 + 2 facets have 3V corners, so one is a k-gon with k > 4. That facet's interior
    points are no vertices.
    """
    fewest_interior = min((size.interior for k, size in minima.items() if k > 4), default=limit)
    return min(limit, max(8, limit - fewest_interior))


def room_for_a_thickened_edge(fan: Fan, limit: int) -> int:
    """The most points of a thickened edge. Only the ends of its d segments can be vertices, so the rest lie outside."""
    return limit - max(0, len(fan.cones) - 2 * fan.dimension)


def length_range(parameters: Sequence[int], limit: int) -> range:
    """The lengths l of an edge whose thickened edge fits: l + a >= 0, and d (l + 1) + sum(a) <= limit."""
    return range(max(1, -min(parameters)), (limit - sum(parameters)) // (len(parameters) + 1))


def largest_edge_parameter(dimension: int, limit: int) -> int:
    """A bound on every edge parameter of a fan, if it or any of its blow-ups has a polytope within the limit.

    The thickened edge has 2l + 2 + a points on the edge and one parallel segment, and d - 2 more at least.
    Every edge parameter lives on in a blow-up, and never falls.
    """
    return limit - dimension - 2


def least_polygon_points(edges: Sequence[Vector]) -> int:
    """A bound, by Pick's formula, on the points of a polygon whose edge vectors include multiples of these."""
    return (least_area(edges) + len(edges) + 1) // 2 + 1


def least_area(edges: Sequence[Vector]) -> int:
    """A bound on such a polygon's normalized area. Replacing its other edges by their sum cannot raise that."""
    closing = negative(vector_sum(edges))
    ordered = sorted([*edges, closing] if any(closing) else edges, key=cmp_to_key(_by_angle))
    x = y = twice_area = 0
    for dx, dy in ordered:
        twice_area += x * dy - y * dx
        x, y = x + dx, y + dy
    return twice_area


def _by_angle(u: Vector, v: Vector) -> int:
    return (u > (0, 0)) - (v > (0, 0)) or u[1] * v[0] - u[0] * v[1]
