"""Check lists of smooth polytopes, and their quadratic triangulations: python check.py LIST.jsonl.gz ...

Each line has a label, vertices and a certificate; nothing else is read. This script proves that these are the vertices
of a smooth d-polytope, which has n lattice points if the label is Sd.n.k, and is reflexive if it is Rd.k. And it proves
that the certificate's heights induce a regular unimodular flag triangulation. It does not prove that a list is
complete, or that its polytopes are inequivalent. The Fano sevenfolds R7.k have no certificate. For them it proves only
that they are smooth and reflexive, and says so.

It exits with 0 only if it has checked an entry and found no fault. It needs only Python 3.9. If numba is installed,
a long list is checked by the same functions, compiled. Their integers have 64 bits, so the comments give bounds.
"""

import gzip
import json
import re
import sys
import zlib
from collections.abc import Callable
from functools import cache
from typing import Any

Row = list[int]
SMALL = 2**20  # A sum of up to 2^20 products of two small numbers is below 2^60.


def require(condition: bool, fault: str) -> None:
    """Unlike assert, this cannot be turned off."""
    if not condition:
        raise ValueError(fault)


def find_facets(vertices: list[Row], d: int) -> list[Row]:
    """Walk along the edges, and return the facets [a_1, ..., a_d, c], which stand for a.x + c >= 0.

    A corner is d inequalities, whose values serve as coordinates of the lattice. If no vertex has a negative one, and
    there are vertices at the origin and on each axis, then the polytope is smooth there. A normal form has the corner
    x >= 0. At the far end of axis i, the other inequalities stay, and the i-th gives way to `new`.
    """
    facets = [[int(j == k) for j in range(d + 1)] for k in range(d)]
    values = [[v[k] for v in vertices] for k in range(d)]  # values[f][u] is that of facet f at vertex u
    require(max(vertices[0]) == 0, "its first vertex is not the origin, as in a normal form")
    reached, corners = [0], [list(range(d))]
    for corner in corners:
        total = [sum([values[f][u] for f in corner]) for u in range(len(vertices))]
        require(total.count(0) == 1, "a vertex is given twice")
        for i in corner:
            length, end = max([(values[i][u], u) for u in range(len(vertices)) if values[i][u] == total[u]])
            require(length > 0, "it is not smooth, or not in normal form")
            if end in reached:
                continue
            new = [-a for a in facets[i]]
            new[d] += length
            for j in [j for j in corner if j != i]:  # Tilt it until it touches the 2-face of the axes i and j.
                face = [u for u in range(len(vertices)) if 0 < values[j][u] == total[u] - values[i][u]]
                require(len(face) > 0, "it is not smooth, or not in normal form")
                tilt = max([(values[i][u] - length) // values[j][u] for u in face])
                new = [new[k] + tilt * facets[j][k] for k in range(d + 1)]
            if new not in facets:
                require(max(max(new), -min(new)) < SMALL, "its facets are too large")
                facets.append(new)
                values.append([value(new, u) for u in vertices])
                require(min(values[-1]) >= 0, "it is not smooth")
                require(max(values[-1]) < SMALL, "it is too wide")
            corners.append([facets.index(new) if f == i else f for f in corner])
            reached.append(end)
    require(len(reached) == len(vertices), "one of its points is no vertex")
    return facets


def value(facet: Row, x: Row) -> int:
    """The lattice distance of a point from a facet."""
    total = facet[-1]
    for k in range(len(x)):
        total += facet[k] * x[k]
    return total


def find_points(vertices: list[Row], facets: list[Row], d: int) -> list[Row]:
    """The sorted lattice points. Coordinates are chosen one by one, while the later ones can still meet each facet."""
    top = [max([v[k] for v in vertices]) for k in range(d)]
    points = [[0] * d]
    for k in range(d):
        spare = [sum([max(f[j], 0) * top[j] for j in range(k + 1, d)]) for f in facets]
        longer = []
        for x in points:
            low, high = 0, top[k]
            for f, facet in enumerate(facets):
                room = value(facet, x) + spare[f]
                if facet[k] > 0:
                    low = max(low, -(room // facet[k]))
                elif facet[k] < 0:
                    high = min(high, room // -facet[k])
            for t in range(low, high + 1):
                longer.append(x.copy())
                longer[-1][k] = t
            require(len(longer) < SMALL, "it has too many lattice points")
        points = longer
    return points


def find_volume(vertices: list[Row], facets: list[Row]) -> int:
    """The normalized volume. Each face is cut into pyramids from its first vertex, over the facets that miss it."""
    values = [[value(f, v) for v in vertices] for f in facets]
    volume, faces = 0, [(1, list(range(len(vertices))))]
    while len(faces) > 0:
        factor, face = faces.pop()
        require(factor + volume < SMALL, "its volume is too large")
        volume += factor if len(face) == 1 else 0
        for row in values:
            base = [u for u in face if row[u] == 0]
            if row[face[0]] > 0 and len(base) > 0:
                faces.append((factor * row[face[0]], base))
    return volume


def find_graph(points: list[Row], heights: Row, d: int) -> list[list[bool]]:
    """The adjacency matrix: for each sum of two points, the pair with the least sum of heights is joined."""
    codes, base = [0] * len(points), 1  # Two pairs have the same sum exactly when their codes do.
    for k in range(d):
        require(base < 2**50, "it is too wide")
        codes = [code + base * points[p][k] for p, code in enumerate(codes)]
        base *= 2 * max([x[k] for x in points]) + 1
    lightest = {0: (2 * heights[0], 0, 0, False)}  # for each sum: the weight, the pair, and whether another ties
    for q in range(1, len(points)):
        for p in range(q + 1):
            code, weight = codes[p] + codes[q], heights[p] + heights[q]
            least, _, _, _ = lightest.get(code, (weight + 1, 0, 0, False))
            if weight <= least:
                lightest[code] = (weight, p, q, weight == least)
    joined = [[False] * len(points) for _ in points]
    for _, p, q, is_tied in lightest.values():
        require(not is_tied, "a sum has two lightest pairs")
        joined[p][q] = joined[q][p] = p != q
    return joined


def is_unimodular(points: list[Row], clique: Row, m: list[Row], d: int) -> bool:
    """Whether a simplex has determinant ±1, by Bareiss's elimination in the matrix m."""
    for i in range(d):
        for j in range(d):
            m[i][j] = points[clique[i]][j] - points[clique[d]][j]
    previous = 1
    for k in range(d):
        for i in range(k + 1, d):
            if m[k][k] == 0:
                m[k], m[i] = m[i], m[k]
        if m[k][k] == 0:
            return False
        for i in range(k + 1, d):
            for j in range(k + 1, d):
                m[i][j] = (m[k][k] * m[i][j] - m[i][k] * m[k][j]) // previous
                require(abs(m[i][j]) < 2**30, "a minor is too large")
        previous = m[k][k]
    return abs(previous) == 1


def count_simplices(points: list[Row], joined: list[list[bool]], d: int) -> int:
    """The number of maximal cliques, each of which must be a unimodular simplex."""
    count, clique, m = 0, [0] * (d + 1), [[0] * d for _ in range(d)]
    # The first sizes[k] items of common[k] are the points that are joined to all of clique[:k].
    common, sizes = [list(range(len(points))) for _ in range(d + 2)], [len(points)] * (d + 2)
    stack = [(0, p) for p in range(len(points))]
    while stack:
        last, clique[last] = stack.pop()
        row, before, after, size = joined[clique[last]], common[last], common[last + 1], 0
        for k in range(sizes[last]):
            if row[before[k]]:
                after[size] = before[k]
                size += 1
                if before[k] > clique[last]:
                    stack.append((last + 1, before[k]))
        sizes[last + 1] = size
        is_maximal = size == 0
        require(is_maximal == (last == d), "a maximal clique is no simplex of full dimension")
        require(not is_maximal or is_unimodular(points, clique, m, d), "a simplex is not unimodular")
        count += is_maximal
    return count


def check_polytope(d: int, n: int, coordinates: Row, form: Row, corrections: Row) -> None:
    """The theorem: if no sum has two lightest pairs, and the maximal cliques of their graph are unimodular simplices,
    as many as the volume, then they are a flag triangulation, and the heights induce it. For an R label, n is 0."""
    vertices = [[coordinates[start + k] for k in range(d)] for start in range(0, len(coordinates), d)]
    facets = find_facets(vertices, d)
    require(n > 0 or len([f for f in facets if value(f, [1] * d) != 1]) == 0, "it is not reflexive")
    if len(form) == 0:
        return
    points = find_points(vertices, facets, d)
    require(n in (0, len(points)), "its label has the wrong number of lattice points")
    require(len(corrections) <= len(points), "its certificate corrects a point that it does not have")
    heights = [corrections[p] if p < len(corrections) else 0 for p in range(len(points))]
    for term, (i, j) in enumerate([(a, b) for a in range(d) for b in range(a, d)]):
        for p in range(len(points)):
            heights[p] += form[term] * points[p][i] * points[p][j]  # Compiled only if no height can reach 2^61
    n_simplices = count_simplices(points, find_graph(points, heights, d), d)
    require(n_simplices == find_volume(vertices, facets), "the number of simplices is not the volume")


@cache
def compiled() -> Callable[..., None]:
    """`check_polytope` as machine code, if numba is there."""
    try:
        import numba.extending
        import numpy
    except ImportError:
        return check_polytope
    for f in (require, value, find_facets, find_points, find_volume, find_graph, is_unimodular, count_simplices):
        numba.extending.register_jitable(f)
    fast = numba.njit(check_polytope)
    return lambda d, n, *rows: fast(d, n, *[numpy.array(row, numpy.int64) for row in rows])


def check_entry(entry: dict[str, Any], may_compile: bool) -> None:
    """Check the shape and the size of an entry's numbers, and then its polytope."""
    label = re.fullmatch(r"(?:S([1-8])\.([1-9][0-9]{0,2})|R([1-8]))\.[1-9][0-9]*", entry["label"])
    if label is None:
        raise ValueError("this is no label Sd.n.k or Rd.k with d <= 8 and n <= 999")
    certificate = entry.get("certificate")
    require(bool(certificate) or (certificate is None and label[3] == "7"), "it has no certificate")
    d, n = int(label[1] or label[3]), int(label[2] or 0)
    vertices, (form, *pairs) = sorted(entry["vertices"]), certificate or [[]]
    require(d < len(vertices) <= (n or 999) and set(map(len, vertices)) == {d}, "its vertices do not fit its label")
    require(not certificate or len(form) == d * (d + 1) // 2, "its certificate does not begin with a quadratic form")
    coordinates, corrections = [x for v in vertices for x in v], [0]
    require(set(map(type, coordinates + form + [x for pair in pairs for x in pair])) == {int}, "not all are integers")
    require(min(coordinates) >= 0 and max(coordinates) < 2**10, "it has a coordinate outside 0 to 1023")
    for p, correction in pairs:
        require(0 <= p < SMALL, "its certificate corrects a point that it does not have")
        corrections += [0] * (p + 1 - len(corrections))
        corrections[p] += correction
    fits = sum(map(abs, form)) * (max(coordinates) + 1) ** 2 + max(map(abs, corrections)) < 2**61
    is_worth_it = may_compile or (n == 0 and d > 4)
    (compiled() if is_worth_it and fits else check_polytope)(d, n, coordinates, form, corrections)


def main(paths: list[str]) -> int:
    """Print each fault, and return the exit status."""
    n_right = n_faults = n_uncertified = 0
    for path in paths:
        labels = set()
        try:
            with gzip.open(path) if path.endswith(".gz") else open(path, "rb") as file:  # noqa: PTH123
                for number, line in enumerate(file, 1):
                    if not line.strip():
                        continue
                    entry: Any = {}
                    try:
                        entry = dict(json.loads(line))
                        check_entry(entry, may_compile=n_right >= 1000)
                        require(entry["label"] not in labels, "its label is given twice")
                        labels.add(entry["label"])
                        n_right, n_uncertified = n_right + 1, n_uncertified + (not entry.get("certificate"))
                    except (ValueError, TypeError, KeyError, RecursionError) as fault:
                        cause = fault if isinstance(fault, ValueError) else "it lacks a label or lists of numbers"
                        print(f"{path}, line {number}, {entry.get('label')!a}: {cause}")
                        n_faults += 1
        except (OSError, EOFError, zlib.error) as fault:
            print(f"{path} cannot be read: {fault}")
            n_faults += 1
    print(f"Right: {n_right:,}. Faults: {n_faults:,}." if paths else __doc__)
    if n_uncertified:
        print(
            f"Of the right ones, {n_uncertified:,} are sevenfolds with no certificate. They are smooth and reflexive;"
        )
        print("nothing was checked about their triangulations.")
    return 0 if n_right and not n_faults else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
