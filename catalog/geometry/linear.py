"""Integer linear algebra on tuples of Python integers, which cannot overflow."""

from collections.abc import Iterable, Sequence
from math import gcd
from operator import mul, sub

Vector = tuple[int, ...]
Matrix = tuple[Vector, ...]


def dot(left: Iterable[int], right: Iterable[int]) -> int:
    """The standard scalar product."""
    total: int = sum(map(mul, left, right))
    return total


def difference(left: Iterable[int], right: Iterable[int]) -> Vector:
    """The vector `left - right`."""
    return tuple(map(sub, left, right))


def step(start: Iterable[int], times: int, direction: Iterable[int]) -> Vector:
    """The vector `start + times * direction`."""
    return tuple([x + times * u for x, u in zip(start, direction)])


def negative(vector: Iterable[int]) -> Vector:
    """The vector `-vector`."""
    return tuple([-x for x in vector])


def vector_sum(vectors: Iterable[Sequence[int]]) -> Vector:
    """The sum of one or more vectors."""
    return tuple(map(sum, zip(*vectors)))


def primitive(vector: Sequence[int]) -> Vector:
    """The first lattice vector on the ray through a nonzero `vector`.

    >>> primitive((4, -6))
    (2, -3)
    """
    divisor = gcd(*vector)
    return tuple(vector) if divisor == 1 else tuple([x // divisor for x in vector])


def apply(matrix: Iterable[Sequence[int]], vector: Sequence[int]) -> Vector:
    """The product of a matrix, given by rows, and a column vector."""
    return tuple([sum(map(mul, row, vector)) for row in matrix])


def transpose(matrix: Iterable[Sequence[int]]) -> Matrix:
    """The matrix whose rows are the columns of `matrix`."""
    return tuple(zip(*matrix))


def identity(size: int) -> Matrix:
    """The identity matrix."""
    return tuple(tuple(int(i == j) for j in range(size)) for i in range(size))


def scaled_dual_basis(rows: Sequence[Sequence[int]]) -> tuple[int, Matrix]:
    """A number D = ±det(rows) and vectors u with <rows[i], u[j]> = D if i = j and 0 otherwise.

    This is Bareiss's elimination, whose divisions are exact in any integral domain, so the entries may be
    polynomials. Dependent rows give (0, ()).

    >>> scaled_dual_basis([(2, 0), (1, 1)])
    (2, ((1, -1), (0, 2)))
    """
    size = len(rows)
    table = [[*row, *unit] for row, unit in zip(rows, identity(size))]
    previous = 1
    for k in range(size):
        found = next((i for i in range(k, size) if table[i][k] != 0), None)
        if found is None:
            return 0, ()
        table[k], table[found] = table[found], table[k]
        pivot = table[k][k]
        for i, row in enumerate(table):
            if i != k:
                table[i] = [(pivot * x - row[k] * y) // previous for x, y in zip(row, table[k])]
        previous = pivot
    return previous, transpose(row[size:] for row in table)


def independent_rows(rows: Sequence[Sequence[int]]) -> list[int]:
    """The positions of the rows that are independent of all rows before them.

    >>> independent_rows([(1, 2), (2, 4), (0, 1)])
    [0, 2]
    """
    chosen: list[int] = []
    echelon: list[tuple[int, Vector]] = []
    for position, row in enumerate(rows):
        rest = row
        for column, base in echelon:
            if rest[column]:
                rest = [base[column] * x - rest[column] * y for x, y in zip(rest, base)]
        if any(rest):
            echelon.append((next(k for k, x in enumerate(rest) if x), primitive(rest)))
            chosen.append(position)
            if len(chosen) == len(row):
                break
    return chosen


def span_coordinates(basis: Sequence[Vector]) -> Matrix:
    """A matrix that maps the lattice points in the span of independent vectors one to one onto Z^k.

    Euclid's algorithm on rows gives a unimodular matrix that moves the span onto the first k axes.

    >>> span_coordinates([(2, 4)])
    ((1, 0),)
    """
    rank = len(basis)
    rows = [(*entries, *unit) for entries, unit in zip(transpose(basis), identity(len(basis[0])))]
    for k in range(rank):
        for i in range(k + 1, len(rows)):
            while rows[i][k]:
                if rows[k][k]:
                    rows[i] = step(rows[i], -(rows[i][k] // rows[k][k]), rows[k])
                if rows[i][k]:
                    rows[k], rows[i] = rows[i], rows[k]
    return tuple(row[rank:] for row in rows[:rank])
