"""Smooth polygons by their outlines, found without the growth search.

Going round a smooth polygon, the primitive directions of three edges in a row satisfy u + w = a v for an integer a,
the *turn* of the middle edge. The turns fix the normal fan, and with the lengths of the edges they fix the polygon.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from math import gcd
from operator import itemgetter

from catalog.geometry.fan import Fan
from catalog.geometry.linear import Matrix, Vector, dot, step
from catalog.geometry.polytope import Polytope
from generator.search.blowup.right_hand_sides import right_hand_sides


def turns_of(directions: Sequence[Vector]) -> Vector | None:
    """The turns of edges in anticlockwise order, or None if a corner is not smooth.

    >>> turns_of([(1, 0), (-1, 1), (0, -1)]), turns_of([(1, 0), (-2, 1), (0, -1)])
    ((-1, -1, -1), None)
    """
    before, after = [directions[-1], *directions[:-1]], [*directions[1:], directions[0]]
    if any(x * w - y * v != 1 for (x, y), (v, w) in zip(before, directions)):
        return None
    return tuple([x * w - y * v for (x, y), (v, w) in zip(before, after)])


def directions_of(turns: Vector) -> Matrix:
    """The directions of the edges, from (1, 0) to (0, -1)."""
    found = [(0, -1), (1, 0)]
    for turn in turns[:-1]:
        found.append((turn * found[-1][0] - found[-2][0], turn * found[-1][1] - found[-2][1]))
    return tuple(found[1:])


def outline(points: Sequence[Vector]) -> tuple[Matrix, Vector]:
    """The directions and the lengths of the edges of the hull of sorted points, anticlockwise from the first.

    >>> outline([(0, 0), (0, 2), (2, 0)])
    (((1, 0), (-1, 1), (0, -1)), (2, 2, 2))
    """
    edges: list[Vector] = []
    for half in (points, points[::-1]):
        start = len(edges)
        for (a, b), (c, d) in pairwise(half):
            x, y = c - a, d - b
            while len(edges) > start and edges[-1][0] * y <= edges[-1][1] * x:
                u, v = edges.pop()
                x, y = x + u, y + v
            edges.append((x, y))
    lengths = tuple([gcd(x, y) for x, y in edges])
    return tuple([(x // n, y // n) for (x, y), n in zip(edges, lengths)]), lengths


def polygon(turns: Vector, lengths: Vector) -> Polytope:
    """The polygon of an outline, with a corner on the axes."""
    directions = directions_of(turns)
    edges = zip(lengths[:-1], directions)
    vertices: Matrix = tuple(accumulate(edges, lambda vertex, edge: step(vertex, *edge), initial=(0, 0)))
    return Polytope(vertices, tuple((x * v - y * u, -v, u) for (x, y), (u, v) in zip(vertices, directions)))


@lru_cache(maxsize=2**16)
def least_readings(turns: Vector) -> tuple[Vector, list[Callable[[Vector], Vector]]]:
    """The least way to read the turns, from any edge and either way round, and the reorderings that give it."""
    k = len(turns)
    orders = [itemgetter(*[(start + way * i) % k for i in range(k)]) for start in range(k) for way in (1, -1)]
    least = min(order(turns) for order in orders)
    return least, [order for order in orders if order(turns) == least]


def plane_fans(limit: int) -> dict[Vector, int]:
    """The least turns of every smooth polygon with at most `limit` lattice points, each with the fewest points.

    A polygon is placed with a corner on the axes, and its boundary is walked from the origin along the x-axis. `size`
    is twice the area that the walk has swept, plus its lattice length. From (x, y), the rest of the walk sweeps at
    least the triangle up to (0, 1), and takes two more steps. By Pick's theorem the whole size is 2(points - 1).

    >>> sorted(plane_fans(5).items())
    [((-1, -1, -1), 3), ((-1, 0, 1, 0), 5), ((0, 0, 0, 0), 4)]
    """
    found: dict[Vector, int] = {}
    most = 2 * limit - 2

    def walk(x: int, y: int, size: int, directions: list[Vector]) -> None:
        (s, t), (u, v) = directions[-2:]
        cost = x * v - y * u + 1
        while x + u >= 0 and size + cost <= most:
            x, y, size = x + u, y + v, size + cost
            if x == 0 and u == -1 and size + y <= most:
                turns, _ = least_readings(turns_of([*directions[1:], (0, -1)]) or ())
                found[turns] = min(found.get(turns, limit), (size + y) // 2 + 1)
            elif x > 0 and size + x + 2 <= most and y == 0:
                for turn in range(-x, most):  # Along the x-axis, the turn does not change the next step's cost.
                    walk(x, y, size, [*directions, (turn, 1)])
            elif x > 0 and size + x + 2 <= most:
                before, height = x * t - y * s, cost - 1
                for turn in range(before // height + 1, (before + most - size) // height + 1):
                    walk(x, y, size, [*directions, (turn * u - s, turn * v - t)])

    walk(0, 0, 0, [(0, -1), (1, 0)])
    return found


def polygons_on(fan: tuple[Vector, int]) -> dict[int, list[Vector]]:
    """Given turns and a limit, the edge lengths of every polygon with them, by its number of lattice points.

    >>> polygons_on(((0, 0, 0, 0), 6))
    {4: [(1, 1, 1, 1)], 6: [(1, 2, 1, 2), (2, 1, 2, 1)]}
    """
    turns, limit = fan
    k, found = len(turns), dict[int, list[Vector]]()
    cones = tuple(sorted(tuple(sorted((i, (i + 1) % k))) for i in range(k)))
    for c in right_hand_sides(Fan(tuple((-y, x) for x, y in directions_of(turns)), cones), limit):
        lengths = tuple([c[i - 1] + c[(i + 1) % k] - turns[i] * c[i] for i in range(k)])
        if (n_points := (dot(c, lengths) + sum(lengths)) // 2 + 1) <= limit:
            found.setdefault(n_points, []).append(lengths)
    return {n: sorted(found[n]) for n in sorted(found)}
