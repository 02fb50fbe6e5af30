"""What an operator does to numbers, polynomials, lists and polytopes, by the rules of a language."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import product

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_POINTS
from catalog.reading.code import polynomials
from catalog.reading.code.polynomials import ONE, Polynomial
from catalog.reading.code.values import ROW, Items, Scalar, Value, Word, described, has_tuples, is_vector, vector_of
from catalog.reading.languages import JULIA, PLAIN, PYTHON, SAGE, ForeignError, Language
from catalog.reading.numbers import Rational, bounded, integer, rational, shown
from catalog.reading.polyhedra import Point, lattice_polytope
from catalog.reading.shapes import PointList, point_list
from catalog.reading.size import too_many_points

_LETTER = r"[^\W\d_](?:_?[0-9]+)?"


def combine(left: Value, sign: str, right: Value, place: str, language: Language) -> Value:
    """The value of `left sign right`. The signs are + - * / ^, // and % for integers, and ** and .* with a number."""
    if sign in ("**", ".*", "*") and isinstance(left, Scalar) and not isinstance(right, Scalar):
        left, right = right, left
    sign = "*" if sign in ("**", ".*") and isinstance(right, Scalar) else sign
    if isinstance(left, Scalar) and isinstance(right, Scalar):
        return _arithmetic(rational(left, place), sign, rational(right, place), place, language)
    if left == Word("ZZ") and sign == "^" and isinstance(right, Scalar):
        return Word(f"ZZ^{shown(right)}")
    is_symbolic = isinstance(left, Scalar | Word | Polynomial) and isinstance(right, Scalar | Word | Polynomial)
    if is_symbolic and sign in ("+", "-", "*", "/", "^"):
        return _algebra(polynomial_of(left, place), sign, right, place)
    if isinstance(left, PointList) and (found := _with_polytope(left, sign, right, place)):
        return found
    if isinstance(left, Items) and (entries := _with_list(left, sign, right, place, language)):
        return replace(left, items=entries)
    is_disputed = language is PLAIN and isinstance(left, Items) and not left.is_array
    raise (ForeignError if is_disputed else InputError)(
        f"{place}: {excerpt(sign)} is not understood between {described(left)} and {described(right)}"
    )


def _arithmetic(left: Rational, sign: str, right: Rational, place: str, language: Language) -> Rational:
    if sign in ("/", "//", "%") and not right:
        raise InputError(f"{place}: a number is divided by 0")
    if sign in ("+", "-", "*"):
        return bounded(left * right if sign == "*" else left + right if sign == "+" else left - right, place)
    if sign == "/" and (language.name != "C" or not left % right):  # C would round.
        return bounded(Fraction(left) / right, place)
    are_integers = left.denominator == right.denominator == 1
    if sign in ("//", "%") and are_integers and (language in (PYTHON, SAGE) or min(left, right) >= 0):
        return left // right if sign == "//" else left % right
    if sign == "^" and right.denominator == 1 and language is not PLAIN:
        return polynomials.power(polynomial_of(left, place), int(right), place).terms.get(ONE, 0)
    entry = f"{place}: the entry {excerpt(shown(left) + sign + shown(right))} is not a number"
    raise ForeignError(f"{entry} in every language") if language is PLAIN else InputError(f"{entry} that is worked out")


def polynomial_of(value: Value, place: str) -> Polynomial:
    """A number or a name as a polynomial. `xy` is a product, and `x_1` is `x1`."""
    if isinstance(value, Polynomial):
        return value
    if isinstance(value, Scalar):
        return polynomials.total([(ONE, rational(value, place))], place)
    if not isinstance(value, Word) or not value.text.isidentifier():
        raise InputError(f"{place}: {described(value)} is neither a number nor a variable")
    names = re.findall(_LETTER, value.text) if re.fullmatch(r"[w-z]+|([a-z]_?[0-9]+)+", value.text) else [value.text]
    names = [name.replace("_", "") for name in names]
    return Polynomial({frozenset((name, names.count(name)) for name in names): 1})


def _algebra(left: Polynomial, sign: str, right: Value, place: str) -> Polynomial:
    if sign == "^":
        return polynomials.power(left, integer(right if isinstance(right, Scalar) else described(right), place), place)
    other = polynomial_of(right, place)
    if sign in "+-":
        signed = ((monomial, a if sign == "+" else -a) for monomial, a in other.terms.items())
        return polynomials.total([*left.terms.items(), *signed], place)
    return polynomials.product(left, other if sign == "*" else polynomials.power(other, -1, place), place)


def _with_list(left: Items, sign: str, right: Value, place: str, language: Language) -> list[Value] | None:
    """The entries of a multiple or a sum, or of two lists that are joined."""
    is_linear = left.is_array or (language.adds_lists and (left.bracket != "(" or language is JULIA))
    entries = [replace(x, is_array=True) if left.is_array and isinstance(x, Items) else x for x in left.items]
    if not isinstance(right, Items):
        is_multiple = is_linear and isinstance(right, Scalar) and sign in ("*", "/")
        return [combine(x, sign, right, place, language) for x in entries] if is_multiple else None
    is_alike = _shape(left) == _shape(right) and (left.bracket == ROW) == (right.bracket == ROW)
    if is_linear and is_alike and sign in ("+", "-"):
        return [combine(x, sign, y, place, language) for x, y in zip(entries, right.items)]
    joins = language in (PYTHON, SAGE) or (language is PLAIN and has_tuples(left) and has_tuples(right))
    return [*left.items, *right.items] if joins and sign == "+" and not (left.is_array or right.is_array) else None


def _shape(value: Items) -> list[int]:
    return [len(item.items) if isinstance(item, Items) else -1 for item in value.items]


def _with_polytope(left: PointList, sign: str, right: Value, place: str) -> PointList | None:
    """A dilation, a product, a Minkowski sum or a translation."""
    if sign in ("*", "/") and isinstance(right, Scalar):
        factor = _arithmetic(1, sign, rational(right, place), place, PLAIN)
        return _polytope([left], lambda p: tuple(bounded(factor * x, place) for x in p), place)
    if sign == "+" and is_vector(right):
        right = point_list([vector_of(right, place)], "rows")
    if sign == "*" and isinstance(right, PointList):
        return _polytope([left, right], lambda p, q: (*p, *q), place)
    if (
        sign == "+"
        and isinstance(right, PointList)
        and len({len(x.oriented(None).rows[0]) for x in (left, right)}) == 1
    ):
        return _polytope([left, right], lambda p, q: tuple(x + y for x, y in zip(p, q)), place)
    return None


def _polytope(parts: list[PointList], point_of: Callable[..., Point], place: str) -> PointList:
    """The hull of what a function makes of a point from each part."""
    parts = [part.oriented(None) for part in parts]
    if len(parts[0].rows) * len(parts[-1].rows) ** (len(parts) - 1) > MAX_POINTS:
        raise too_many_points(place)
    points = sorted({point_of(*each) for each in product(*(part.rows for part in parts))})
    return lattice_polytope(points, place, *dict.fromkeys(note for part in parts for note in part.notes))
