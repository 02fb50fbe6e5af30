"""What Sage, Julia, Macaulay2, sympy and R print for vertices, inequalities and matrices."""

from catalog.errors import InputError
from catalog.reading.named_matrices import read_fields
from catalog.reading.printed import julia, matrices, sage
from catalog.reading.printed.parts import Parts
from catalog.reading.rows import integer_matrix
from catalog.reading.shapes import PointList, Shape


def read(text: str) -> list[Shape] | None:
    """The shapes in a text without comments, or None if it is no such printout."""
    found = read_parts(text)
    return [shape_of(parts) for parts in found] if found else None


def read_parts(text: str) -> list[Parts] | None:
    """The parts of each thing that was printed."""
    return sage.read(text) or julia.read(text) or matrices.read(text)


def shape_of(parts: Parts) -> Shape:
    """The polytope or the fan with these parts. A matrix that nothing names stays a bare matrix."""
    place = next((rows[0][0] for rows in parts.values() if rows), "the input")
    bare = [role for role in ("matrix", "rows", "columns") if role in parts]
    if not bare:
        return read_fields(parts, lambda rows, _: rows, place)
    if len(parts) > 1:
        raise InputError(f"{place}: it is not clear what the matrix has to do with the rest")
    if "matrix" in parts:
        return PointList(integer_matrix(parts["matrix"]))
    return PointList(integer_matrix(parts[bare[0]]), "rows" if "rows" in parts else "columns")
