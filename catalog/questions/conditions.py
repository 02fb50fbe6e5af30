"""Conditions on one field: as an option gives them, such as `--volume 5..9`, or as a keyword in Python."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any

from catalog.errors import InputError, excerpt
from catalog.fields.declaration import NUMBER_KINDS, Field
from catalog.fields.values import json_text, number_text
from catalog.storage.query import Condition, Predicate, between, holds
from catalog.storage.terms import exact_number, json_value_of, term_named

_END = r"(-?[0-9/]+(?:\.[0-9]+)?|)"
_RANGE = re.compile(rf"{_END} *(?:\.\.|(?<=[0-9]) *[-–](?= *[0-9])) *{_END}")
_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def conditions_on(term: str, value: Any) -> list[Condition]:
    """The conditions for a value, or for a range given as `(low, high)`, where None leaves an end open."""
    if term_named(term).field.kind in NUMBER_KINDS:
        if isinstance(value, range) and value.step == 1:
            value = (value.start, value.stop - 1)
        if isinstance(value, list) and len(value) == 2:
            low, high = map(_written, value)
            raise InputError(
                f"{term}=[{low}, {high}] has two meanings; for the range write {term}=({low}, {high}), "
                f"and for just these two values where='{term} in ({low}, {high})'"
            )
        if isinstance(value, tuple) and len(value) == 2:
            return between(term, *value)
    return [Condition(term, "=", value)]


def own_condition(name: str, wanted: Any) -> Predicate:
    """The filter for a value of an own field. A pair is a range wherever the field is a number."""
    from catalog.questions.own_fields import exact_value

    exact = exact_value(name, wanted)
    is_pair = isinstance(wanted, tuple) and len(wanted) == 2 and all(isinstance(x, Rational | None) for x in exact)

    def accepts(known: Mapping[str, Any]) -> bool:
        if not isinstance(value := known[name], Rational) or not isinstance(exact, tuple):
            return bool(value == exact)
        if not is_pair:
            raise InputError(f"{name} is a number, and {excerpt(wanted)} is neither one nor a range (low, high)")
        return all(holds(value, sign, end) for _, sign, end in between(name, *exact))

    return Predicate((name,), accepts, f"{name}{'=' if is_pair else ' == '}{_written(exact)}")


def _written(value: Any) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_written, value))})"
    if isinstance(value, int | Fraction):
        return number_text(value)
    return repr(value) if isinstance(value, str) else str(value)


def option_conditions(term: str, text: str) -> list[Condition]:
    """The conditions for the text of an option: a value, or a range `low..high`.

    >>> option_conditions("volume", "3..")
    [Condition(term='volume', operator='>=', value=3)]
    """
    field = term_named(term).field
    ends = range_ends(field, text := text.strip().replace("−", "-"))
    return between(term, *ends) if ends else [Condition(term, "=", read_value(field, text))]


def range_ends(field: Field, text: str) -> tuple[Any, ...] | None:
    """The two ends, if a text is a range of a number field: `5..9` or `5-9`. An open end is None."""
    match = _RANGE.fullmatch(text) if field.kind in NUMBER_KINDS and len(text) < 1000 else None
    if not match or not any(match.groups()):
        return None
    low, high = (read_value(field, end) if end else None for end in match.groups())
    if low is not None and high is not None and low > high:
        raise InputError(f"the range {text} of {field.name} is empty; its lower end comes first, as in {high}..{low}")
    return low, high


def read_value(field: Field, text: str) -> Any:
    """A single value of a field. Text has no quotes here."""
    if text.lower() in ("null", "none"):
        if not field.optional and field.kind != "label":
            raise InputError(f"{excerpt(text)} is not a value of {field.name}, which every polytope has")
        return None
    readers = {"boolean": lambda text: _WORDS[text.lower()], "integer": int, "fraction": exact_number}
    try:
        value = readers.get(field.kind, str)(text)  # type: ignore[operator]
    except (ValueError, KeyError, ZeroDivisionError) as error:
        raise InputError(f"{excerpt(text)} is not a value of {field.name}") from error
    json_value_of(field, value)
    return value


def condition_text(condition: Condition) -> str:
    """A condition as an expression.

    >>> [condition_text(Condition(*each)) for each in (("is_idp", "=", False), ("nef_value", "<", 1.5))]
    ['not is_idp', 'nef_value < 3/2']
    """
    term, sign, value = condition
    field, name = term_named(term).field, term.replace('"', "")
    if field.kind == "boolean" and sign == "=" and value in (True, False):
        return name if value else f"not {name}"

    def written(each: Any) -> str:
        plain = json_value_of(field, each)
        if isinstance(plain, int):
            return json_text(bool(plain)) if field.kind == "boolean" and plain in (0, 1) else number_text(plain)
        return repr(plain) if field.kind == "text" and plain is not None else json_text(plain).replace('"', "")

    shown = f"[{', '.join(map(written, value))}]" if sign == "in" else written(value)
    return f"{f'({name})' if ' ' in name else name} {'==' if sign == '=' else sign} {shown}"


def joined_by_and(texts: Sequence[str]) -> str:
    """The text for all of some expressions."""
    return " and ".join(f"({text})" if texts[1:] and re.search(r"\b(or|if)\b", text) else text for text in texts)
