"""The polytopes and fans that code leaves behind. Every value that it does not use itself must be accounted for."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_NESTING
from catalog.reading import named_matrices, pairs
from catalog.reading.blocks import from_blocks
from catalog.reading.code.polytopes import has_tuples
from catalog.reading.code.statements import Result, Statements
from catalog.reading.code.values import Items, Record, Scalar, Word, described, is_matrix, is_vector, rows_of, vector_of
from catalog.reading.headings import calls_them_points, doubt_in, doubted, is_doubtful, under_headings
from catalog.reading.rows import TokenRow, integer_matrix
from catalog.reading.shapes import FanRows, PointList, Shape

_TELLING_KEYS = {*named_matrices.RAY_KEYS, *named_matrices.CONE_KEYS, *named_matrices.LINE_KEYS, "ieqs", "eqns"}


def read(text: str, split: bool | None) -> list[Shape]:
    """The shapes of code without comments."""
    with _shallow():
        program = Statements(text).program()
        left = [result for result in program.results if not result.is_used]
        shapes = pairs.joined(_shapes(left, split), split)
    if not shapes:
        raise InputError("the input holds no list of points, such as [[0,0],[1,0],[0,1]]")
    steps = [excerpt(r.name) for r in program.results if r.is_used and isinstance(r.value, PointList)]
    notes = [f"{', '.join(steps[:5])} only led to the result, which is the polytope that was read"] * bool(steps)
    # A constructor says itself what its numbers are, so words such as "facets" over it raise no doubt.
    plain = [each for each in program.headings if not is_doubtful(each[1], is_comment=True)]
    return [
        under_headings([shape.noting(*notes)], program.headings if shape.origin == "matrix" else plain)[0]
        if isinstance(shape, PointList)
        else shape
        for shape in shapes
    ]


def read_matrix(text: str, line: int = 1) -> list[TokenRow]:
    """The rows of a text that is one list of vectors, and starts on a given line."""
    with _shallow():
        program = Statements(text, line).program()
    if len(program.results) != 1 or program.headings:
        raise InputError(f"line {line}: {excerpt(text.strip())} is not one list of vectors")
    return rows_of(program.results[0].value, f"line {line}")


@contextmanager
def _shallow() -> Iterator[None]:
    """Variables and calls without brackets can nest values more deeply than the brackets show."""
    try:
        yield
    except RecursionError as error:
        raise InputError(f"expressions are nested more than {MAX_NESTING} deep, the limit") from error


def _shapes(results: Sequence[Result], split: bool | None) -> list[Shape]:
    """The shapes among a program's results, a dictionary's members or a list's items."""
    if _are_fields(results):
        members = {_field_name(result): result.value for result in results}
        place = f"line {results[0].line}"
        return [named_matrices.read_fields(members, lambda value, _: rows_of(value, place), place)]
    remarks = [result for result in results if isinstance(result.value, Scalar | Word)]
    notes = list(map(_passed_over, remarks))
    vectors = [result for result in results if is_vector(result.value)]
    others = [
        result for result in results if not isinstance(result.value, Scalar | Word) and not is_vector(result.value)
    ]
    if vectors and others:
        name = excerpt(vectors[0].name) if vectors[0].name else "a vector"
        raise InputError(
            f"line {vectors[0].line}: nothing says what {name} has to do with the rest. "
            "Write polyhedron(A, b) for Ax <= b, or give the points in one list"
        )
    found = _loose_points(vectors, split) if vectors else [each for r in others for each in _shapes_of(r, split)]
    return [each.noting(*notes) if isinstance(each, PointList) else each for each in found]


def _are_fields(results: Sequence[Result]) -> bool:
    """Whether the values are parts of one thing, as `rays` and `cones` are, or `vertices` and `facets`."""
    keys = [named_matrices.key_of(result.name) for result in results]
    matrices = [key for key, result in zip(keys, results) if is_matrix(result.value)]
    if (
        not all(keys)
        or len(set(keys)) < len(keys)
        or any(isinstance(r.value, PointList | FanRows | Record) for r in results)
    ):
        return False
    if _TELLING_KEYS.intersection(matrices) or any(result.name in ("FACETS", "INEQUALITIES") for result in results):
        return True
    others = [key for key in keys if key not in named_matrices.POINT_KEYS and key not in named_matrices.OWN_KEYS]
    are_remarks = all(isinstance(r.value, Scalar | Word) for key, r in zip(keys, results) if key in others)
    return are_remarks and any(key in named_matrices.POINT_KEYS for key in matrices)


def _field_name(result: Result) -> str:
    """In capitals a name is polymake's, whose points start with a 1. Without that, it is just a constant."""
    if result.name in ("VERTICES", "POINTS") and is_matrix(result.value):
        return result.name if all(row[:1] == ["1"] for _, row in rows_of(result.value, "")) else result.name.lower()
    return result.name


def _passed_over(result: Result) -> str:
    place = f"line {result.line}"
    if not result.name:
        is_word = isinstance(result.value, Word)
        complaint = "is not understood" if is_word else "stands outside the brackets of the points"
        raise InputError(f"{place}: {'the number ' * (not is_word)}{described(result.value)} {complaint}")
    named_matrices.refuse_changes([result.name], place)
    return f"{excerpt(result.name)} on {place} is not used"


def _loose_points(vectors: Sequence[Result], split: bool | None) -> list[Shape]:
    """Points with no list around them. Lines may part polytopes, or gaps if each point has a line of its own."""
    rows = [vector_of(result.value, "") for result in vectors]
    blocks = [list(block) for _, block in groupby(rows, key=lambda row: row[0])]
    if len(blocks) == len(rows):
        blocks = [[]]
        for result, row in zip(vectors, rows):
            blocks += [[]] * result.follows_gap
            blocks[-1].append(row)
    are_points = has_tuples(Items([result.value for result in vectors], ""))
    doubt = doubt_in((result.line, result.name) for result in vectors)
    return [doubted(each, doubt) for each in from_blocks(blocks, split, "rows" if are_points else None)]


def _shapes_of(result: Result, split: bool | None) -> list[Shape]:
    value, place = result.value, f"line {result.line}"
    if isinstance(value, PointList | FanRows):
        return [value]
    if isinstance(value, Record):
        return _shapes([Result(name, member, result.line) for name, member in value.members.items()], split)
    if not isinstance(value, Items) or not value.items:
        raise InputError(
            f"{place}: {'a list is empty' if isinstance(value, Items) else f'{described(value)} is not known'}"
        )
    if not is_matrix(value):
        return _shapes(
            [Result(result.name if isinstance(item, Items) else "", item, result.line) for item in value.items], split
        )
    is_named = calls_them_points(result.name) and not is_doubtful(result.name, is_comment=True)
    points = PointList(
        integer_matrix(rows_of(value, place)),
        "rows" if has_tuples(value) else None,
        origin="points" if is_named else "matrix",
    )
    return [doubted(points, doubt_in([(result.line, result.name)], are_comments=True))]
