"""Smooth polytopes that are one move away from a given one."""

from collections.abc import Iterator
from itertools import count

from catalog.geometry.fan import Cone
from catalog.geometry.hull import dual_rays
from catalog.geometry.lattice_points import lattice_points
from catalog.geometry.linear import Matrix, dot, independent_rows
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import smooth_polytope


def blow_ups(polytope: Polytope) -> Iterator[tuple[Cone, int, Polytope]]:
    """Each way to cut off a face and no other vertex: the face's facets, the depth, and what is left."""
    offsets = polytope.offsets
    for face in polytope.fan.centres():
        distances = [sum(row[facet] for facet in face) for row in polytope.heights]
        for depth in range(1, min(filter(None, distances))):
            offset = sum(offsets[facet] for facet in face) - depth
            yield face, depth, Polytope.from_fan(polytope.fan.blow_up(face), (*offsets, offset))


def blow_downs(polytope: Polytope) -> Iterator[Polytope]:
    """The smooth polytopes of which this one is a blow-up."""
    for ray, fan in polytope.fan.blow_downs():
        offsets = polytope.offsets[:ray] + polytope.offsets[ray + 1 :]
        if fan.is_ample(offsets):
            yield Polytope.from_fan(fan, offsets)


def shifts(polytope: Polytope, limit: int) -> Iterator[Polytope]:
    """For each facet and each way, the first smooth polytope that moving the facet reaches.

    The next one is a shift of that one. Moving outwards is given up past `limit` lattice points.
    """
    for position in range(len(polytope.facets)):
        for way in (-1, 1):
            offsets = list(polytope.offsets)
            offsets[position] += way
            if polytope.fan.is_ample(offsets):
                yield Polytope.from_fan(polytope.fan, offsets)
            else:
                yield from _first_smooth(polytope.facets, position, way, limit)


def cuts(polytope: Polytope) -> Iterator[Polytope]:
    """For each face, the first smooth polytope that cutting it off ever deeper reaches."""
    offsets = polytope.offsets
    for face in polytope.fan.centres():
        fan = polytope.fan.blow_up(face)
        touching = sum(offsets[facet] for facet in face)
        if fan.is_ample((*offsets, touching - 1)):
            yield Polytope.from_fan(fan, (*offsets, touching - 1))
        else:
            yield from _first_smooth((*polytope.facets, (touching, *fan.rays[-1])), len(offsets), -1, 0)


def _first_smooth(facets: Matrix, position: int, way: int, limit: int) -> Iterator[Polytope]:
    """Move one inequality step by step through changes of shape, until the polytope is smooth or gone."""
    size = len(facets[0])
    for distance in count(way, way):
        moved = (facets[position][0] + distance, *facets[position][1:])
        rows = (*facets[:position], moved, *facets[position + 1 :])
        corners = dual_rays(rows)  # homogeneous: (denominator, *numerators)
        if len(independent_rows(corners)) < size:
            return
        if all(corner[0] == 1 for corner in corners):
            result = smooth_polytope([corner[1:] for corner in corners])
            if isinstance(result, Polytope):
                yield result
                return
        if way > 0:
            box = tuple(tuple(x // corner[0] + up for x in corner[1:]) for corner in corners for up in (0, 1))
            if all(dot(moved, corner) for corner in corners) or len(lattice_points(box, rows)) > limit:
                return
