"""Finding out which notation a text is in. Its reader then answers for all of it."""

import re
from typing import Literal

from catalog.errors import InputError
from catalog.reading.code import results
from catalog.reading.comments import split_comments
from catalog.reading.files import cdd, entry_tables, json_files, normaliz, normaliz_output, sections, tables
from catalog.reading.headings import doubt_in, doubted
from catalog.reading.printed import printouts, sessions
from catalog.reading.shapes import PointList, Shape
from catalog.reading.text import FileText
from catalog.reading.typed import inequalities, latex

InputFormat = Literal["auto", "rows", "palp", "latte", "inequalities"]
"""Only bare rows of numbers can be taken for each other; every other notation shows what it is."""

_SUFFIXES = {".vrep": "latte-vertices", ".latte": "latte", ".hrep": "latte", ".palp": "palp"}
_NOT_POINTS = {".ine", ".ieq", ".mat", ".fan"}


def read_shapes(text: str, input_format: InputFormat = "auto", split: bool | None = None) -> list[Shape]:
    """The polytopes and fans in a clean text."""
    suffixes = text.suffixes if isinstance(text, FileText) else ()
    text = re.sub(r"(?m)^ *```\w* *$", "", text) if "```" in text else text  # Markdown's fences
    if re.match(r"\s*<[?!a-zA-Z]", text):
        from catalog.reading.files import polymake_xml

        return polymake_xml.read(text)
    if found := json_files.read(text, split) or entry_tables.read(text) or cdd.read(text):
        return found
    by_suffix = next((name for suffix, name in _SUFFIXES.items() if suffix in suffixes), "auto")
    text, comments = split_comments(text)
    if not text.strip():
        raise InputError("the input is empty")
    found = _read_notation(text, by_suffix if input_format == "auto" else input_format, split)
    doubt = doubt_in(comments, are_comments=True)
    if suffixes and suffixes[-1] in _NOT_POINTS:
        doubt = f"a file whose name ends in {suffixes[-1]} does not usually list points"
    return [doubted(each, doubt) if isinstance(each, PointList) and each.origin == "matrix" else each for each in found]


def _read_notation(text: str, layout: str, split: bool | None) -> list[Shape]:
    for read in (sessions.read, normaliz.read, normaliz_output.read, sections.read, printouts.read):
        if found := read(text):
            return found
    text = latex.plain(text)
    if found := inequalities.read(text):
        return found
    if layout != "rows" and _is_code(text):
        return results.read(text, split)
    return list(tables.read(text, layout, split))


def _is_code(text: str) -> bool:
    """Whether the numbers are in brackets. In rows of numbers, only a title or a PALP header has any."""
    if not any(bracket in text for bracket in "([{"):
        return False
    n_rows = 0
    for line in text.split("\n", 1000)[:1000]:
        if sum(map(line.count, "([{")) > sum(map(line.count, ")]}")):
            return True
        n_rows += (
            re.fullmatch(r"[^][(){}=]*", line) is not None
            and re.search(r"[0-9][.,;\"'|&\s]+[-+]?[0-9]", line) is not None
        )
    return n_rows < 2
