"""Exact numbers from the ways in which people write them."""

import re
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from math import lcm

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_DIGITS

_NUMBER = re.compile(r"([-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE]([-+]?[0-9]+))?)(?://?([0-9]+))?")


def is_number(token: str) -> bool:
    """Whether a token is an integer, a decimal or a fraction."""
    return _NUMBER.fullmatch(token) is not None


def rational(token: object, place: str) -> Fraction:
    """The value of a token; `place` says where it stands, for the error message."""
    match = _NUMBER.fullmatch(token.strip()) if isinstance(token, str) else None
    if not match or (match[3] and not match[3].strip("0")):
        raise InputError(f"{place}: the entry {excerpt(token)} is not a number")
    exponent = match[2] or "0"
    if len(exponent) > 8 or len(match[0].lstrip("+-")) + abs(int(exponent)) > MAX_DIGITS:
        raise InputError(f"{place}: the entry {excerpt(token)} has more than {MAX_DIGITS:,} digits, the limit")
    return Fraction(Decimal(match[1])) / Fraction(Decimal(match[3] or 1))


def integer(token: object, place: str) -> int:
    """The value of a token that must be an integer.

    >>> integer("-3.0", "line 1"), integer("1e20", "line 1"), integer("4/2", "line 1")
    (-3, 100000000000000000000, 2)
    """
    if isinstance(token, str) and len(token) < 19 and token.isascii() and token.removeprefix("-").isdigit():
        return int(token)
    value = rational(token, place)
    if value.denominator != 1:
        raise InputError(f"{place}: the entry {excerpt(token)} is not an integer")
    return value.numerator


def scaled_to_integers(place: str, tokens: Sequence[object]) -> tuple[int, ...]:
    """A row of rational numbers times its least common denominator."""
    values = [rational(token, place) for token in tokens]
    scale = lcm(*(value.denominator for value in values))
    return tuple(int(value * scale) for value in values)
