"""The lattice points of the polytope B(F, N) of right-hand sides (Lorenz, 2.2.2)."""

from collections.abc import Iterator, Sequence

from catalog.geometry.fan import Fan, Wall, edge_length
from catalog.geometry.linear import Vector
from generator.blowup.criteria import least_polygon_points, length_range


def right_hand_sides(fan: Fan, limit: int) -> Iterator[Vector]:
    """Offsets that include those of all polytopes with this normal fan and at most `limit` lattice points.

    They are zero on the first maximal cone, every edge length lies in its `length_range`, and the edges
    hold at most `limit` points. Each further offset runs through the lengths of one edge.

    >>> list(right_hand_sides(Fan(((1, 0), (0, 1), (-1, -1)), ((0, 1), (0, 2), (1, 2))), 6))
    [(0, 0, 1), (0, 0, 2)]
    """
    allowed = {wall: length_range(wall.parameters, limit) for wall in fan.walls}
    if not all(allowed.values()):
        return
    plan = _plan(fan)
    offsets = [0] * len(fan.rays)

    def extend(depth: int, lengths: dict[Wall, int]) -> Iterator[Vector]:
        if not _fits(fan, lengths, limit):
            return
        if depth == len(plan):
            yield tuple(offsets)
            return
        ray, walls = plan[depth]
        for length in allowed[walls[0]]:
            if not _fits(fan, lengths | {walls[0]: length}, limit):
                break
            offsets[ray] = 0
            offsets[ray] = length - edge_length(walls[0], offsets)
            found = {wall: edge_length(wall, offsets) for wall in walls}
            if all(value in allowed[wall] for wall, value in found.items()):
                yield from extend(depth + 1, lengths | found)

    yield from extend(0, {wall: lengths.start for wall, lengths in allowed.items()})


def _plan(fan: Fan) -> list[tuple[int, Sequence[Wall]]]:
    """The rays off the first cone, each with the walls that it completes, the first of which it is opposite."""
    known, waiting = set(fan.cones[0]), list(fan.walls)
    plan: list[tuple[int, Sequence[Wall]]] = []
    while waiting:
        first = next(w for w in waiting if known.issuperset(w.rays) and not known.isdisjoint(w.opposite))
        (ray,) = set(first.opposite) - known
        known.add(ray)
        completed = [w for w in waiting if known.issuperset(w.rays + w.opposite)]
        plan.append((ray, [first, *completed]))
        waiting = [w for w in waiting if w not in completed]
    return plan


def _fits(fan: Fan, lengths: dict[Wall, int], limit: int) -> bool:
    """Whether a polytope with edges at least this long can be within the limit; it grows with each length."""
    if len(fan.cones) + sum(lengths.values()) - len(lengths) > limit:
        return False
    if fan.dimension > 2:
        return True
    edges = [tuple(length * x for x in fan.rays[wall.rays[0]]) for wall, length in lengths.items()]
    return least_polygon_points(edges, sum(lengths.values())) <= limit
