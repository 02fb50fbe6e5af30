"""Finding out which format a text is in, and reading its polytopes."""

import re
from typing import Literal

from catalog.errors import InputError
from catalog.reading import csv_format, json_format, literals, normaliz, palp, plain_rows, polymake_xml
from catalog.reading.point_lists import Orientation, PointList
from catalog.reading.text import without_comments

InputFormat = Literal["auto", "rows", "palp"]
"""Only rows of numbers can be taken for each other; every other format shows what it is."""


def read_polytopes(
    text: str,
    points: Orientation | None = None,
    input_format: InputFormat = "auto",
    split: bool | None = None,
) -> list[PointList]:
    """The polytopes in a clean text, each with its points as rows.

    >>> [each.rows for each in read_polytopes("convexHull matrix {{0,1,0},{0,0,1}}")]
    [((0, 0), (1, 0), (0, 1))]
    """
    return [each.oriented(points) for each in _read(text, input_format, split)]


def _read(text: str, input_format: InputFormat, split: bool | None) -> list[PointList]:
    if polymake_xml.recognizes(text):
        return polymake_xml.read(text)
    if found := json_format.read(text) or csv_format.read(text):
        return found
    text = without_comments(text)
    if not text.strip():
        raise InputError("the input is empty")
    if normaliz.recognizes(text):
        return normaliz.read(text)
    if input_format == "auto" and _is_literal(text):
        return literals.read(text, split)
    return _read_rows(text, input_format, split)


def _is_literal(text: str) -> bool:
    """Whether the points are in brackets. In rows of numbers, only a title or a PALP header has any."""
    if not re.search(r"[\[({]", text):
        return False
    n_rows = 0
    for line in text.split("\n"):
        if len(re.findall(r"[\[({]", line)) != len(re.findall(r"[])}]", line)):
            return True
        n_rows += re.fullmatch(r"""[-+.,;"'|\s]*[0-9][-+.,;"'|\s0-9]*""", line) is not None
    return n_rows < 2 or re.search(r"[\[({][-+\s]*[0-9]+\s*,[-+\s]*[0-9]+.*\s*\Z", text[-200:]) is not None


def _read_rows(text: str, input_format: InputFormat, split: bool | None) -> list[PointList]:
    lines, notes = plain_rows.without_headings(plain_rows.split_lines(text))
    if input_format == "palp":
        found = palp.read(lines)
        if found is None:
            raise InputError("this is not PALP input: a line with the numbers of rows and columns, then the matrix")
    else:
        found = (palp.read_if_likely(lines) or plain_rows.read_counted(lines)) if input_format == "auto" else None
    return [each.noting(*notes) for each in found or plain_rows.read_rows(lines, split)]
