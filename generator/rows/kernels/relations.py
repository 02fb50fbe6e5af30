"""Fibres and blow-downs: sets of rays of which the cones lack exactly one."""

from catalog.runtime.kernel import bit_count, kernel, lowest_bit
from generator.kernels.arithmetic import insert
from generator.rows.kernels.state import Descent

NO_RAY = -1


@kernel
def find_relations(s: Descent, level: int, ray: int) -> None:
    """List, by their first rays, the sets that add up to a ray, and of which each cone at that ray lacks exactly one.

    For NO_RAY the sum is zero and all cones count: these are the fibres of projective bundles. A set that has x
    outside a cone consists of x and of those rays of the cone that x can replace. So one cone shows all the sets,
    and they are disjoint.
    """
    star = 0 if ray == NO_RAY else 1 << ray
    first = 0
    while s.cone[level][first] & star != star:
        first += 1
    cone, done = s.cone[level][first], 0
    s.n_relations = 0
    for c in range(s.n_cones[level]):
        outside = s.cone[level][c] & ~cone
        if bit_count(outside) == 1 and outside & done == 0:
            done |= outside
            members = outside
            for other in range(c, s.n_cones[level]):
                if s.cone[level][other] & ~cone == outside:
                    members |= cone & ~s.cone[level][other]
            if members & star == 0 and _adds_up(s, members, ray) and _lacks_one(s, level, members, star):
                insert(s.relation, s.n_relations, members & -members)
                s.relation_of[lowest_bit(members)] = members
                s.n_relations += 1
    for i in range(s.n_relations):
        s.relation[i] = s.relation_of[lowest_bit(s.relation[i])]


@kernel
def _adds_up(s: Descent, members: int, ray: int) -> bool:
    for k in range(s.dimension):
        total, rest = 0, members
        while rest != 0:
            total += s.ray[lowest_bit(rest)][k]
            rest &= rest - 1
        if total != (0 if ray == NO_RAY else s.ray[ray][k]):
            return False
    return True


@kernel
def _lacks_one(s: Descent, level: int, members: int, star: int) -> bool:
    for c in range(s.n_cones[level]):
        if s.cone[level][c] & star == star and bit_count(members & ~s.cone[level][c]) != 1:
            return False
    return True


@kernel
def list_blow_downs(s: Descent, level: int) -> None:
    """List a level's blow-downs, by ray and then by centre."""
    count = 0
    for ray in range(s.n_rays):
        if (s.rays[level] >> ray) & 1:
            find_relations(s, level, ray)
            for i in range(s.n_relations):
                s.down_ray[level][count], s.down_centre[level][count] = ray, s.relation[i]
                count += 1
    s.n_downs[level] = count


@kernel
def blow_down(s: Descent, level: int, number: int) -> None:
    """Make the next level the result of a listed blow-down. Its cones are sorted."""
    star, centre = 1 << s.down_ray[level][number], s.down_centre[level][number]
    count = 0
    for c in range(s.n_cones[level]):
        cone = s.cone[level][c]
        if cone & star == 0 or cone & centre & -centre == 0:
            insert(s.cone[level + 1], count, cone if cone & star == 0 else (cone | centre) & ~star)
            count += 1
    s.rays[level + 1], s.n_cones[level + 1] = s.rays[level] & ~star, count
