"""Refusing a list or a number that is far too long, without reading up to it.

Whatever is past a limit is long, so it is enough to look at a few places. The readers enforce the limits exactly.
"""

import re

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_COORDINATES, MAX_DIGITS, MAX_POINTS
from catalog.reading.places import LineCounter, line_at

_ITEMS = (
    r"[\[({][^][(){}]*+[])}][ \t]*+[,;]?[ \t]*+\n?[A-Za-z \t]*+",  # a point in brackets
    r"[-+\u2212]?[0-9][0-9./]*+[ \t,]++",  # an entry of one long row
    r"<v>[^<]*+</v>\s*+",
)
_ROW = r"""[^][(){};\n0-9]*+[0-9]++[^][(){};\n0-9]++[0-9][^][(){};\n]*+(?:;\n?|\n)"""
_LONG_RUN = re.compile(r"[0-9]{2000}")
_WIDE_ROWS = re.compile(rf"(?:[ \t]*+(?:-?[0-9]++[ \t,;]++){{{MAX_COORDINATES + 2}}}.*+\n){{{MAX_COORDINATES + 2}}}")
_PALP_START = re.compile(r"\s*([1-9][0-9]{0,3}) +([1-9][0-9]{0,3})\b.*\n")


def too_many_points(place: str) -> InputError:
    """The error for a list past the limit."""
    return InputError(f"{place}: a list has more than {MAX_POINTS:,} points, the limit")


def too_many_digits(token: object, place: str) -> InputError:
    """The error for a number past the limit."""
    return InputError(f"{place}: the entry {excerpt(token)} has more than {MAX_DIGITS:,} digits, the limit")


def refuse_oversized(text: str) -> None:
    """Raise the error of a limit that a text plainly passes."""
    if len(text) < 2 * MAX_POINTS:
        return
    items = _ITEMS if _starts_like_palp(text) else (*_ITEMS, _ROW)
    runs = {f"(?:{item}){{2}}": f"(?:{item}){{{MAX_POINTS + 1 + (item == _ROW)}}}" for item in items}
    patterns = [(re.compile(pair), re.compile(run)) for pair, run in runs.items()]
    long_number = re.compile(f"[0-9]{{{MAX_DIGITS + 1}}}")
    starts, lines = range(0, len(text), 4 * MAX_POINTS), LineCounter(text)
    if not re.search("[0-9]", text[: 10 * MAX_POINTS]) and len(text.lstrip()) > 10 * MAX_POINTS:
        raise InputError(f"{excerpt(text.lstrip()[:50])} starts a megabyte of text with no number")
    for start in starts:
        place = f"line {lines.at(start)}"
        if _WIDE_ROWS.match(text, text.find("\n", start) + 1):
            raise InputError(f"{place}: a point has more than {MAX_COORDINATES} coordinates, the limit")
        if long_number.match(text, start):
            raise too_many_digits(text[start : start + 50], place)
        for pair, run in patterns:
            if (first := pair.search(text, start, start + 1000)) and run.match(text, first.start()):
                raise too_many_points(f"line {line_at(text, first.start())}")
    if len(starts) > 20 and all(_LONG_RUN.search(text, start, start + 5000) for start in starts[:-1]):
        raise InputError("the input has more than 8 MB of numbers with thousands of digits, the limit")


def _starts_like_palp(text: str) -> bool:
    """Whether a second header stands where the first says that its matrix ends. Such rows are many lists."""
    header = _PALP_START.match(text)
    if not header:
        return False
    rows = re.compile(rf"(?:[ \t]*+(?:[-0-9]++[ \t]*+){{{header[2]}}}\r?\n){{{header[1]}}}").match(text, header.end())
    return rows is not None and _PALP_START.match(text, rows.end()) is not None
