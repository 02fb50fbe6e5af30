"""Parsing JSON with every number kept as it is written."""

import json
import re
from itertools import accumulate
from typing import Any

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_NESTING, MAX_POINTS
from catalog.reading.point_lists import TokenRow, too_many_points

_DECODER = json.JSONDecoder(parse_int=str, parse_float=str, parse_constant=str)
_GAP = re.compile(r"\s*")


def parse_values(text: str) -> list[tuple[str, Any]] | None:
    """Each of the JSON values that follow one another in a text, after its place; None if it is not JSON."""
    if not text.lstrip().startswith(("[", "{")):
        return None
    steps = (1 if bracket[0] in "[{" else -1 for bracket in re.finditer(r"[][{}]", text))
    if any(depth > MAX_NESTING for depth in accumulate(steps)):
        raise InputError(f"brackets are nested more than {MAX_NESTING} deep, the limit")
    values, line, counted, position = [], 1, 0, 0
    while (gap := _GAP.match(text, position)) and gap.end() < len(text):
        line, counted = line + text.count("\n", counted, gap.end()), gap.end()
        try:
            value, position = _DECODER.raw_decode(text, gap.end())
        except json.JSONDecodeError:
            return None
        values.append((f"line {line}", value))
    return values


def matrix_rows(value: Any, place: str) -> list[TokenRow]:
    """The rows of a JSON list of lists."""
    if not isinstance(value, list):
        raise InputError(f"{place}: expected a list of rows")
    if len(value) > MAX_POINTS:
        raise too_many_points(place)
    for number, row in enumerate(value, 1):
        if not isinstance(row, list):
            raise InputError(f"{place}, row {number}: {excerpt(row)} is not a list of numbers")
    return [(f"{place}, row {number}", row) for number, row in enumerate(value, 1)]
