"""The lattice points of the polytope B(F, N) of right-hand sides (Lorenz, 2.2.2)."""

from collections.abc import Iterator
from itertools import count

from catalog.geometry.fan import Fan, edge_length
from catalog.geometry.linear import Vector
from catalog.geometry.polytope import Polytope
from generator.search.blowup.criteria import length_range
from generator.search.blowup.point_bounds import PointBound


def right_hand_sides(fan: Fan, limit: int) -> Iterator[Vector]:
    """Offsets that include those of all polytopes with this normal fan and at most `limit` lattice points.

    They are zero on the first maximal cone, no edge is shorter than its `length_range` allows, and the lengths
    pass the `PointBound`. Each further offset rises until the edges that grow with it are too long.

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
        ray, slopes = plan[depth]
        offsets[ray] = 0
        lines = [(wall, edge_length(fan.walls[wall], offsets), slope) for wall, slope in slopes]
        low = max([-((at_zero - allowed[wall].start) // slope) for wall, at_zero, slope in lines if slope > 0])
        for offset in count(low):
            offsets[ray], lengths, rising = offset, list(known), list(known)
            for wall, at_zero, slope in lines:
                lengths[wall] = at_zero + slope * offset
                if lengths[wall] < allowed[wall].start:  # This length does not rise, so it stays too short.
                    return
                if slope >= 0:
                    rising[wall] = lengths[wall]
            if bound.fits(lengths):
                yield from extend(depth + 1, lengths)
            elif rising == lengths or not bound.fits(rising):
                return

    yield from extend(0, [lengths.start for lengths in allowed])


def candidates(fan: Fan, limit: int) -> Iterator[Polytope]:
    """The polytopes of the `right_hand_sides`. Some may be past the limit, or equivalent."""
    return (Polytope.from_fan(fan, offsets) for offsets in right_hand_sides(fan, limit))


def _plan(fan: Fan) -> list[tuple[int, list[tuple[int, int]]]]:
    """The rays off the first cone. Each has the walls that it completes, and how fast their edges grow with its offset.

    One of those edges must grow. The ray that completes the most walls comes next, since each may end a branch.
    """
    rates = [{**{ray: -a for ray, a in zip(w.rays, w.parameters)}, **dict.fromkeys(w.opposite, 1)} for w in fan.walls]
    known, plan = set(fan.cones[0]), []
    while len(known) < len(fan.rays):
        completes: dict[int, list[tuple[int, int]]] = {}
        for position, rate in enumerate(rates):
            if len(unknown := [ray for ray in rate if rate[ray] and ray not in known]) == 1:
                completes.setdefault(unknown[0], []).append((position, rate[unknown[0]]))
        bounded = (step for step in completes.items() if any(slope > 0 for _, slope in step[1]))
        plan.append(max(bounded, key=lambda step: len(step[1])))
        known.add(plan[-1][0])
    return plan
