"""The usual name of the toric variety of a fan, in plain text."""

from functools import lru_cache
from itertools import combinations

from catalog.geometry.fan import Cone, Fan
from catalog.geometry.linear import Matrix, Vector, apply, negative, vector_sum


def variety_name(fan: Fan) -> str | None:
    """A name built from projective spaces by products, projective bundles and blow-ups, or None.

    Bl_k(X) is X after k blow-ups along torus-invariant centres; many varieties share such a name.

    >>> variety_name(Fan(((1, 0), (0, 1), (-1, 2), (0, -1)), ((0, 1), (1, 2), (2, 3), (0, 3))))
    'F_2'
    """
    return _cached_name(fan.rays, fan.cones)


@lru_cache(maxsize=10_000)
def _cached_name(rays: Matrix, cones: tuple[Cone, ...]) -> str | None:
    fan = Fan(rays, cones)  # As a key, a fan would keep its frames and walls alive.
    return _direct_name(fan) or (_surface_name(fan) if fan.dimension == 2 else _blow_up_name(fan))


def _direct_name(fan: Fan) -> str | None:
    if fan.picard_rank == 1:
        return f"P^{fan.dimension}"
    if fan.dimension == 2 and fan.picard_rank > 2:
        return None
    return _product_name(fan) or _bundle_name(fan)


def _coordinates(fan: Fan) -> list[Vector]:
    """The rays in the basis of the first cone."""
    return [apply(fan.frames[0], ray) for ray in fan.rays]


def _projection(fan: Fan, kept: list[int]) -> Fan:
    """The image of the rays `kept` in those axes of the first cone that are among them."""
    axes = [k for k, ray in enumerate(fan.cones[0]) if ray in kept]
    coordinates = _coordinates(fan)
    cones = {tuple(kept.index(ray) for ray in cone if ray in kept) for cone in fan.cones}
    return Fan(tuple(tuple(coordinates[ray][k] for k in axes) for ray in kept), tuple(sorted(cones)))


def _product_name(fan: Fan) -> str | None:
    """A complete fan whose rays lie in complementary coordinate subspaces is the product of its parts."""
    supports = [{k for k, x in enumerate(ray) if x} for ray in _coordinates(fan)]
    blocks: list[set[int]] = []
    for support in supports:
        linked = support.union(*(block for block in blocks if block & support))
        blocks = [*(block for block in blocks if not block & support), linked]
    if len(blocks) == 1:
        return None
    factors = [_projection(fan, [i for i, axes in enumerate(supports) if axes <= block]) for block in blocks]
    named = sorted((factor.dimension, variety_name(factor) or "") for factor in factors)
    return " x ".join(_grouped(name) for _, name in named) if all(name for _, name in named) else None


def _grouped(name: str) -> str:
    return f"({name})" if " " in name and not name.startswith("Bl_") else name


def _fibres(fan: Fan) -> list[Cone]:
    """The sets of rays that span the fibre of a projective bundle: they add up to zero, and each maximal
    cone lacks exactly one of them."""
    relations = {
        tuple(sorted((*wall.opposite, *(ray for ray, a in zip(wall.rays, wall.parameters) if a))))
        for wall in fan.walls
        if all(a in (0, -1) for a in wall.parameters)
    }
    return [rays for rays in sorted(relations) if all(len(set(rays) - set(c)) == 1 for c in fan.cones)]


def _bundle_name(fan: Fan) -> str | None:
    for fibre in _fibres(fan):
        others = [ray for ray in range(len(fan.rays)) if ray not in fibre]
        base = _projection(fan, others)
        if base.picard_rank == 1:
            total = apply(fan.frames[0], vector_sum(fan.rays[ray] for ray in others))
            twists = sorted([0, *(a for a, ray in zip(total, fan.cones[0]) if ray in fibre)])
            return _split_bundle_name([a - twists[0] for a in twists], base.dimension)
        if name := variety_name(base):
            return f"P^{len(fibre) - 1}-bundle over {_grouped(name)}"
    return None


def _split_bundle_name(twists: list[int], base_dimension: int) -> str:
    if len(twists) == 2 and base_dimension == 1:
        return f"F_{twists[1]}"
    summands = [f"O({twist})" if twist else "O" for twist in twists]
    return f"P({' + '.join(summands)}) over P^{base_dimension}"


def _surface_name(fan: Fan) -> str:
    """A surface is a blow-up of every smooth complete fan that its rays contain. Name the simplest."""
    rays = set(fan.rays)
    if any(abs(_cross(u, v)) == 1 and negative(vector_sum((u, v))) in rays for u, v in combinations(rays, 2)):
        return f"Bl_{len(rays) - 3}(P^2)"
    twist = min(
        max(map(abs, vector_sum((u, v)))) // max(map(abs, axis))
        for axis in rays
        if negative(axis) in rays
        for u in rays
        if _cross(axis, u) == 1
        for v in rays
        if _cross(axis, v) == -1
    )
    return f"Bl_{len(rays) - 4}({f'F_{twist}' if twist else 'P^1 x P^1'})"


def _cross(u: Vector, v: Vector) -> int:
    return u[0] * v[1] - u[1] * v[0]


def _blow_up_name(fan: Fan) -> str | None:
    """Blow down, depth first, until a step leads to a direct name; of several, take the shortest."""
    seen, pending = {fan}, [(1, fan)]
    while pending:
        steps, larger = pending.pop()
        smaller = [each for _, each in larger.blow_downs() if each not in seen]
        if names := list(filter(None, map(_direct_name, smaller))):
            return f"Bl_{steps}({min(names, key=len)})"
        seen.update(smaller)
        pending += [(steps + 1, each) for each in smaller]
    return None
