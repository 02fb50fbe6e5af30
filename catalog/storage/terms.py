"""Terms: the fields, and the values that an engine derives from a list field. And users' values for them."""

import json
import re
from collections.abc import Iterable
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache
from numbers import Rational, Real
from typing import Any, NamedTuple

from catalog.errors import InputError, excerpt
from catalog.fields.declaration import ITEM_KINDS, Field, Kind
from catalog.fields.record import FIELDS
from catalog.fields.values import from_json_value, json_text
from catalog.labels import Label

_ITEM = re.compile(r"(\w+)\[(-?[0-9]{1,4})\]")
_SUMMARY = re.compile(r"(len|min|max|sum)\((\w+)\)")
_MEMBER = re.compile(r'([-0-9RS./,\[\]"]{1,200}) in (\w+)')
NAMES_ITS_FAN = "$first"
"""A term of stored entries alone: whether the entry is the first on its fan."""
_LARGEST = 2**62
"""No stored number comes near, and the engines have 64 bits."""


class Term(NamedTuple):
    """A field, or the result of an `operation` on a list field. `field` describes the result, under the column's name.

    The operations are "item", whose `argument` is a place; "in", whose argument is an item; len, min, max and sum.
    """

    field: Field
    operation: str = ""
    argument: Any = None

    def value(self, whole: Any) -> Any:
        """The term's value, given that of its field. Past the end of a list there is null."""
        if whole is None or not self.operation:
            return whole
        if self.operation == "item":
            return whole[self.argument] if -len(whole) <= self.argument < len(whole) else None
        if self.operation == "in":
            return from_json_value(ITEM_KINDS[FIELDS[self.field.name].kind], self.argument) in whole
        return {"len": len, "min": min, "max": max, "sum": sum}[self.operation](whole)  # type: ignore[operator]


def field_named(name: str, own: Iterable[str] = ()) -> Field:
    """Our field with a name that a user gave. If there is none, one of their `own` may be suggested too."""
    if not isinstance(name, str) or name not in FIELDS:
        spellings = {each.option[2:].replace("-", "_"): each.name for each in FIELDS.values()}
        spellings |= {n: n for n in (*FIELDS, *own)}
        near = get_close_matches(str(name)[:40].lower(), spellings, n=1)
        hint = (
            f"did you mean {spellings[near[0]]}?"
            if near and near[0]
            else f"the fields are {', '.join([*FIELDS, *own])}"
        )
        raise InputError(f"there is no field {excerpt(name)}; {hint}")
    return FIELDS[name]


@lru_cache(maxsize=1024)
def term_named(text: str) -> Term:
    """The term that a text names. Only the names of known fields and checked items ever reach SQL.

    >>> [term_named(text)[1:] for text in ("volume", "h_star[1]", "max(edge_lengths)", '"S2.3.1" in facet_labels')]
    [('', None), ('item', 1), ('max', None), ('in', 'S2.3.1')]
    """
    if text == NAMES_ITS_FAN:
        return Term(FIELDS["fan"]._replace(kind="boolean"), "first")
    if match := _ITEM.fullmatch(str(text)):
        field = _list_field(match[1], text)
        return Term(field._replace(kind=ITEM_KINDS[field.kind], optional=True), "item", int(match[2]))
    if match := _SUMMARY.fullmatch(str(text)):
        field = _list_field(match[2], text)
        if not field.optional and (match[1] == "len" or field.kind == "vector"):
            return Term(field._replace(kind="integer"), match[1])
    if (match := _MEMBER.fullmatch(str(text))) and not (field := _list_field(match[2], text)).optional:
        try:
            item = _stored_form(_plain(ITEM_KINDS[field.kind], json.loads(match[1])))
        except (TypeError, ValueError, ArithmeticError):
            raise InputError(f"{excerpt(match[1])} is not an item of {field.name}") from None
        if json_text(item) == match[1]:
            return Term(field._replace(kind="boolean"), "in", item)
    return Term(field_named(text))


def _list_field(name: str, text: str) -> Field:
    if (field := field_named(name)).kind not in ITEM_KINDS:
        raise InputError(f"{field.name} is not a list, so {text} has no meaning")
    return field


def order_of(kind: str, value: Any) -> tuple[Any, ...]:
    """A key that sorts the values of a kind as `--sort` does."""
    if value is None:
        return ()
    if kind == "any":  # Numbers come before texts, and those before lists.
        is_list = isinstance(value, tuple)
        return (2, [order_of(kind, item) for item in value]) if is_list else (isinstance(value, str), value)
    if kind == "text":
        return (text_order(value),)
    if kind == "labels":
        return (tuple(order_of("label", each) for each in value),)
    return (Label.parse(value) if kind == "label" else sum(value, ()) if kind == "matrix" else value,)


@lru_cache(maxsize=2**14)
def text_order(text: str | None) -> str | None:
    """A key that sorts the numbers in a text by their size, so that 4-9 comes before 4-10."""
    return re.sub(r"[0-9]+", lambda number: number[0].zfill(9), text) if isinstance(text, str) else text


def json_value_of(field: Field, value: Any) -> Any:
    """A user's value for a field, checked, and written as `to_json_value` would write it."""
    try:
        plain = None if value is None else _plain(field.kind, value)
    except (TypeError, ValueError, ArithmeticError) as error:
        raise InputError(f"{excerpt(value)} is not a value of {field.name}") from error
    if field.choices and plain not in (*field.choices, None):
        raise InputError(f"{excerpt(value)} is not a value of {field.name}, which has {', '.join(field.choices)}")
    is_whole = field.spelled and plain is not None and field.kind == FIELDS[field.name].kind
    return field.spelled(plain) if field.spelled and is_whole else plain


def cell_of(field: Field, value: Any) -> Any:
    """A user's value as the field's column would hold it."""
    plain = _stored_form(json_value_of(field, value))
    return json_text(plain) if isinstance(plain, list) else plain


def _stored_form(plain: Any) -> Any:
    """Replace each integer that an engine cannot hold by one that compares alike with all stored numbers."""
    if isinstance(plain, list):
        return list(map(_stored_form, plain))
    return max(-_LARGEST, min(plain, _LARGEST)) if isinstance(plain, int) else plain


def _plain(kind: Kind, value: Any) -> Any:
    if kind in ITEM_KINDS and not isinstance(value, str | set | dict):
        return [None if item is None and kind == "labels" else _plain(ITEM_KINDS[kind], item) for item in value]
    if kind in ("label", "text") and isinstance(value, str):
        return str(Label.parse(value)) if kind == "label" else value.encode(errors="replace").decode()
    if kind == "fraction":
        return str(exact_number(value))
    if kind in ("integer", "boolean") and not isinstance(value, str) and exact_number(value).denominator == 1:
        return int(value)
    raise TypeError(kind)


def exact_number(value: Any) -> Fraction:
    """A number of Python, numpy or sympy, or one written out. A float must be exactly what it prints as.

    >>> exact_number(4.0), exact_number("3/2"), exact_number(1.5)
    (Fraction(4, 1), Fraction(3, 2), Fraction(3, 2))
    """
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if hasattr(value, "__index__") or getattr(value, "dtype", None) == "bool":
        return Fraction(int(value))
    if isinstance(value, str) and re.fullmatch(r"[-+0-9./]{1,1000}", value):  # An exponent can stand for millions.
        return Fraction(value)
    if isinstance(value, Real) and Fraction(repr(float(value))) == float(value):
        return Fraction(float(value))
    raise ValueError(value)
