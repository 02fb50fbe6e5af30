"""Parsing linear relations between named variables, such as `0 <= x <= 2y + 1`."""

import re
from fractions import Fraction
from typing import NamedTuple

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_COORDINATES, MAX_NESTING, MAX_POINTS
from catalog.reading.numbers import Rational, bounded, is_number, rational

Form = dict[str, Rational]
"""The coefficient of each variable, and under "" the constant."""

VARIABLE = r"[^\W\d_]+(?:_?[0-9]{1,3}|_\{[0-9]{1,3}\}|\[[0-9]{1,3}\])?"
_TOKEN = re.compile(rf"\n|&&|[<>=]=|=[<>]|[0-9]*\.[0-9]+|[0-9]+(?:e[0-9]+|//[0-9]+)?|{VARIABLE}|\S")
_SIGNS = {"<=": -1, "=<": -1, ">=": 1, "=>": 1, "=": 0, "==": 0}
_SEPARATORS = {",", ";", "\n", "&&", "&", "and", "∧"}


class Chain(NamedTuple):
    """Terms with a relation between each two. A term is several forms in `x, y >= 0`."""

    place: str
    terms: list[list[Form]]
    signs: list[int]


def variable_name(token: str) -> str:
    """One name for x1, x_1, x_{1} and x[1]."""
    return re.sub(r"[]_{}[]", "", token)


class Parser:
    """Reads a text once, from left to right."""

    def __init__(self, text: str) -> None:
        self.variables: set[str] = set()
        self._tokens = _TOKEN.finditer(text)
        self._line, self._token = 1, ""
        self._advance()

    def chains(self) -> list[Chain]:
        """All that the text holds."""
        found: list[Chain] = []
        while self._token:
            if self._token in _SEPARATORS:
                self._advance()
                continue
            chain = Chain(f"line {self._line}", [[self._sum(0)]], [])
            while self._token in _SIGNS:
                chain.signs.append(_SIGNS[self._advance()])
                chain.terms.append([self._sum(0)])
            if self._token and self._token not in _SEPARATORS:
                raise self._refusal()
            found.append(chain)
            if len(found) > MAX_POINTS or len(self.variables) > MAX_COORDINATES:
                raise InputError(f"the limits are {MAX_POINTS:,} inequalities in {MAX_COORDINATES} variables")
        return found

    def _advance(self) -> str:
        taken, match = self._token, next(self._tokens, None)
        self._line += taken == "\n"
        self._token = match[0] if match else ""
        return taken

    def _refusal(self) -> InputError:
        if self._token in ("<", ">"):
            return InputError(f"line {self._line}: {self._token!r} is strict, but a polytope is closed; use <= or >=")
        found = excerpt(self._token) if self._token.strip() else "the end of the line"
        return InputError(f"line {self._line}: {found} is not understood in a linear inequality")

    def _sum(self, depth: int) -> Form:
        total = {} if self._token in ("+", "-") else self._product(depth)
        while self._token in ("+", "-"):
            sign = 1 if self._advance() == "+" else -1
            if self._token == "-":
                sign = -sign if self._advance() else sign
            for name, coefficient in self._product(depth).items():
                total[name] = bounded(total.get(name, 0) + sign * coefficient, f"line {self._line}")
        return total

    def _product(self, depth: int) -> Form:
        form = self._factor(depth)
        while self._token in ("*", "/", "(") or self._at_variable():
            sign = self._advance() if self._token in ("*", "/") else "*"
            start = self._token
            other = self._factor(depth)
            if sign == "/" and other.keys() == {""} and other[""]:
                other = {"": 1 / Fraction(other[""])}
            elif sign == "/" or (form.keys() != {""} and other.keys() != {""}):
                raise InputError(f"line {self._line}: with {excerpt(start)}, a term is not linear")
            scale, rest = (form[""], other) if form.keys() == {""} else (other[""], form)
            form = {name: bounded(scale * x, f"line {self._line}") for name, x in rest.items()}
        return form

    def _at_variable(self) -> bool:
        return self._token[:1].isalpha() and self._token not in _SEPARATORS

    def _factor(self, depth: int) -> Form:
        if is_number(self._token):
            return {"": rational(self._advance(), f"line {self._line}")}
        if self._at_variable():
            self.variables.add(name := variable_name(self._advance()))
            return {name: 1}
        if self._token != "(" or depth == MAX_NESTING:
            raise self._refusal()
        self._advance()
        form = self._sum(depth + 1)
        if self._token != ")":
            raise self._refusal()
        self._advance()
        return form
