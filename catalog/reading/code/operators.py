"""Sums and products, as far as all the languages agree on them."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from itertools import product

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_POINTS
from catalog.reading.code.values import Items, Scalar, Value, Word, described, number_of
from catalog.reading.numbers import Rational, bounded
from catalog.reading.polyhedra import Point, lattice_polytope
from catalog.reading.shapes import PointList
from catalog.reading.size import too_many_points


def combine(left: Value, sign: str, right: Value, place: str) -> Value:
    """The value of `left sign right`, for one of the signs + - * /."""
    if isinstance(left, Scalar | Word) and isinstance(right, Scalar | Word):
        return _arithmetic(number_of(left, place), sign, number_of(right, place), place)
    if sign == "*" and isinstance(left, Scalar):
        left, right = right, left
    if sign in "*/" and isinstance(right, Scalar):
        factor = _arithmetic(1, sign, number_of(right, place), place)
        if isinstance(left, PointList):
            return _polytope([left], lambda p: tuple(bounded(factor * x, place) for x in p), place)
        if isinstance(left, Items) and left.is_array:
            return replace(left, items=[combine(_as_array(item), "*", factor, place) for item in left.items])
    if isinstance(left, PointList) and isinstance(right, PointList):
        if sign == "*":
            return _polytope([left, right], lambda p, q: (*p, *q), place)
        if sign == "+" and len(left.oriented(None).rows[0]) == len(right.oriented(None).rows[0]):
            return _polytope([left, right], lambda p, q: tuple(x + y for x, y in zip(p, q)), place)
    if isinstance(left, Items) and isinstance(right, Items):
        if sign in "+-" and left.is_array and right.is_array and _shape(left) == _shape(right):
            pairs = zip(map(_as_array, left.items), map(_as_array, right.items))
            return replace(left, items=[combine(x, sign, y, place) for x, y in pairs])
        if sign == "+" and _is_list_of_tuples(left) and _is_list_of_tuples(right):
            return replace(left, items=[*left.items, *right.items])
    raise InputError(f"{place}: {excerpt(sign)} is not understood between {described(left)} and {described(right)}")


def _arithmetic(left: Rational, sign: str, right: Rational, place: str) -> Rational:
    if sign == "/" and not right:
        raise InputError(f"{place}: a number is divided by 0")
    if sign in "+-":
        return bounded(left + right if sign == "+" else left - right, place)
    return bounded(left * right if sign == "*" else Fraction(left) / right, place)


def _as_array(value: Value) -> Value:
    return replace(value, is_array=True) if isinstance(value, Items) else value


def _shape(value: Items) -> list[int]:
    return [len(item.items) if isinstance(item, Items) else -1 for item in value.items]


def _is_list_of_tuples(value: Items) -> bool:
    """Such lists can only be joined. Other lists are joined in Python, but added in Julia, GAP and Macaulay2."""
    are_tuples = all(isinstance(item, Items) and item.bracket == "(" for item in value.items)
    return are_tuples and value.bracket == "[" and not value.is_array


def _polytope(parts: list[PointList], point_of: Callable[..., Point], place: str) -> PointList:
    """The hull of what a function makes of a point from each part."""
    parts = [part.oriented(None) for part in parts]
    if len(parts[0].rows) * len(parts[-1].rows) ** (len(parts) - 1) > MAX_POINTS:
        raise too_many_points(place)
    points = sorted({point_of(*each) for each in product(*(part.rows for part in parts))})
    return lattice_polytope(points, place, *dict.fromkeys(note for part in parts for note in part.notes))
