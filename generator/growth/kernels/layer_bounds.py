"""Lower bounds on the lattice points of a layer of which only a part is known.

For a polygon the tally is the part of 2 * area + perimeter that the known edges give; in any other
dimension it is the number of lattice points on the known edges.
"""

from catalog.kernel import kernel
from generator.compiled.kernels.rows import compare, dot
from generator.growth.kernels.state import State


@kernel
def layer_length(s: State, v: int, axis: int) -> int:
    """The length of the layer's edge over a base edge whose two tips are known."""
    return dot(s, s.facet[s.vertex_facet[v][axis]], s.tip[s.neighbour[v][axis]])


@kernel
def _uses_pick(s: State) -> bool:
    return s.dimension == 3 and s.optional_rules != 0


@kernel
def first_tally(s: State) -> int:
    """The tally of the tip over the origin alone."""
    return 0 if _uses_pick(s) else 1


@kernel
def _pick_weight(s: State, v: int, axis: int) -> int:
    """What a unit of this edge adds to 2 * area + perimeter, with the layer cut into triangles at tip 0."""
    return dot(s, s.facet[s.vertex_facet[v][1 - axis]], s.tip[0]) + 1


@kernel
def _pick_room(s: State, level: int) -> int:
    """What this level may add to the tally: by Pick's formula, 2 * area + perimeter = 2 * points - 2."""
    return 2 * (s.limit - s.base_points) - 2 - s.tally[level] - s.least_after[level]


@kernel
def longest_length(s: State, level: int, shortest: int) -> int:
    """The greatest length over the anchor edge that can keep the layer within the limit.

    Past `shortest`, the edge ends beyond all known tips, so all its points but the first are new.
    """
    if _uses_pick(s):
        return _pick_room(s, level) // _pick_weight(s, s.anchor_vertex[level], s.anchor_axis[level])
    return max(shortest, s.limit - s.base_points - s.tally[level])


@kernel
def layer_fits(s: State, level: int) -> bool:
    """Add a level to the tally, and say whether base and layer can still be within the limit."""
    if _uses_pick(s):
        gain = 0
        for e in range(s.first_edge[level], s.first_edge[level + 1]):
            v, axis = s.edge_vertex[e], s.edge_axis[e]
            gain += min(layer_length(s, v, axis), 2 * s.limit) * min(_pick_weight(s, v, axis), 2 * s.limit)
        s.tally[level + 1] = s.tally[level] + gain
        return gain <= _pick_room(s, level)
    s.tally[level + 1] = s.tally[level] + _new_tips(s, level) + _new_edge_points(s, level)
    return s.base_points + s.tally[level + 1] <= s.limit


@kernel
def _new_tips(s: State, level: int) -> int:
    count = 0
    for position in range(s.first_vertex[level], s.first_vertex[level + 1]):
        v, earlier = s.vertex_order[position], 0
        while compare(s.tip[s.vertex_order[earlier]], s.tip[v], s.dimension) != 0:
            earlier += 1
        s.tip_owner[v] = s.vertex_order[earlier]
        if earlier == position:
            count += 1
    return count


@kernel
def _new_edge_points(s: State, level: int) -> int:
    """Points inside new edges. Tips are vertices of the layer, so edges with other ends share none."""
    count = 0
    for e in range(s.first_edge[level], s.first_edge[level + 1]):
        s.edge_ends[e] = _ends(s, e)
        inner = layer_length(s, s.edge_vertex[e], s.edge_axis[e]) - 1
        if inner > 0:
            earlier = 0
            while s.edge_ends[earlier] != s.edge_ends[e]:
                earlier += 1
            if earlier == e:
                count += inner
    return count


@kernel
def _ends(s: State, e: int) -> int:
    """A number that is the same for two base edges exactly when they have the same pair of tips."""
    first = s.tip_owner[s.edge_vertex[e]]
    second = s.tip_owner[s.neighbour[s.edge_vertex[e]][s.edge_axis[e]]]
    return min(first, second) * s.base_vertices + max(first, second)
