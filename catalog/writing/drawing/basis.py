"""Coordinates in which a polytope looks round. A normal form is often long and skewed."""

from itertools import permutations

from catalog.geometry.linear import Matrix, Vector, apply, dot, identity, step, transpose


def drawing_basis(vertices: Matrix) -> Matrix:
    """A unimodular matrix whose rows are the coordinates to draw in; the identity if no others read better.

    The rows are reduced pair by pair for the variance of the vertices, and the widest comes first.

    >>> drawing_basis(((0, 0), (0, 1), (1, 0), (1, 1)))
    ((1, 0), (0, 1))
    """
    plain = identity(len(vertices[0]))
    rows = list(plain)
    values = [tuple(len(vertices) * x - sum(column) for x in column) for column in transpose(vertices)]
    changed = True
    while changed:
        changed = False
        for i, j in permutations(range(len(rows)), 2):
            overlap, size = dot(values[i], values[j]), dot(values[j], values[j])
            if 2 * abs(overlap) > size:
                times = -((2 * overlap + size) // (2 * size))
                rows[i], values[i] = step(rows[i], times, rows[j]), step(values[i], times, values[j])
                changed = True

    def extent(row: Vector) -> int:
        heights = apply(vertices, row)
        return max(heights) - min(heights)

    is_better = sum(map(extent, rows)) < sum(map(extent, plain))
    return tuple(sorted(rows if is_better else plain, key=extent, reverse=True))


def basis_note(basis: Matrix) -> str:
    """A sentence that says in which coordinates a picture is drawn.

    >>> basis_note(((-2, 1), (1, 0)))
    'Drawn in the reduced coordinates (-2x + y, x).'
    """
    if basis == identity(len(basis)):
        return "Drawn in the coordinates of the normal form."
    kind = "reordered" if sorted(basis) == sorted(identity(len(basis))) else "reduced"
    return f"Drawn in the {kind} coordinates ({', '.join(map(linear_form, basis))})."


def linear_form(row: Vector, constant: int = 0) -> str:
    """A linear form in x, y, z, or in x1, x2 and so on past dimension 3."""
    names = "xyz" if len(row) <= 3 else [f"x{k}" for k in range(1, len(row) + 1)]
    terms = [f"{c if abs(c) != 1 else '-' * (c < 0)}{name}" for c, name in zip(row, names) if c]
    return " + ".join([str(constant), *terms] if constant else terms).replace("+ -", "- ")
