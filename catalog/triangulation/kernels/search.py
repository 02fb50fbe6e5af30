"""The search for heights: random forms, and walks from the best of them.

It decides nothing by failing. Its constants are tuned for speed and for short certificates, and they fix every
stored certificate, so they must not change.
"""

from catalog.runtime.kernel import kernel
from catalog.triangulation.kernels.cliques import cliques_triangulate
from catalog.triangulation.kernels.graph import NO_GRAPH, excess, find_suspects, has_tie, list_sums
from catalog.triangulation.kernels.heights import change, draw, draw_form, draw_size, draw_slope, evaluate_form, seed
from catalog.triangulation.kernels.state import Search

_SMALL_FORMS, _SMALL_BITS, _FORM_BITS = 2, 4, 10
_FORMS_IN_A_ROUND = 24
_STEPS, _LONGEST_WALK = 200, 1600
_ODDS_UPHILL = 20
FOUND = -1


@kernel
def find_heights(s: Search, most_tries: int) -> bool:
    """Look for heights that induce a quadratic triangulation. A round that has begun is finished."""
    list_sums(s)
    seed(s)
    s.n_tries, rounds = 0, 0
    while s.n_tries < most_tries:
        n_steps = min(_STEPS * (1 + rounds // 8), _LONGEST_WALK)
        if _try_forms(s) or walk(s, n_steps, rounds >= 2, _SMALL_BITS, _FORM_BITS):
            return True
        rounds += 1
    return False


@kernel
def try_heights(s: Search) -> int:
    """The excess of the heights, or FOUND if they pass the exact check."""
    s.n_tries += 1
    distance = excess(s)
    return FOUND if distance == 0 and not has_tie(s) and cliques_triangulate(s) else distance


@kernel
def _try_forms(s: Search) -> bool:
    """Try random forms, small ones first. If none succeeds, the best becomes the form."""
    least = NO_GRAPH + 1
    for _ in range(_FORMS_IN_A_ROUND):
        draw_form(s, _SMALL_BITS if s.n_tries < _SMALL_FORMS else _FORM_BITS)
        distance = try_heights(s)
        if distance == FOUND:
            return True
        if distance < least:
            least = distance
            for i in range(s.dimension):
                for j in range(i, s.dimension):
                    s.best_form[i][j] = s.form[i][j]
    for i in range(s.dimension):
        for j in range(i, s.dimension):
            s.form[i][j] = s.best_form[i][j]
    evaluate_form(s)
    return False


@kernel
def walk(s: Search, n_steps: int, wide: bool, least_bits: int, most_bits: int) -> bool:
    """Change the heights near faults, by Metropolis's rule. Only a wide walk corrects many points at once."""
    current = excess(s)
    find_suspects(s)
    for number in range(n_steps):
        kind = draw(s, 4 if wide and 2 * number >= n_steps else 2)
        centre = s.suspect[draw(s, s.n_suspects)] if s.n_suspects > 0 else draw(s, s.n_points)
        times = draw_size(s, least_bits, most_bits)
        times *= 2 * draw(s, 2) - 1
        draw_slope(s)
        change(s, kind, centre, times)
        distance = try_heights(s)
        if distance == FOUND:
            return True
        if distance == NO_GRAPH or not _climbs(s, distance - current):
            change(s, kind, centre, -times)
        elif distance != current or draw(s, 4) == 0:
            current = distance
            find_suspects(s)
    return False


@kernel
def _climbs(s: Search, rise: int) -> bool:
    while rise > 0 and draw(s, _ODDS_UPHILL) == 0:
        rise -= 1
    return rise <= 0
