"""The normal form of the normal fan, as `catalog.geometry.fan_normal_form` defines it."""

from catalog.runtime.kernel import Table, kernel, lowest_bit
from generator.kernels.arithmetic import compare, insert, sift_down
from generator.kernels.normal_form import find_twins, is_free
from generator.rows.kernels.output import put, put_row
from generator.rows.kernels.state import MAX_RAYS, Body
from generator.rows.ways import channel

_FAN_FORM = channel("fan_form")


@kernel
def put_fan_form(s: Body, out: Table) -> None:
    """Put the dimension, the number of rays, the rays, and the cones as sets of bits."""
    least = 0
    for v in range(s.n_vertices):
        _rank_axes(s, v)
        if _compare_ranks(s, v, least) < 0:
            least = v
    s.has_fan = 0
    for v in range(least, s.n_vertices):
        if _compare_ranks(s, v, least) == 0:
            _try_orderings(s, v)
    put(out, _FAN_FORM, s.dimension)
    put(out, _FAN_FORM, s.n_facets)
    for f in range(s.n_facets):
        put_row(out, _FAN_FORM, s.fan_ray[f], 0, s.dimension)
    for v in range(s.n_vertices):
        put(out, _FAN_FORM, -sort_key(-s.fan_cone[v]))


@kernel
def sort_key(rays: int) -> int:
    """A set of rays with its bits in reverse, and negated. Sets of one size sort by this as their lists do."""
    key = 0
    while rays != 0:
        key -= 1 << (MAX_RAYS - 1 - lowest_bit(rays))
        rays &= rays - 1
    return key


@kernel
def _rank_axes(s: Body, v: int) -> None:
    for i in range(s.dimension):
        for f in range(s.n_facets):
            insert(s.signature[v][i], f, s.slope[v][i][f])
        place = i
        while place > 0 and compare(s.signature[v][i], s.signature[v][s.ranked_axis[v][place - 1]], s.n_facets) < 0:
            s.ranked_axis[v][place] = s.ranked_axis[v][place - 1]
            place -= 1
        s.ranked_axis[v][place] = i


@kernel
def _compare_ranks(s: Body, v: int, w: int) -> int:
    for k in range(s.dimension):
        order = compare(s.signature[v][s.ranked_axis[v][k]], s.signature[w][s.ranked_axis[w][k]], s.n_facets)
        if order != 0:
            return order
    return 0


@kernel
def _try_orderings(s: Body, v: int) -> None:
    """Try the orderings of a vertex's axes by signature. Of two that a swap of twins relates, one is enough."""
    d = s.dimension
    find_twins(s, v)
    k, s.frame_axis[0] = 0, -1
    while k >= 0:
        if s.frame_axis[k] >= 0:
            s.is_used[s.frame_axis[k]] = 0
        axis, due = s.frame_axis[k] + 1, s.signature[v][s.ranked_axis[v][k]]
        while axis < d and not (is_free(s, axis) and compare(s.signature[v][axis], due, s.n_facets) == 0):
            axis += 1
        if axis == d:
            k -= 1
            continue
        s.frame_axis[k], s.is_used[axis] = axis, 1
        if k + 1 < d:
            k += 1
            s.frame_axis[k] = -1
        else:
            _keep_if_least(s, v)


@kernel
def _keep_if_least(s: Body, v: int) -> None:
    d = s.dimension
    for f in range(s.n_facets):
        for k in range(d):
            s.block[f][k] = s.slope[v][s.frame_axis[k]][f]
        s.block[f][d] = f
        sift_down(s.block, f, d + 1)
    order, row = s.has_fan - 1, 0
    while order == 0 and row < s.n_facets:
        order = compare(s.block[row], s.fan_ray[row], d)
        row += 1
    if order > 0:
        return
    for f in range(s.n_facets):
        s.place[s.block[f][d]] = f
    for w in range(s.n_vertices):
        rays = 0
        for i in range(d):
            rays |= 1 << s.place[s.vertex_facet[w][i]]
        insert(s.image_cone, w, sort_key(rays))
    if order < 0 or compare(s.image_cone, s.fan_cone, s.n_vertices) < 0:
        s.has_fan = 1
        for f in range(s.n_facets):
            for k in range(d):
                s.fan_ray[f][k] = s.block[f][k]
        for w in range(s.n_vertices):
            s.fan_cone[w] = s.image_cone[w]
