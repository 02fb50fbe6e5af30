"""The ordered tree of equivariant blow-ups (Lorenz, 3.2.1 and 3.3.1)."""

from collections.abc import Callable, Iterator

from catalog.geometry.fan import Cone
from generator.search.blowup.parameter_fan import ParameterFan


def blow_up_tree(
    root: ParameterFan, max_cones: int, is_viable: Callable[[ParameterFan], bool] = lambda _: True
) -> Iterator[ParameterFan]:
    """The root and its iterated blow-ups with at most `max_cones` maximal cones.

    Two blow-ups commute when no maximal cone contains both centres, so only one of their orders is walked:
    a centre that has had its turn sleeps until a blow-up touches its star. An inner node that is not viable
    is left out with its subtree, so `is_viable` must never turn true again after a blow-up.
    """

    def walk(family: ParameterFan, asleep: set[Cone]) -> Iterator[ParameterFan]:
        cones = family.fan.cones
        is_leaf = len(cones) + family.fan.dimension - 1 > max_cones
        if not (is_leaf or is_viable(family)):
            return
        yield family
        if is_leaf:
            return
        stars = {c: {cone for cone in cones if set(c).issubset(cone)} for c in family.fan.centres()}
        for centre, star in stars.items():
            if centre not in asleep and len(cones) + (len(centre) - 1) * len(star) <= max_cones:
                yield from walk(family.blow_up(centre), {c for c in asleep if star.isdisjoint(stars[c])})
                asleep.add(centre)

    if len(root.fan.cones) <= max_cones:
        yield from walk(root, set())
