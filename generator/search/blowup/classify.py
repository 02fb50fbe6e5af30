"""From families of fans to the smooth polytopes that have them as normal fans."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from catalog.geometry.ehrhart import sizes
from catalog.geometry.fan import Fan
from catalog.geometry.fan_normal_form import fan_normal_form
from catalog.geometry.normal_form import normal_form
from generator.search.blowup.criteria import (
    PolygonSize,
    largest_edge_parameter,
    least_polygon_points,
    length_range,
    most_vertices,
    passes_polygon_criterion,
    polygon_minima,
    room_for_a_thickened_edge,
)
from generator.search.blowup.minimal_fans import minimal_fans
from generator.search.blowup.parameter_fan import ParameterFan, evaluate
from generator.search.blowup.right_hand_sides import candidates, right_hand_sides
from generator.search.blowup.tree import blow_up_tree
from generator.store import records


def classify(
    roots: Iterable[ParameterFan],
    limit: int,
    *,
    blow_ups: bool = True,
    minima: Mapping[int, PolygonSize] | None = None,
    on_progress: Callable[[], None] = lambda: None,
    share: int = 0,
    n_shares: int = 1,
) -> list[bytes]:
    """The sorted records of the polytopes within a limit on the fans of some families and their blow-ups.

    `minima`, from all polygons within the limit, turns on the polygon criterion and the bound on the vertices.
    Both are for dimension 3.
    """
    found: set[bytes] = set()
    seen: set[Fan] = set()
    max_cones = limit if minima is None else most_vertices(minima, limit)
    for root in roots:
        tree = blow_up_tree(root, max_cones, lambda family: _is_viable(family, limit), share, n_shares)
        for family in tree if blow_ups else [root]:
            on_progress()
            if minima is None or passes_polygon_criterion(family.fan.cones, minima, limit):
                fans = {fan_normal_form(fan) for fan in _fans(family, limit)} - seen
                seen |= fans
                found.update(record for fan in fans for record in _polytopes(fan, limit))
    return sorted(found)


class Share(NamedTuple):
    """A unit of work: a share of the trees over all minimal fans. Dimension 3 needs all polygons within the limit."""

    dimension: int
    limit: int
    polygons: Sequence[bytes]
    number: int = 0
    n_shares: int = 1


def classify_share(share: Share) -> tuple[list[bytes], int]:
    """The records that the method of the thesis finds in a share, and how many fans it visits."""
    visits: list[None] = []
    found = classify(
        minimal_fans(share.dimension),
        share.limit,
        minima=minima_of(share.polygons) if share.dimension == 3 else None,
        on_progress=lambda: visits.append(None),
        share=share.number,
        n_shares=share.n_shares,
    )
    return found, len(visits)


def minima_of(polygons: Iterable[bytes]) -> dict[int, PolygonSize]:
    """The k-gon minima of some records of polygons."""
    sizes = []
    for record in polygons:
        polygon, points = records.decode(record, 2), records.n_lattice_points(record)
        boundary = sum(polygon.edge_lengths)
        sizes.append((len(polygon.vertices), PolygonSize(points, points - boundary, boundary)))
    return polygon_minima(sizes)


def _is_viable(family: ParameterFan, limit: int) -> bool:
    """Whether a fan of the family, or a blow-up of one, may have a polytope within the limit."""
    largest = largest_edge_parameter(family.fan.dimension, limit)
    if family.fan.dimension > 2 and max(max(w.parameters) for w in family.at(family.sample).walls) <= largest:
        return True  # One fan is tried first, since integers are much quicker than polynomials.
    for values in family.values(None, largest):
        if all(evaluate(a, values) <= largest for a in family.single_edge_parameters):
            if family.fan.dimension > 2:
                return True
            rays = family.at(values).rays
            if least_polygon_points(rays) <= limit:
                return True
    return False


def _fans(family: ParameterFan, limit: int) -> Iterator[Fan]:
    """The fans of a family in which every thickened edge can fit, and which have some `right_hand_sides`."""
    room = room_for_a_thickened_edge(family.fan, limit)
    for values in family.values(-room, largest_edge_parameter(family.fan.dimension, room)):
        if all(length_range([evaluate(a, values) for a in wall], room) for wall in family.edge_parameters):
            fan = family.at(values)
            if next(right_hand_sides(fan, limit), None):
                yield fan


def _polytopes(fan: Fan, limit: int) -> Iterator[bytes]:
    for polytope in candidates(fan, limit):
        n_points = sizes(polytope)[0]
        if n_points <= limit:
            yield records.encode(normal_form(polytope).polytope, n_points)
