"""DuckDB's SQL for terms, on the types of the published tables."""

import json
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from catalog.fields.declaration import ITEM_KINDS, Kind
from catalog.fields.record import FIELDS
from catalog.labels import FANO, Label
from catalog.storage.query import Condition, conjunction, sort_keys
from catalog.storage.terms import term_named

RANKS = "ranks_of_"
"""With the name of a long fraction, the table of its `text` and `place` that the reader makes before it sorts."""
_OPERATORS = {"=": "IS NOT DISTINCT FROM", "!=": "IS DISTINCT FROM"}
_SCALARS = {
    "integer": "BIGINT",
    "boolean": "BOOLEAN",
    "text": "VARCHAR",
    "label": "VARCHAR",
    "fraction": "STRUCT(numerator BIGINT, denominator BIGINT)",
    "walls": "STRUCT(rays BIGINT[], opposite BIGINT[], parameters BIGINT[])[]",
}


def type_of(kind: Kind) -> str:
    """The type of a column."""
    return f"{type_of(ITEM_KINDS[kind])}[]" if kind in ITEM_KINDS else _SCALARS[kind]


def value(term: str) -> str:
    """A term in its own type. DuckDB counts items from 1."""
    field, operation, argument = term_named(term)
    column = f'p."{field.name}"'
    match operation:
        case "item":
            return f"({column})[{argument + 1 if argument >= 0 else argument}]"
        case "in":
            return f"list_contains({column}, {_literal(ITEM_KINDS[FIELDS[field.name].kind], argument)})"
        case "first":
            return "(p.fan = p.label)"
        case "len":
            return f"len({column})"
        case "min" | "max" | "sum":
            return f"list_{operation}({column})::BIGINT"
    return column


def _literal(kind: Kind, item: Any) -> str:
    """An item that `term_named` has checked. One that its type cannot hold becomes 0/0, which no list has."""
    if kind == "fraction":
        top, bottom = Fraction(item).as_integer_ratio()
        top, bottom = (top, bottom) if max(abs(top), bottom) < 2**63 else (0, 0)
        return f"{{'numerator': {top}, 'denominator': {bottom}}}::{type_of(kind)}"
    return f"'{item}'::{type_of(kind)}"


def cell(kind: Kind, sql: str) -> str:
    """A value as the SQLite file would hold it."""
    if kind == "fraction":
        return f"({sql}).numerator || if(({sql}).denominator = 1, '', '/' || ({sql}).denominator)"
    if kind == "fractions":
        sql = f"list_transform({sql}, lambda x: {cell('fraction', 'x')})"
    if kind in (*ITEM_KINDS, "walls"):
        return f"to_json({sql})::VARCHAR"
    return f"({sql})::INTEGER" if kind == "boolean" else sql


def cell_of_term(term: str) -> str:
    """A term as the SQLite file would hold it."""
    return cell(term_named(term).field.table_kind, value(term))


def where(conditions: Sequence[Condition]) -> tuple[str, list[Any]]:
    """The WHERE clause for some checked conditions, and its parameters."""
    clauses, parameters = [], []
    for term, sign, given in conditions:
        field = term_named(term).field
        is_typed = field.kind in ("integer", "vector", "matrix")
        left, kind = (value(term), type_of(field.kind)) if is_typed else (cell_of_term(term), "VARCHAR")
        kind = "BIGINT" if field.kind == "boolean" else kind
        if sign == "in":
            clauses.append(f"{left} IN (SELECT unnest(?::JSON::{kind}[]))")
        else:
            is_plain = sign == "=" and given is not None  # Only this spelling skips whole groups of rows.
            clauses.append(f"{left} {sign if is_plain else _OPERATORS.get(sign, sign)} ?::{kind}")
        parameters.append(json.dumps(given) if sign == "in" else given)
        if term == "label" and sign in ("=", "in") and given:  # These bounds let DuckDB skip groups of rows.
            numbers = zip(Label._fields, zip(*map(Label.parse, given if sign == "in" else [given])))
            clauses += [f"p.{name} BETWEEN {min(each)} AND {max(each)}" for name, each in numbers if FANO not in each]
    return conjunction(clauses), parameters


def order(sort: Sequence[str], label_order: Sequence[str]) -> str:
    """The order of the SQLite file: null is least, and lists, labels and fractions go by the numbers in them."""

    def keys(term: str) -> Sequence[str]:
        if (field := term_named(term).field).is_long:
            return [f"(SELECT place FROM {RANKS}{field.name} WHERE text = {value(term)})"]
        return label_order if term == "label" else [_key(field.kind, value(term))]

    ways = ("NULLS FIRST", "DESC NULLS LAST")
    return ", ".join(f"{key} {ways[is_reversed]}" for term, is_reversed in sort_keys(sort) for key in keys(term))


def _key(kind: Kind, sql: str) -> str:
    """SQL for a sort key. Fractions with denominators below 2^31 differ by over 2^-62, so scaling keeps their order."""
    if kind == "fraction":
        return f"({sql}).numerator::HUGEINT * {2**62} // ({sql}).denominator"
    if kind == "label":
        parts = f"if(starts_with({sql}, 'R'), replace({sql}, '.', '.{FANO}.'), coalesce({sql}, 'S0.0.0'))"
        return f"string_split(({parts})[2:], '.')::BIGINT[]"
    if kind == "text":  # As in `text_order`
        return rf"regexp_replace(regexp_replace({sql}, '(\d+)', '00000000\1', 'g'), '0*(\d{{9}})', '\1', 'g')"
    if kind in ("fractions", "labels"):
        return f"list_transform({sql}, lambda x: {_key(ITEM_KINDS[kind], 'x')})"
    return f"flatten({sql})" if kind == "matrix" else sql
