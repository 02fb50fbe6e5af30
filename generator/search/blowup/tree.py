"""The ordered tree of equivariant blow-ups (Lorenz, 3.2.1 and 3.3.1)."""

from collections.abc import Callable, Iterator
from itertools import cycle

from catalog.geometry.fan import Cone
from generator.search.blowup.parameter_fan import ParameterFan


def blow_up_tree(
    root: ParameterFan,
    max_cones: int,
    is_viable: Callable[[ParameterFan], bool] = lambda _: True,
    share: int = 0,
    n_shares: int = 1,
) -> Iterator[ParameterFan]:
    """The root and its iterated blow-ups with at most `max_cones` maximal cones.

    Two blow-ups commute when no maximal cone contains both centres, so only one of their orders is walked:
    a centre that has had its turn sleeps until a blow-up touches its star. An inner node that is not viable
    is left out with its subtree, so `is_viable` must never turn true again after a blow-up.

    The subtrees at depth 2 are dealt out in turn to `n_shares` shares, and so are the nodes above them.
    """
    turns, upper_turns = cycle(range(n_shares)), cycle(range(n_shares))

    def walk(family: ParameterFan, asleep: set[Cone], depth: int) -> Iterator[ParameterFan]:
        cones = family.fan.cones
        is_leaf = len(cones) + family.fan.dimension - 1 > max_cones
        if not (is_leaf or is_viable(family)):
            return
        if depth >= 2 or next(upper_turns) == share:
            yield family
        if is_leaf:
            return
        around = [{cone for cone in cones if ray in cone} for ray in range(len(family.fan.rays))]
        stars = {c: set.intersection(*[around[ray] for ray in c]) for c in family.fan.centres()}
        for centre, star in stars.items():
            if centre not in asleep and len(cones) + (len(centre) - 1) * len(star) <= max_cones:
                if depth != 1 or next(turns) == share:
                    yield from walk(family.blow_up(centre), {c for c in asleep if star.isdisjoint(stars[c])}, depth + 1)
                asleep.add(centre)

    if len(root.fan.cones) <= max_cones:
        yield from walk(root, set(), 0)
