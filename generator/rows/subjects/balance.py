"""The barycenter, and whether the boundary and the lattice points of the dilates have the same."""

from math import gcd

from catalog.geometry.lattice_points import lattice_points
from catalog.geometry.linear import Vector, transpose
from catalog.runtime.kernel import Table
from generator.kernels.state import TOO_LARGE
from generator.rows.kernels.output import put
from generator.rows.subjects.volumes import Faces, facet_face
from generator.rows.ways import channel, measures_polytope, rule
from generator.store import records

BARYCENTER, FUTAKI_VANISHES, BALANCE = map(channel, ("barycenter", "futaki_vanishes", "balance"))
_LARGEST_PRODUCT = 2**45
"""A moment is at most (d + 1) 2^10 times its volume. So each side of Futaki's test is below 2^17 times this."""
_DILATIONS = (1, -1, -2, 2, -3, -4, -5)
"""Those with few points come first. A negative one stands for the interior."""


@measures_polytope
def put_barycenter(s: Faces, out: Table) -> None:
    """The polytope is the last face of its first vertex. If Futaki's test holds, `balance` gets its moments."""
    d = s.dimension
    whole, volume, boundary = s.first_face[0] + (1 << d) - 1, s.face_volumes[d], s.face_volumes[d - 1]
    common = gcd(volume, boundary)
    if volume // common > _LARGEST_PRODUCT // boundary:
        s.fault = TOO_LARGE
    for f in range(s.n_facets):
        s.place[f] = facet_face(s, f)
    vanishes = 1
    for k in range(1, d + 1):
        put(out, BARYCENTER, s.moment[k][whole])
        put(out, BARYCENTER, (d + 1) * volume)
        total = 0
        for f in range(s.n_facets):
            total += s.moment[k][s.place[f]]
        if d * (boundary // common) * s.moment[k][whole] != (d + 1) * (volume // common) * total:
            vanishes = 0
    put(out, FUTAKI_VANISHES, vanishes)
    for k in range(d + 1 if vanishes else 0):
        put(out, BALANCE, s.moment[k][whole])


@rule
def futaki_ono_vanishes(record: bytes, dimension: int, balance: Vector) -> bool:
    """Test the Futaki-Ono invariant by listing lattice points. Only polytopes that pass Futaki's test need it.

    Let the E(k) points of kP have the sum S(k). Then S(k) - k E(k) b is a polynomial of degree at most d with no
    constant term, whose term k^d vanishes just if Futaki's does. So d - 1 further roots make it zero. By reciprocity,
    its value at -k is, up to sign, the same difference for the interior points of kP.
    """
    if not balance:
        return False
    polytope = records.decode(record, dimension)
    scale, moment = (dimension + 1) * balance[0], balance[1:]
    for signed in _DILATIONS[: dimension - 1]:
        k = abs(signed)
        corners = tuple(tuple(k * x for x in vertex) for vertex in polytope.vertices)
        points = lattice_points(corners, tuple((k * c - (signed < 0), *normal) for c, *normal in polytope.facets))
        if any(scale * sum(values) != k * len(points) * x for values, x in zip(transpose(points), moment)):
            return False
    return True
