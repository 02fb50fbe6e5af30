"""From heights to the graph of the lightest pairs, and how far that is from a quadratic triangulation."""

from catalog.runtime.kernel import bit_count, kernel, lowest_bit
from catalog.triangulation.kernels.state import N_SLOTS, POINT_BITS, WORD_BITS, Search

NO_GRAPH = 2**30
"""The excess of heights for which some point does not lie below all segments through it."""
_POINT_MASK = 2**POINT_BITS - 1
_HEAVIEST = 2**62
_PROBE_STEP = 40_503
_MOST_TRIPLES = N_SLOTS // 2


@kernel
def list_sums(s: Search) -> None:
    """Number the sums of two points."""
    s.code_range = 1
    for p in range(s.n_points):
        s.code[p] = 0
    for k in range(s.dimension - 1, -1, -1):
        highest = 0
        for p in range(s.n_points):
            s.code[p] += s.code_range * s.point[p][k]
            highest = max(highest, s.point[p][k])
        s.code_range *= 3 * highest + 1
    s.epoch += 1
    n_sums, pair = 0, 0
    for p in range(s.n_points):
        for q in range(p, s.n_points):
            number = _remember(s, s.code[p] + s.code[q], n_sums)
            s.pair_sum[pair] = number
            n_sums += number == n_sums
            pair += 1
    s.n_sums, s.n_words = n_sums, (s.n_points - 1) // WORD_BITS + 1


@kernel
def _remember(s: Search, code: int, value: int) -> int:
    """The value that the table has for a code. If it has none, it takes this one."""
    slot = code & (N_SLOTS - 1)
    while s.slot_epoch[slot] == s.epoch:
        if s.slot_code[slot] == code:
            return s.slot_value[slot]
        slot = (slot + _PROBE_STEP) & (N_SLOTS - 1)
    s.slot_epoch[slot], s.slot_code[slot], s.slot_value[slot] = s.epoch, code, value
    return value


@kernel
def excess(s: Search) -> int:
    """Build the graph, and count the cubic monomials with no non-edge beyond the lattice points of 3P.

    A quadratic triangulation has none. Ties are broken by the order of the points here.
    """
    _find_lightest(s)
    for p in range(s.n_points):
        for word in range(s.n_words):
            s.adjacent[p][word] = 0
    n_edges = 0
    for z in range(s.n_sums):
        p, q = _ends(s.lightest[z])
        if p != q:
            n_edges += 1
            s.adjacent[p][q // WORD_BITS] |= 1 << (q % WORD_BITS)
            s.adjacent[q][p // WORD_BITS] |= 1 << (p % WORD_BITS)
    if n_edges + s.n_points != s.n_sums:
        return NO_GRAPH
    corners = 0
    for z in range(s.n_sums):
        p, q = _ends(s.lightest[z])
        if p != q:
            for word in range(s.n_words):
                corners += bit_count(s.adjacent[p][word] & s.adjacent[q][word])
    return abs(s.n_points + 2 * n_edges + corners // 3 - s.n_triple_points)


@kernel
def _ends(key: int) -> tuple[int, int]:
    return (key >> POINT_BITS) & _POINT_MASK, key & _POINT_MASK


@kernel
def _find_lightest(s: Search) -> None:
    n_points = s.n_points
    for z in range(s.n_sums):
        s.lightest[z] = _HEAVIEST
    pair = 0
    for p in range(n_points):
        start = (s.height[p] << 2 * POINT_BITS) + (p << POINT_BITS)
        for q in range(p, n_points):
            z = s.pair_sum[pair + q - p]
            s.lightest[z] = min(s.lightest[z], start + (s.height[q] << 2 * POINT_BITS) + q)
        pair += n_points - p


@kernel
def has_tie(s: Search) -> bool:
    """Whether some sum has two lightest pairs."""
    n_lightest, pair = 0, 0
    for p in range(s.n_points):
        for q in range(p, s.n_points):
            n_lightest += s.height[p] + s.height[q] == s.lightest[s.pair_sum[pair]] >> 2 * POINT_BITS
            pair += 1
    return n_lightest > s.n_sums


@kernel
def find_suspects(s: Search) -> None:
    """List points of the triangles that share their sum with another cubic monomial of the graph."""
    s.epoch += 1
    s.n_suspects = 0
    for z in range(min(s.n_sums, _MOST_TRIPLES // 4)):
        p, q = _ends(s.lightest[z])
        _remember(s, 2 * s.code[p] + s.code[q], -1)
        _remember(s, s.code[p] + 2 * s.code[q], -1)
    n_triangles = 0
    for z in range(s.n_sums):
        p, q = _ends(s.lightest[z])
        for word in range(q // WORD_BITS, s.n_words if p != q else 0):
            bits = s.adjacent[p][word] & s.adjacent[q][word]
            while bits != 0 and n_triangles < _MOST_TRIPLES:
                r = word * WORD_BITS + lowest_bit(bits)
                bits &= bits - 1
                if r > q:
                    n_triangles += 1
                    triangle = (p << 2 * POINT_BITS) + (q << POINT_BITS) + r
                    first = _remember(s, s.code[p] + s.code[q] + s.code[r], triangle)
                    if first != triangle:
                        _suspect(s, triangle)
                        _suspect(s, first)


@kernel
def _suspect(s: Search, triangle: int) -> None:
    if triangle >= 0 and s.n_suspects + 3 <= len(s.suspect):
        for k in range(3):
            s.suspect[s.n_suspects + k] = (triangle >> k * POINT_BITS) & _POINT_MASK
        s.n_suspects += 3
