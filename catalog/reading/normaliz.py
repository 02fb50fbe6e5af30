"""Normaliz input files that give a polytope by its points."""

import re
from itertools import takewhile

from catalog.errors import InputError
from catalog.reading import literals
from catalog.reading.numbers import integer, is_number
from catalog.reading.point_lists import PointList, TokenRow, check_shape, dehomogenized, integer_matrix

_OLD_STYLE = re.compile(r"\A\s*([0-9]+)\s+([0-9]+)\s([-+0-9\s]*)polytope\s*\Z")
_OTHER_TYPES = re.compile(
    r"\b(cone|subspace|lattice|saturation|normalization|offset|signs|(?:inhom_|strict_)?(?:inequalities|equations|congruences))\b"
)


def recognizes(text: str) -> bool:
    """Whether a text without comments is meant for Normaliz."""
    return "amb_space" in text or (text.rstrip().endswith("polytope") and _OLD_STYLE.match(text) is not None)


def read(text: str) -> list[PointList]:
    """The polytope of each `amb_space` in a text without comments."""
    if old := _OLD_STYLE.match(text):
        text = f"amb_space {integer(old[2], 'line 2') + 1} polytope {old[1]}\n\n{old[3].lstrip()}"
    head, *parts = text.split("amb_space")
    if not parts:
        raise InputError("a Normaliz file starts with amb_space")
    found, line = [], 1 + head.count("\n")
    for part in parts:
        found.append(_read_part(part, line))
        line += part.count("\n")
    return found


def _read_part(text: str, first_line: int) -> PointList:
    kinds = list(re.finditer(r"\b(polytope|vertices)\s+(transpose\s+)?", text))
    if len(kinds) != 1 or _OTHER_TYPES.search(text):
        raise InputError(f"line {first_line}: of Normaliz's input types, just one 'polytope' or 'vertices' is read")
    kind, is_transposed = kinds[0][1], bool(kinds[0][2])
    line, rest = first_line + text.count("\n", 0, kinds[0].end()), text[kinds[0].end() :]
    if rest.startswith("["):
        rows = literals.first_matrix(rest, line)
    else:
        ambient = integer(text.split()[0], f"line {first_line}")
        rows = _counted_rows(rest, line, ambient + (1 if kind == "vertices" else -1), is_transposed)
    if is_transposed:
        check_shape(rows)
        rows = [(rows[0][0], column) for column in zip(*(tokens for _, tokens in rows))]
    if kind == "vertices":
        return dehomogenized([(place, [*tokens[-1:], *tokens[:-1]]) for place, tokens in rows])
    return PointList(integer_matrix(rows), "rows")


def _counted_rows(text: str, line: int, width: int, is_transposed: bool) -> list[TokenRow]:
    words = [(f"line {line + i}", word) for i, row in enumerate(text.split("\n")) for word in row.split()]
    count = integer(words[0][1] if words else "", f"line {line}")
    entries = list(takewhile(lambda word: is_number(word[1]), words[1:]))
    if min(count, width) < 1 or len(entries) != count * width:
        raise InputError(f"line {line}: the {len(entries)} numbers that follow do not fit the announced size")
    length = count if is_transposed else width
    return [(entries[i][0], [word for _, word in entries[i : i + length]]) for i in range(0, len(entries), length)]
