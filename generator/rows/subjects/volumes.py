"""The volume and the moment of every face, and the dual variety.

A face's moment is its dimension plus 1, times its normalized volume, times its barycenter. A face is the union of the
pyramids from its first vertex over those of its facets that miss it, and these begin at later vertices.

No integer overflows. A face with a volume past 2^26 is a fault. There are fewer than 2^15 faces, and coordinates are
at most 2^10. So a sum of moments is below 2^55.
"""

from typing import Annotated

from catalog.limits import MAX_DIMENSION
from catalog.runtime.kernel import Row, Table, bit_count, kernel, lowest_bit
from generator.kernels.state import MAX_VERTICES, TOO_LARGE, WIDTH
from generator.rows.kernels.counting import binomial
from generator.rows.kernels.output import put, put_row
from generator.rows.kernels.state import Body
from generator.rows.ways import channel, measures_polytope

FACE_VOLUMES, DUAL_DEFECT = map(channel, ("face_volumes", "dual_defect"))
DUAL_DEGREE, ED_DEGREE = map(channel, ("dual_degree", "ed_degree"))
_LARGEST_VOLUME = 2**26
MAX_FACES = MAX_VERTICES * 2**WIDTH // WIDTH
"""A vertex lies on C(d, k) faces of dimension k, and each of those has more than k vertices."""


class Faces(Body):
    """Room for all faces. A face is given by its first vertex and some of the edges from there to later vertices."""

    first_face: Annotated[Row, MAX_VERTICES]  # The faces of a vertex are numbered from here, by their choices as bits.
    n_ascending: Annotated[Row, MAX_VERTICES]
    left_facet: Annotated[Table, MAX_VERTICES, MAX_DIMENSION]  # the facet that each ascending edge leaves
    moment: Annotated[Table, WIDTH, MAX_FACES]  # Row 0 has the volumes.
    face_volumes: Annotated[Row, WIDTH]


@measures_polytope
def put_face_volumes(s: Faces, out: Table) -> None:
    """Measure all faces. The modules that import this one have them."""
    n_faces = 0
    for k in range(s.dimension + 1):
        s.face_volumes[k] = 0
    for v in range(s.n_vertices - 1, -1, -1):
        count = 0
        for axis in range(s.dimension):
            if s.neighbour[v][axis] > v:
                s.left_facet[v][count] = s.vertex_facet[v][axis]
                count += 1
        s.first_face[v], s.n_ascending[v] = n_faces, count
        for choice in range(1 << count):
            _measure_face(s, v, choice)
            if s.moment[0][n_faces + choice] > _LARGEST_VOLUME:
                s.fault = TOO_LARGE
            s.face_volumes[bit_count(choice)] += s.moment[0][n_faces + choice]
        n_faces += 1 << count
    put_row(out, FACE_VOLUMES, s.face_volumes, 0, s.dimension + 1)


@kernel
def _measure_face(s: Faces, v: int, choice: int) -> None:
    face, holding, seen = s.first_face[v] + choice, s.cone[v], s.cone[v]
    for i in range(s.n_ascending[v]):
        holding ^= ((choice >> i) & 1) << s.left_facet[v][i]
    for k in range(s.dimension + 1):
        s.moment[k][face] = 0 if choice else s.vertex[v][k]
    for w in range(v + 1, s.n_vertices if choice else 0):
        new = s.cone[w] & ~seen if s.cone[w] & holding == holding else 0
        seen |= new
        while new:
            f = lowest_bit(new)
            new &= new - 1
            base, height = _face_at(s, w, holding | 1 << f), s.height[v][f]
            s.moment[0][face] += height * s.moment[0][base]
            for k in range(1, s.dimension + 1):
                s.moment[k][face] += height * (s.moment[k][base] + s.moment[0][base] * s.vertex[v][k])


@kernel
def _face_at(s: Faces, v: int, holding: int) -> int:
    """The number of the face that lies on just some facets, given its first vertex."""
    choice = 0
    for i in range(s.n_ascending[v]):
        choice |= (~holding >> s.left_facet[v][i] & 1) << i
    return s.first_face[v] + choice


@kernel
def facet_face(s: Faces, f: int) -> int:
    """The number of a facet among the faces."""
    v = 0
    while s.height[v][f]:
        v += 1
    return _face_at(s, v, 1 << f)


@measures_polytope
def put_dual(s: Faces, out: Table) -> None:
    """The first polar degree that is not zero, and Helmer and Sturmfels's formula for their sum."""
    d, defect, degree, total = s.dimension, -1, 0, 0
    while degree == 0:
        defect += 1
        for k in range(defect, d + 1):
            degree = binomial(k + 1, defect + 1) * s.face_volumes[k] - degree
    for k in range(d + 1):
        total = ((2 << k) - 1) * s.face_volumes[k] - total
    put(out, DUAL_DEFECT, defect)
    put(out, DUAL_DEGREE, degree)
    put(out, ED_DEGREE, total)
