"""From the text of an expression to Python's syntax tree, and messages that point at a place in it."""

import ast
import keyword
import re
from bisect import bisect_right
from fractions import Fraction
from typing import Any

from catalog.errors import InputError
from catalog.labels import Label, is_label
from catalog.limits import MAX_EXPRESSION_DEPTH, MAX_EXPRESSION_LENGTH
from catalog.questions.expressions.operations import FUNCTION_NAMES

_LABELS = re.compile(r"(?:[Ss][0-9]+\.|[Rr])[0-9]+\.[0-9]+")
_TOKEN = re.compile(
    r"""(?P<text> '[^'\\]*' | "[^"\\]*" )
    | (?P<label> """
    + _LABELS.pattern
    + r""" )
    | (?P<name> [^\W\d]\w* )
    | (?P<number> (?: [0-9]+(?:_[0-9]+)* (?:\.(?!\.)[0-9]*)? | \.[0-9]+ ) (?:[eE][-+]?[0-9]+)? )
    | (?P<sign> \*\* | // | [<>=!]= | [-+*/%<>=()\[\]{},:≤≥≠−] )
    | (?P<other> \.\. | \S )""",
    re.VERBOSE,
)
_SIGNS = {"=": "==", "≤": "<=", "≥": ">=", "≠": "!=", "−": "-"}
_WORDS = {"true": True, "yes": True, "false": False, "no": False, "null": None, "none": None}
_HINTS = {
    "^": "write ** for a power",
    "&": "write and",
    "|": "write or",
    "!": "write not",
    "~": "write not",
    "..": "write a range like 5 <= volume <= 9",
    ".": "write the name of a field by itself",
    "'": "this quote is not closed",
    '"': "this quote is not closed",
}
_RANGE_INSIDE = re.compile(r"(?<![<>=!])= *[0-9]+ *- *[0-9]+(?= *(?:$|\)|(?:and|or|if|else|for)\b))")
_BARE_VARIETY = re.compile(r"\b(?:variety|description) *[=!]=? *((?:Bl|[PF])[_^(\d][\w^(]*)")
_LONGEST_NUMBER = 1_000
_SHOWN = 70


def is_reserved(name: str) -> bool:
    """Whether a name has a meaning of its own in an expression."""
    return name.lower() in _WORDS or name in FUNCTION_NAMES


def on_one_line(text: str) -> str:
    """An expression with single spaces, except inside quotes.

    >>> on_one_line(" variety ==\\n 'P^1  x' ")
    "variety == 'P^1  x'"
    """
    return re.sub(r"""('[^']*'|"[^"]*")|\s+""", lambda match: match[1] or " ", text).strip()


class Syntax:
    """The `tree` of an expression. Each literal in it is a name, whose exact value is in `literals`."""

    def __init__(self, text: str) -> None:
        if len(text) > MAX_EXPRESSION_LENGTH:
            raise InputError(f"an expression may have up to {MAX_EXPRESSION_LENGTH:,} characters")
        self.text = text
        self.literals: dict[str, Any] = {}
        self._names: list[str] = []
        self._spans: list[tuple[int, int]] = []
        self._starts: list[int] = []
        source = ""
        for token in _TOKEN.finditer(text):
            self._spans.append(token.span())
            self._starts.append(len(source))
            source += self._translated(token) + " "
        self.tree = self._parsed(source)
        for node in (node for node in ast.walk(self.tree) if isinstance(node, ast.Name)):
            node.id = self._names[int(node.id[1:])]
        if found := _RANGE_INSIDE.search(re.sub(r"""'[^']*'|"[^"]*\"""", lambda text: "'" * len(text[0]), text)):
            advice = "write a range like 5 <= volume <= 9, and == to subtract; text needs quotes"
            raise self._error_at(*found.span(), f"this has two meanings; {advice}")

    def _placeholder(self, name: str) -> str:
        """What Python's parser sees of a name. It is ASCII, so that places in bytes are places in characters."""
        self._names.append(name)
        return f"n{len(self._names) - 1}"

    def _translated(self, token: re.Match[str]) -> str:
        kind, word = token.lastgroup, token[0]
        if kind == "other":
            raise self._error_at(*token.span(), _HINTS.get(word, f"{word!r} has no meaning in an expression"))
        if kind == "name" and word.lower() not in _WORDS:
            return word if keyword.iskeyword(word) else self._placeholder(word)
        if kind == "sign":
            return _SIGNS.get(word, word)
        name = f"#{len(self.literals)}"
        if kind == "number":
            digits, _, exponent = word.lower().partition("e")
            if len(digits) > _LONGEST_NUMBER or len(exponent.lstrip("+-")) > 3:
                raise self._error_at(*token.span(), f"a number may be written with up to {_LONGEST_NUMBER:,} digits")
            number = Fraction(word)
            self.literals[name] = int(number) if number.denominator == 1 else number
        elif kind == "name":
            self.literals[name] = _WORDS[word.lower()]
        else:
            word = word[1:-1] if kind == "text" else word
            self.literals[name] = Label.parse(word) if kind == "label" or is_label(word) else word
        return self._placeholder(name)

    def _parsed(self, source: str) -> ast.expr:
        too_deep = InputError(f"an expression may be nested {MAX_EXPRESSION_DEPTH} deep")
        if not source:
            raise InputError("the expression is empty; write it like 'volume > 2*n_lattice_points'")
        try:
            tree = ast.parse(source, mode="eval").body
        except SyntaxError as error:
            if "too many nested" in error.msg:
                raise too_deep from None
            if not 0 < (error.offset or 0) <= len(source):
                raise self._error_at(len(self.text), len(self.text) + 1, "the expression ends too early") from None
            cause = error.msg if "closed" in error.msg or "match" in error.msg else "cannot read the expression here"
            raise self._error_at(*self._span((error.offset or 1) - 1), cause) from None
        except (RecursionError, MemoryError):
            raise too_deep from None
        level: list[ast.AST] = [tree]
        for _ in range(MAX_EXPRESSION_DEPTH + 1):
            level = [child for node in level for child in ast.iter_child_nodes(node)]
        if level:
            raise too_deep
        return tree

    def _span(self, offset: int) -> tuple[int, int]:
        return self._spans[bisect_right(self._starts, offset) - 1]

    def _extent(self, node: ast.expr) -> tuple[int, int]:
        return self._span(node.col_offset)[0], self._span((node.end_col_offset or 1) - 1)[1]

    def segment(self, node: ast.expr) -> str:
        """A part as the user wrote it."""
        return self.text[slice(*self._extent(node))]

    def error(self, node: ast.expr, cause: str) -> InputError:
        """An error that points at a part."""
        return self._error_at(*self._extent(node), cause)

    def _error_at(self, start: int, end: int, cause: str) -> InputError:
        if any(name.start(1) <= start < name.end(1) for name in _BARE_VARIETY.finditer(self.text)):
            cause = "text needs quotes, as in variety == 'P^2'"
        first = max(0, start - _SHOWN // 2) if len(self.text) > _SHOWN else 0
        line = "".join(sign if sign.isprintable() else " " for sign in self.text[first : first + _SHOWN])
        return InputError(
            f"{cause}\n  {line}\n  {' ' * (start - first)}{'^' * max(1, min(end, first + _SHOWN) - start)}"
        )
