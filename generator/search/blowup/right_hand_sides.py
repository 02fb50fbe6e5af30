"""The lattice points of the polytope B(F, N) of right-hand sides (Lorenz, 2.2.2)."""

from collections.abc import Iterator

from catalog.geometry.fan import Fan, edge_length
from catalog.geometry.linear import Vector
from catalog.geometry.polytope import Polytope
from generator.search.blowup.criteria import length_range
from generator.search.blowup.point_bounds import PointBound


def right_hand_sides(fan: Fan, limit: int) -> Iterator[Vector]:
    """Offsets that include those of all polytopes with this normal fan and at most `limit` lattice points.

    They are zero on the first maximal cone, every edge length lies in its `length_range`, and the lengths
    pass the `PointBound`. Each further offset runs through the lengths of one edge.

    >>> list(right_hand_sides(Fan(((1, 0), (0, 1), (-1, -1)), ((0, 1), (0, 2), (1, 2))), 6))
    [(0, 0, 1), (0, 0, 2)]
    """
    allowed = [length_range(wall.parameters, limit) for wall in fan.walls]
    if not all(allowed):
        return
    plan, bound = _plan(fan), PointBound(fan, limit)
    offsets = [0] * len(fan.rays)

    def extend(depth: int, known: list[int]) -> Iterator[Vector]:
        if depth == len(plan):
            yield tuple(offsets)
            return
        ray, (first, *others) = plan[depth]
        offsets[ray] = 0
        start, alone = edge_length(fan.walls[first], offsets), list(known)
        for length in allowed[first]:
            alone[first] = length
            if not bound.fits(alone):
                break
            offsets[ray], lengths = length - start, list(alone)
            for wall in others:
                lengths[wall] = edge_length(fan.walls[wall], offsets)
            if all(lengths[wall] in allowed[wall] for wall in others) and bound.fits(lengths):
                yield from extend(depth + 1, lengths)

    yield from extend(0, [lengths.start for lengths in allowed])


def candidates(fan: Fan, limit: int) -> Iterator[Polytope]:
    """The polytopes of the `right_hand_sides`. Some may be past the limit, or equivalent."""
    return (Polytope.from_fan(fan, offsets) for offsets in right_hand_sides(fan, limit))


def _plan(fan: Fan) -> list[tuple[int, list[int]]]:
    """The rays off the first cone, each with the positions of the walls that it completes. It is opposite the first."""
    known, waiting = set(fan.cones[0]), dict(enumerate(fan.walls))
    plan = []
    while waiting:
        first = next(i for i, w in waiting.items() if known.issuperset(w.rays) and not known.isdisjoint(w.opposite))
        (ray,) = set(waiting.pop(first).opposite) - known
        known.add(ray)
        completed = [i for i, w in waiting.items() if known.issuperset(w.rays + w.opposite)]
        plan.append((ray, [first, *completed]))
        waiting = {i: w for i, w in waiting.items() if i not in completed}
    return plan
