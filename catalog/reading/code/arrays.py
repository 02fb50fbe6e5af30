"""The functions that make numbers, vectors and matrices."""

from collections.abc import Callable
from dataclasses import replace

from catalog.reading.code.operators import combine
from catalog.reading.code.values import (
    RINGS,
    Call,
    Items,
    Scalar,
    Value,
    Word,
    array,
    is_matrix,
    is_vector,
    rows_of,
    vector_of,
)
from catalog.reading.numbers import integer
from catalog.reading.rows import integer_matrix, transposed


def _number(call: Call) -> Value:
    """`ZZ(1)`, `Fraction(1, 2)`, or Julia's `QQ[0 1; 1 0]`. An integer type would round, so it must get integers."""
    if not call.arguments and not call.keywords:
        return Word(call.name)
    value, divisor = call.named("numerator", "denominator")
    is_exact = call.name.startswith(("QQ", "Fraction", "Rational", "float"))
    if isinstance(value, Items) and divisor is None:
        return _matrix(replace(call, keywords={} if is_exact else {"dtype": Word("int")}))
    if not isinstance(value, Scalar) or (divisor is not None and not is_exact):
        raise call.refusal()
    return (
        combine(value, "/", 1 if divisor is None else divisor, call.place) if is_exact else integer(value, call.place)
    )


def _vector(call: Call) -> Value:
    """`vector([1, 2])`, `Point(1, 2)`, `N(1, 2)`."""
    call = call.without_ring()
    if call.keywords or not call.arguments:
        raise call.refusal()
    place, entries = vector_of(
        call.arguments[0] if not call.arguments[1:] else Items(call.arguments, call.place), call.place
    )
    return Items([x for x in entries if isinstance(x, Scalar)], place, "(", is_array=True)


def _matrix(call: Call) -> Value:
    """A list of rows, or a flat list after the numbers of rows and columns."""
    call = call.without_ring()
    *sizes, body = call.arguments or [Word("")]
    replace(call, arguments=[]).named(ignoring="dtype sparse immutable")
    if not isinstance(body, Items) or len(sizes) > 2 or not all(isinstance(size, Scalar) for size in sizes):
        raise call.refusal()
    shape = [integer(size, call.place) for size in sizes]
    if len(shape) == 2 and is_vector(body) and min(shape) > 0:
        at, entries = vector_of(body, call.place)
        body = array([(at, entries[i : i + shape[1]]) for i in range(0, len(entries), shape[1])], call.place)
    rows = rows_of(body, call.place) if is_matrix(body) else [vector_of(body, call.place)]
    if shape and (shape != [len(rows), len(rows[0][1])][: len(shape)] or not is_matrix(body)):
        raise call.refusal("this size")
    kind = call.keywords.get("dtype")
    if kind is not None and not (isinstance(kind, Word) and any(t in kind.text for t in ("int", "float", "object"))):
        raise call.refusal("this dtype")
    if isinstance(kind, Word) and "int" in kind.text:
        integer_matrix(rows)
    return replace(body, is_array=True)


def _transpose(call: Call) -> Value:
    (matrix,) = call.without_ring().named("matrix")
    return array(transposed(rows_of(matrix, call.place)), call.place)


def _rows(call: Call) -> Value:
    """`list(V)`, `M.rows()`, `V.tolist()`: the same vectors, no longer an array."""
    (value,) = call.named("list")
    if not isinstance(value, Items):
        raise call.refusal()
    return replace(value, is_array=False, bracket="(" if call.name == "tuple" else value.bracket)


def _columns(call: Call) -> Value:
    return _rows(replace(call, arguments=[_transpose(call)], keywords={}))


def _stacked(call: Call) -> Value:
    """R's `rbind(c(0, 1), c(1, 0))`."""
    if call.keywords:
        raise call.refusal()
    return array(rows_of(Items(call.arguments, call.place), call.place), call.place)


def _lattice(call: Call) -> Value:
    """Sage's `ToricLattice(2)`, which is the usual lattice."""
    (rank,) = call.named("rank")
    return Word(f"ZZ^{integer(rank, call.place)}")


def _over_ring(call: Call) -> Value:
    """Macaulay2's `promote(M, QQ)`."""
    matrix, ring = call.named("matrix", "ring")
    if not isinstance(matrix, Items) or ring != Word("QQ"):
        raise call.refusal()
    return matrix


FUNCTIONS: dict[str, Callable[[Call], Value]] = {
    name: function
    for function, names in (
        (_number, " ".join(RINGS) + " Integer int int8 int16 int32 int64 float64 Fraction Rational"),
        (_vector, "vector Vector point c Point Point2D Point3D"),
        (_matrix, "matrix Matrix array asarray tensor Any IncidenceMatrix incidence_matrix"),
        (_transpose, "transpose Transpose TransposedMat permutedims adjoint T column_matrix"),
        (_rows, "list tuple set frozenset sorted tolist rows entries eachrow collect"),
        (_columns, "columns eachcol"),
        (_stacked, "rbind"),
        (_lattice, "ToricLattice"),
        (_over_ring, "promote sub substitute"),
    )
    for name in names.split()
}


def named_point(call: Call) -> Value | None:
    """A point as at school, `A(0, 1)`, or in one of Sage's lattices, `N(0, 1)`."""
    is_letter = call.name[0].isupper() and (call.name[1:] or "0").isdigit()
    return _vector(call) if is_letter and len(call.arguments) > 1 else None
