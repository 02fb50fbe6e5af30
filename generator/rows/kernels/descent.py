"""The entry into the kernels that take a fan apart for its name."""

from catalog.runtime.kernel import Row, Table, kernel
from generator.kernels.arithmetic import compare
from generator.rows.kernels.relations import blow_down, list_blow_downs
from generator.rows.kernels.splitting import PARTS, SIZES, put_splittings
from generator.rows.kernels.state import MAX_DEAD_ENDS, Descent


def descend(states: list[Descent], fan: Row, n_skipped: int, out: Table) -> tuple[int, int, int]:
    """Put the splittings of a stop, and return a fault, whether the fan is minimal, and how many blow-downs led there.

    The fan is blown down depth first, the last blow-down first. The search stops if the fan itself splits, and at each
    fan with blow-downs that split. It passes over `n_skipped` stops. If there is no further one, nothing is put.
    """
    s = states[0]
    _read_fan(s, fan)
    list_blow_downs(s, 0)
    is_minimal = int(s.n_downs[0] == 0)
    out[SIZES][0], out[PARTS][0], steps = 0, 0, 0
    n_stops, level, is_new = int(put_splittings(s, 0, out)), 0, True
    while n_stops <= n_skipped and level >= 0:
        out[SIZES][0], out[PARTS][0], steps = 0, 0, level + 1
        if is_new:
            splits = False
            for number in range(s.n_downs[level]):
                blow_down(s, level, number)
                splits |= put_splittings(s, level + 1, out)
            n_stops += splits
            is_new = False
        elif s.n_downs[level] == 0:
            _note_dead_end(s, level)
            level -= 1
        else:
            s.n_downs[level] -= 1
            blow_down(s, level, s.n_downs[level])
            if not _is_dead_end(s, level + 1):
                level, is_new = level + 1, True
                list_blow_downs(s, level)
    return s.fault, is_minimal, steps


@kernel
def _read_fan(s: Descent, fan: Row) -> None:
    s.dimension, s.n_rays, s.n_dead = fan[0], fan[1], 0
    for ray in range(s.n_rays):
        for k in range(s.dimension):
            s.ray[ray][k] = fan[2 + ray * s.dimension + k]
    start = 2 + s.n_rays * s.dimension
    s.rays[0], s.n_cones[0] = (1 << s.n_rays) - 1, len(fan) - start
    for c in range(s.n_cones[0]):
        s.cone[0][c] = fan[start + c]


@kernel
def _note_dead_end(s: Descent, level: int) -> None:
    if s.n_dead < MAX_DEAD_ENDS:
        s.dead_rays[s.n_dead] = s.rays[level]
        for c in range(s.n_cones[level]):
            s.dead_cone[s.n_dead][c] = s.cone[level][c]
        s.n_dead += 1


@kernel
def _is_dead_end(s: Descent, level: int) -> bool:
    """A complete fan that has all the cones of another is that fan."""
    for i in range(s.n_dead):
        if s.dead_rays[i] == s.rays[level] and compare(s.dead_cone[i], s.cone[level], s.n_cones[level]) == 0:
            return True
    return False
