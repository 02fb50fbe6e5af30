"""The texts and lists that fields take, from the ways in which users write them.

The browser has the same rules in `assets/js/data/spelling.js`. Both are held to `tests/data/filters.txt`.
"""

import re
import unicodedata
from collections.abc import Callable
from typing import Any

from catalog.errors import InputError, excerpt
from catalog.geometry.toric.fano import THREEFOLDS

_EXAMPLES = "P^3, F_2, P^1 x P^2, P(O + O(1)) over P^2, P^1-bundle over F_1 and Bl_2(P^2)"
_TOKEN = re.compile(r"bl_?\d+|p\^?\d+(?:-?bundleover)?|f_?\d+|p\((?:o(?:\(-?\d+\))?\+?)+\)overp\^?\d+|\^\d+|.")
_SYNONYMS = {
    r"\\(?:math[a-z]+|operatorname|text)|\\[ ,]|[\s{}$]": "",
    r"\\times|[×*]": "x",
    r"\\oplus|⊕": "+",
    r"[−‐-―]": "-",
    r"cp|pp": "p",
    r"\\?sigma|[σς]|ff|h(?=_?\d)": "f",
}
_WORDS = {"bl": "Bl_", "p": "P", "f": "F_", "o": "O", "x": " x ", "+": " + ", "over": " over ", "bundle": "bundle"}
_LONGEST = 300
Name = list[tuple[int, str]]
"""The dimension and the name of each factor of a variety."""


class _NoNameError(InputError):
    """A text does not have the form of a name."""


def mori_mukai_spelling(text: str) -> str:
    """The number of a toric Fano threefold.

    >>> mori_mukai_spelling("3.27")
    '3-27'
    """
    if (number := _dashed(text)) not in THREEFOLDS:
        raise InputError(f"{excerpt(text)} is not a value of mori_mukai, which has {', '.join(THREEFOLDS)}")
    return number


def _dashed(text: str) -> str:
    return plain_notation(text).replace(".", "-")


def _mori_mukai_part(text: str) -> str:
    part = _dashed(text)
    return part if any(part in number for number in THREEFOLDS) else mori_mukai_spelling(text)


def _variety_part(text: str) -> str:
    """A name, or else some of the words and signs that names are made of.

    >>> [_variety_part(text) for text in ("F_0", "bl", "over p2")]
    ['P^1 x P^1', 'Bl_', 'over P^2']
    """
    try:
        return variety_spelling(text)
    except _NoNameError:
        words = re.findall(r"bundle|over|bl|.", re.sub(r"p(?=\d)", "p^", plain_notation(text)))
        if not all(word in _WORDS or word in "0123456789^_()-" for word in words):
            raise
    return "".join(_WORDS.get(word, word) for word in words).replace("__", "_").strip()


PART_SPELLINGS = {"variety": _variety_part, "mori_mukai": _mori_mukai_part}
"""For a text that is looked for inside a field, what `Field.spelled` is for a whole value."""


def _list_spelling(name: str, rule: str, holds: Callable[[list[Any]], bool]) -> Callable[[list[Any]], list[Any]]:
    def spelled(items: list[Any]) -> list[Any]:
        if not items or not holds(items):
            raise InputError(f"{excerpt(', '.join(map(str, items)))} is not a value of {name}, which {rule}")
        return sorted(items) if name == "edge_lengths" else items

    return spelled


edge_lengths_spelling = _list_spelling("edge_lengths", "has a positive length for each edge", lambda x: min(x) > 0)
h_star_spelling = _list_spelling("h_star", "starts with its constant term, 1", lambda x: x[0] == 1)
ehrhart_spelling = _list_spelling("ehrhart", "starts with its constant term, 1", lambda x: x[0] == "1")
f_vector_spelling = _list_spelling(
    "f_vector", "goes from the vertices to the facets", lambda x: x[0] >= x[-1] and min(x) > len(x)
)
betti_numbers_spelling = _list_spelling(
    "betti_numbers", "has the even degrees only, from 1 to 1", lambda x: x[0] == min(x) == x[-1] == 1
)


def plain_notation(text: str) -> str:
    """A variety's name in small ASCII letters, with no spaces and no LaTeX."""
    plain = unicodedata.normalize("NFKC", text).lower()
    for pattern, sign in _SYNONYMS.items():
        plain = re.sub(pattern, sign, plain)
    return plain


def variety_spelling(text: str) -> str:
    """A variety's name as `variety_name` writes it.

    >>> [variety_spelling(text) for text in ("P2×P1", "F_0", "Bl_1(P^2)", "P(O(1) + O(-1)) over P^2")]
    ['P^1 x P^2', 'P^1 x P^1', 'F_1', 'P(O + O(2)) over P^2']
    """
    tokens = _TOKEN.findall(plain_notation(text))[::-1]
    try:
        name = _product(tokens) if len(text) <= _LONGEST else []
    except IndexError:
        name = []
    if not name or tokens:
        raise _NoNameError(
            f"{excerpt(text)} is not a value of variety, which has names such as {_EXAMPLES}; "
            "stats --by variety lists them"
        )
    return _joined(name)


def _product(tokens: list[str]) -> Name:
    """Read a name from the end of the tokens. What is no name raises IndexError."""
    factors = _power(tokens)
    while tokens[-1:] == ["x"]:
        tokens.pop()
        factors += _power(tokens)
    return sorted(factors)


def _power(tokens: list[str]) -> Name:
    is_group, factors = tokens[-1] == "(", _factor(tokens)
    if is_group and tokens and re.fullmatch(r"\^?[1-9]", tokens[-1]) and len(factors) < _LONGEST:
        return factors * int(tokens.pop()[-1])
    return factors


def _factor(tokens: list[str]) -> Name:
    token = tokens.pop()
    if token == "(":
        inside = _product(tokens)
        if tokens.pop() != ")":
            raise IndexError
        return inside
    number = int(re.findall(r"\d+", token)[-1])
    if token.startswith("f"):
        return _split_bundle([0, number], 1)
    if token[0] not in "pb" or not number:
        raise IndexError
    if token.startswith("p("):
        return _split_bundle([int(twist or 0) for twist in re.findall(r"o(?:\((-?\d+)\))?(?=[o+)])", token)], number)
    if token.endswith("over"):
        base = _factor(tokens)
        if re.fullmatch(r"P\^\d+", _joined(base)):
            raise InputError(f"a bundle over {_joined(base)} is named by its summands, as in P(O + O(1)) over P^2")
        return [(number + _dimension(base), f"P^{number}-bundle over {_grouped(_joined(base))}")]
    return _blow_up(number, _factor(tokens)) if token.startswith("bl") else [(number, f"P^{number}")]


def _split_bundle(twists: list[int], base: int) -> Name:
    twists, fibre = sorted(twist - min(twists) for twist in twists), len(twists) - 1
    if not any(twists):
        return [(k, f"P^{k}") for k in sorted((fibre, base)) if k]
    summands = " + ".join(f"O({twist})" if twist else "O" for twist in twists)
    return [(fibre + base, f"F_{twists[1]}" if fibre == base == 1 else f"P({summands}) over P^{base}")]


def _blow_up(times: int, below: Name) -> Name:
    name, d = _joined(below), _dimension(below)
    if times == 1 and name in ("P^2", "P^1 x P^1"):
        return [(2, "F_1" if name == "P^2" else "Bl_2(P^2)")]
    if d == 1 or name in ("F_1", "P^1 x P^1") or (times == 1 and name == f"P^{d}") or re.fullmatch(r"Bl_\S*", name):
        raise InputError(
            f"no variety is named Bl_{times}({name}): a name starts from the simplest variety below, "
            "and one blow-up of a projective space is named as a bundle"
        )
    return [(d, f"Bl_{times}({name})")]


def _dimension(name: Name) -> int:
    return sum(dimension for dimension, _ in name)


def _joined(name: Name) -> str:
    return " x ".join(_grouped(text) for _, text in name) if name[1:] else name[0][1]


def _grouped(text: str) -> str:
    return f"({text})" if " " in text and not text.startswith("Bl_") else text
