"""Nill's form of Ewald's conjecture.

For each interior lattice point p of a smooth polytope P, the lattice vectors v with both p + v and p - v in P include a
basis of the lattice. Crespo, Pelayo and Santos prove it for polygons (arXiv:2310.10366).

    polytope-catalog conjecture --function docs/examples/ewald.py:has_symmetric_bases
"""

from itertools import combinations
from operator import add, mul, sub

from catalog import Entry

Vector = tuple[int, ...]


def determinant(rows: tuple[Vector, ...]) -> int:
    """By expansion along the first row."""
    if not rows:
        return 1
    minors = (tuple(row[:k] + row[k + 1 :] for row in rows[1:]) for k in range(len(rows)))
    return sum((-1) ** k * x * determinant(minor) for k, (x, minor) in enumerate(zip(rows[0], minors)) if x)


def has_symmetric_bases(entry: Entry) -> bool:
    """A basis is d vectors with determinant 1 or -1; merely to generate the lattice would be weaker."""
    if entry.n_interior_points == 0:
        return True
    points, bases = set(entry.lattice_points), []

    def is_symmetric(p: Vector, v: Vector) -> bool:
        return tuple(map(add, p, v)) in points and tuple(map(sub, p, v)) in points

    for p in entry.lattice_points:
        if any(all(is_symmetric(p, v) for v in basis) for basis in bases):  # One basis serves many points.
            continue
        if all(c + sum(map(mul, normal, p)) > 0 for c, *normal in entry.facets):
            steps = (tuple(map(sub, q, p)) for q in points if q > p)
            vectors = sorted((v for v in steps if is_symmetric(p, v)), key=lambda v: sum(map(abs, v)))
            basis = next((each for each in combinations(vectors, entry.dimension) if abs(determinant(each)) == 1), None)
            if basis is None:
                return False
            bases.append(basis)
    return True
