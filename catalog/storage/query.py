"""Conditions and sort orders on entries, and their SQL."""

import json
import re
from collections.abc import Sequence
from difflib import get_close_matches
from fractions import Fraction
from functools import lru_cache
from numbers import Rational
from typing import Any, NamedTuple

from catalog.errors import InputError, excerpt
from catalog.fields.declaration import LIST_KINDS, NUMBER_KINDS, Field
from catalog.fields.record import FIELDS
from catalog.labels import Label
from catalog.limits import MAX_CONDITIONS, MAX_SORT_KEYS
from catalog.storage.schema import encode

LABEL_ORDER = ("p.dimension", "p.n_lattice_points", "p.position")
_OPERATORS = {"=": "IS", "!=": "IS NOT", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_TERM = re.compile(r"(\w+)(?:\[([0-9]{1,4})\])?")
_RANGE = re.compile(r"(-?[0-9/]+|) *(?:\.\.|:|(?<=[0-9]) *-) *(-?[0-9/]+|)")
_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


class Condition(NamedTuple):
    """A comparison of a term, which is a field or an element such as `h_star[1]`, with a value."""

    term: str
    operator: str
    value: Any


def field_named(name: str) -> Field:
    """The field with a name that a user gave."""
    if name not in FIELDS:
        near = get_close_matches(name[:40], FIELDS, n=1)
        hint = f"did you mean {near[0]}?" if near else f"the fields are {', '.join(FIELDS)}"
        raise InputError(f"there is no field {excerpt(name)}; {hint}")
    return FIELDS[name]


def column_of(field: Field) -> str:
    """A field's column, where `p` is the table of polytopes and `f` that of fans."""
    return f"{'f' if field.of_fan else 'p'}.{field.name}"


def _resolve(term: str) -> tuple[Field, str]:
    """The field that describes a term's values, and its SQL. Only known names ever reach SQL."""
    match = _TERM.fullmatch(term)
    field = field_named(match[1] if match else term)
    column = column_of(field)
    if not match or match[2] is None:
        return field, column
    if field.kind != "vector":
        raise InputError(f"{field.name} is not a list of integers, so {term} has no meaning")
    return field._replace(kind="integer"), f"json_extract({column}, '$[{int(match[2])}]')"


def field_of(term: str) -> Field:
    """The field that describes a term's values."""
    return _resolve(term)[0]


def conditions_on(term: str, value: Any) -> list[Condition]:
    """The conditions for a value, or for a range given as `(low, high)`, where None leaves an end open."""
    if field_of(term).kind in NUMBER_KINDS:
        if isinstance(value, range) and value.step == 1:
            value = (value.start, value.stop - 1)
        if isinstance(value, tuple | list) and len(value) == 2:
            return [Condition(term, sign, end) for sign, end in zip((">=", "<="), value) if end is not None]
    return [Condition(term, "=", value)]


def parse_conditions(text: str) -> list[Condition]:
    """Read `term OPERATOR value`, where `=` also takes a range `low..high`.

    >>> parse_conditions("volume = 3..")
    [Condition(term='volume', operator='>=', value=3)]
    """
    match = re.fullmatch(r"\s*([^<>=!\s]+)\s*(<=|>=|!=|==?|<|>)(.*)", text, re.DOTALL)
    if not match:
        raise InputError(f"cannot read the condition {excerpt(text)}; write it like 'volume>=10'")
    term, operator, value = match[1], match[2].replace("==", "="), match[3].strip()
    field, _ = _resolve(term)
    ends = _RANGE.fullmatch(value) if field.kind in NUMBER_KINDS else None
    if ends and operator == "=" and any(ends.groups()):
        return conditions_on(term, [_parse_value(field, end) if end else None for end in ends.groups()])
    return [Condition(term, operator, _parse_value(field, value))]


def _parse_value(field: Field, text: str) -> Any:
    if text.lower() in ("null", "none"):
        return None
    try:
        if field.kind == "integer":
            return int(text)
        if field.kind == "fraction":
            return _fraction(text)
        if field.kind == "boolean":
            return _WORDS[text.lower()]
        if field.kind == "matrix":
            return json.loads(text)
        if field.kind in LIST_KINDS:
            items = re.findall(r"""[^\s,\[\]()"']+""", text)
            return list(map(int, items)) if field.kind == "vector" else items
    except (ValueError, KeyError, RecursionError, ZeroDivisionError) as error:
        raise InputError(f"{excerpt(text)} is not a value of {field.name}") from error
    return text


def _fraction(text: str) -> Fraction:
    """A fraction or a decimal. An exponent is refused, since a few digits of one can stand for millions."""
    if not re.fullmatch(r"[-+0-9./]{1,100}", text):
        raise ValueError(text)
    return Fraction(text)


def _stored(field: Field, value: Any) -> Any:
    """A user's value as the column would hold it."""
    if value is None:
        return None
    if field.kind == "label" and isinstance(value, str):
        return str(Label.parse(value))
    if field.kind in ("integer", "boolean") and hasattr(value, "__index__"):
        return max(-(2**62), min(int(value), 2**62))  # No stored number comes near; SQLite has 64 bits.
    if field.kind == "fraction" and isinstance(value, str):
        return _stored(field, _parse_value(field, value))
    if field.kind == "fraction" and isinstance(value, Rational):
        return f"{value.numerator}/{value.denominator}".removesuffix("/1")
    if field.kind == "text" and isinstance(value, str):
        return value.encode(errors="replace").decode()
    if field.kind in LIST_KINDS and isinstance(value, list | tuple):
        try:
            return encode(field.kind, value)
        except TypeError:
            pass
    raise InputError(f"{excerpt(value)} is not a value of {field.name}")


def where_clause(conditions: Sequence[Condition]) -> tuple[str, list[Any]]:
    """SQL for all the conditions, and its parameters."""
    if len(conditions) > MAX_CONDITIONS:
        raise InputError(f"a query may have up to {MAX_CONDITIONS:,} conditions")
    clauses, parameters = ["1"], []
    for term, operator, value in conditions:
        field, sql = _resolve(term)
        if operator == "in":
            clauses.append(f"{sql} IN (SELECT value FROM json_each(?))")
            parameters.append(json.dumps([_stored(field, each) for each in value]))
            continue
        if field.kind not in NUMBER_KINDS and operator not in ("=", "!="):
            raise InputError(f"{field.name} can be compared with = and != only")
        collation = " COLLATE by_numbers" if field.kind == "fraction" and operator not in ("=", "!=") else ""
        clauses.append(f"{sql}{collation} {_OPERATORS[operator]} ?")
        parameters.append(_stored(field, value))
    groups = (" AND ".join(clauses[start : start + 100]) for start in range(0, len(clauses), 100))
    return " AND ".join(f"({group})" for group in groups), parameters  # SQLite refuses a chain of 1,000.


def order_clause(sort: Sequence[str]) -> str:
    """SQL that sorts by terms, a leading minus reversing one, and last by label."""
    if len(set(sort)) > MAX_SORT_KEYS:
        raise InputError(f"a query may sort by up to {MAX_SORT_KEYS:,} terms")
    keys = []
    for key in dict.fromkeys(sort):
        field, sql = _resolve(key.removeprefix("-"))
        way = " DESC" if key.startswith("-") else ""
        if field.name == "label":
            keys += [column + way for column in LABEL_ORDER]
        else:
            keys.append(sql + (" COLLATE by_numbers" if field.kind in (*LIST_KINDS, "label", "fraction") else "") + way)
    return ", ".join([*keys, *LABEL_ORDER])


@lru_cache(maxsize=2**14)
def compare_by_numbers(left: str, right: str) -> int:
    """The collation that orders lists, labels and fractions by the numbers in them."""
    first, second = ([Fraction(x) for x in re.findall(r"-?\d+(?:/[1-9]\d*)?", text)] for text in (left, right))
    return (first > second) - (first < second)
