"""Conditions on one field: as an option gives them, such as `volume=5..9`, or as a keyword in Python."""

import json
import re
from collections.abc import Sequence
from typing import Any

from catalog.errors import InputError, excerpt, warn
from catalog.fields.declaration import ITEM_KINDS, NUMBER_KINDS, Field
from catalog.fields.record import FIELDS
from catalog.storage.query import ORDERINGS, Condition, between, cell_of, exact_number, term_named

_RANGE = re.compile(r"(-?[0-9/]+|) *(?:\.\.|:|(?<=[0-9]) *-) *(-?[0-9/]+|)")
_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_MORE_THAN_TEXT = re.compile(r"""^['"].*['"]$|\b(?:and|or|if)\b""", re.DOTALL)


def conditions_on(term: str, value: Any) -> list[Condition]:
    """The conditions for a value, or for a range given as `(low, high)`, where None leaves an end open."""
    if term_named(term).field.kind in NUMBER_KINDS:
        if isinstance(value, range) and value.step == 1:
            value = (value.start, value.stop - 1)
        if isinstance(value, list) and len(value) == 2:
            low, high = value
            warn(
                f"{term}=[{low}, {high}] is taken as the range from {low} to {high}; write it as a tuple, "
                f"or for just these two values give where='{term} in ({low}, {high})'"
            )
        if isinstance(value, tuple | list) and len(value) == 2:
            return between(term, *value)
    return [Condition(term, "=", value)]


def parse_conditions(text: str) -> list[Condition]:
    """Read `term OPERATOR value`, where `=` also takes a range `low..high`, and text needs no quotes.

    >>> parse_conditions("volume = 3..")
    [Condition(term='volume', operator='>=', value=3)]
    """
    match = re.fullmatch(r"\s*([^<>=!\s]+)\s*(<=|>=|!=|==?|<|>)(.*)", text, re.DOTALL)
    if not match:
        raise InputError(f"cannot read the condition {excerpt(text)}; write it like 'volume>=10'")
    term, sign, value = match[1], match[2].replace("==", "="), match[3].strip()
    field = term_named(term).field
    if sign in ORDERINGS and field.kind not in NUMBER_KINDS:
        raise InputError(f"{field.name} can be compared with = and != only")
    ends = _RANGE.fullmatch(value) if field.kind in NUMBER_KINDS and len(value) < 1000 else None
    if ends and sign == "=" and any(ends.groups()):
        return between(term, *(_parse_value(field, end) if end else None for end in ends.groups()))
    return [Condition(term, sign, _parse_value(field, value))]


def _parse_value(field: Field, text: str) -> Any:
    if text.lower() in ("null", "none"):
        return None
    try:
        value = _value(field.kind, text)
    except (ValueError, KeyError, RecursionError, ZeroDivisionError) as error:
        raise InputError(f"{excerpt(text)} is not a value of {field.name}") from error
    cell_of(field, value)
    return value


def _value(kind: Any, text: str) -> Any:
    if kind == "matrix":
        return json.loads(text)
    if kind in ITEM_KINDS:
        return [_value(ITEM_KINDS[kind], item) for item in re.findall(r"""[^\s,\[\]()"']+""", text)]
    if kind == "boolean":
        return _WORDS[text.lower()]
    if kind == "text" and (text.partition("[")[0] in FIELDS or _MORE_THAN_TEXT.search(text)):
        raise ValueError("it is an expression")
    return int(text) if kind == "integer" else exact_number(text) if kind == "fraction" else text


def condition_text(condition: Condition) -> str:
    """A condition as an expression.

    >>> [condition_text(Condition(*each)) for each in (("is_idp", "=", False), ("nef_value", "<", 1.5))]
    ['not is_idp', 'nef_value < 3/2']
    """
    term, sign, value = condition
    field = term_named(term).field
    if field.kind == "boolean" and sign == "=" and value in (True, False):
        return term if value else f"not {term}"

    def written(each: Any) -> str:
        cell = cell_of(field, each)
        return "null" if cell is None else repr(cell) if field.kind == "text" else str(cell).replace('"', "")

    shown = f"[{', '.join(map(written, value))}]" if sign == "in" else written(value)
    return f"{term} {'==' if sign == '=' else sign} {shown}"


def joined_by_and(texts: Sequence[str]) -> str:
    """The text for all of some expressions."""
    return " and ".join(f"({text})" if texts[1:] and re.search(r"\b(or|if)\b", text) else text for text in texts)
