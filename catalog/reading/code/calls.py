"""The value of a call. A function that is in none of our tables is refused."""

from catalog.errors import InputError, excerpt
from catalog.reading import named_matrices, normaliz_types
from catalog.reading.code import arrays, fans, polytopes
from catalog.reading.code.questions import asks, shows
from catalog.reading.code.values import Answer, Call, Scalar, Value, Word, is_vector, rows_of, vector_of
from catalog.reading.polyhedra import lattice_polytope
from catalog.reading.shapes import FanRows, PointList

FUNCTIONS = arrays.FUNCTIONS | polytopes.FUNCTIONS | fans.FUNCTIONS
MODULES = ("np", "numpy", "sp", "sympy", "scipy", "fractions", "cdd", "PyNormaliz", "Oscar", "Polymake")


def value_of(call: Call) -> Value:
    """What a call stands for."""
    name = call.name.partition("<")[0].rpartition("::")[2]
    if call.keywords.keys() & named_matrices.POLYMAKE_PROPERTIES:
        return _polymake_object(call)
    if name == "Cone" and call.keywords and not call.arguments and "rays" not in call.keywords:
        return _normaliz_cone(call)
    if name in FUNCTIONS and not (call.arguments and isinstance(call.arguments[0], Answer) and name == "list"):
        return FUNCTIONS[name](Call(name, call.place, call.arguments, call.keywords))
    if name in ("divisor", "Divisor", "toricDivisor", "toric_divisor"):  # A divisor leaves its variety as it is.
        return Answer(name, [value for value in call.arguments if not is_vector(value)])
    if asks(name) or name == "list":
        return _answer(name, call)
    if point := arrays.named_point(call):
        return point
    raise InputError(
        f"{call.place}: {excerpt(call.name)} is not understood; code is not run here, so give the result's vertices"
    )


def _answer(name: str, call: Call) -> Value:
    """Anything may be shown, but only a shape is asked about: `inequalities([...])` says what its list is."""
    if shows(name):
        return Answer(name, [*call.arguments, *call.keywords.values()])
    subjects = [value for value in (*call.arguments, *call.keywords.values()) if not isinstance(value, Scalar | Word)]
    if not subjects or not all(isinstance(value, PointList | FanRows | Answer) for value in subjects):
        raise call.refusal("anything but a polytope or a fan")
    return Answer(name, subjects)


def _polymake_object(call: Call) -> Value:
    is_named = len(call.arguments) == 1 and isinstance(call.arguments[0], Word)
    if call.arguments and not is_named:
        raise call.refusal()
    if stray := sorted(call.keywords.keys() - named_matrices.POLYMAKE_PROPERTIES):
        raise call.refusal(f"the property {excerpt(stray[0])}")
    return named_matrices.read_fields(call.keywords, lambda value, _: rows_of(value, call.place), call.place, call.name)


def _normaliz_cone(call: Call) -> Value:
    items = {
        name: [vector_of(value, call.place)] if is_vector(value) else rows_of(value, call.place)
        for name, value in call.keywords.items()
    }
    points, note = normaliz_types.vertices(items, call.place)
    return lattice_polytope(points, call.place, *filter(None, [note]))
