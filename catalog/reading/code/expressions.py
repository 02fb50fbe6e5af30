"""Reading one expression, and working out its value on the way."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_NESTING
from catalog.reading.code.calls import MODULES, value_of
from catalog.reading.code.operators import combine
from catalog.reading.code.scanner import CLOSING, NAME, Scanner
from catalog.reading.code.values import SIDE_BY_SIDE, Call, Items, Record, Scalar, Value, Word, is_vector
from catalog.reading.numbers import is_number

_INTEGERS = r" *-?[0-9]++(?: *, *-?[0-9]++)++ *"
_FLAT = re.compile(rf"\({_INTEGERS}\)|\[{_INTEGERS}\]|\{{{_INTEGERS}\}}")
_KEY = re.compile(rf"""(?:({NAME})|"([^"\n]*)"|'([^'\n]*)')[ \t]*(?::=|=>|=(?!=)|:(?!:))\s*""")
_MEMBER = re.compile(rf"(?:\.|->)({NAME})")


@dataclass
class _Group:
    """What a pair of brackets holds. Between each two values is one of the separators `;,\\n `."""

    bracket: str
    place: str
    values: list[Value] = field(default_factory=list)
    separators: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    keywords: dict[str, Value] = field(default_factory=dict)
    has_comma: bool = False


class Expressions:
    """Reads from a scanner. `look_up` gives the value of a variable, or None."""

    def __init__(self, scanner: Scanner, look_up: Callable[[str], Value | None], depth: int = 0) -> None:
        self._scanner, self._look_up, self._depth = scanner, look_up, depth

    def sum(self, bracket: str = "") -> Value:
        """A whole expression. Within brackets, `1 -1` is two entries."""
        s, value = self._scanner, self._product(bracket)
        while s.token in ("+", "-") and not (bracket and s.is_spaced and s.touches_next):
            place, sign = s.place, s.take()
            s.skip_line_ends()
            value = combine(value, sign, self._product(bracket), place)
        return value

    def _product(self, bracket: str) -> Value:
        s, value = self._scanner, self._signed(bracket)
        while s.token in ("*", "/"):
            place, sign = s.place, s.take()
            s.skip_line_ends()
            if "//" in s.token:  # Julia's fraction binds more tightly than Python's rounded quotient.
                raise s.refusal()
            value = combine(value, sign, self._signed(bracket), place)
        return value

    def _signed(self, bracket: str) -> Value:
        s = self._scanner
        if s.token not in ("+", "-"):
            return self._postfixed(bracket)
        place, sign = s.place, s.take()
        if s.kind == "number":
            return sign + s.take()
        if sign == "+":
            raise InputError(f"{place}: '+' has nothing before it")
        return combine(-1, "*", self._postfixed(bracket), place)

    def _postfixed(self, bracket: str) -> Value:
        s, value = self._scanner, self._primary(bracket)
        while True:
            place = s.place
            if s.token == "'" and not s.is_spaced and s.take():
                value = value if is_vector(value) else value_of(Call("transpose", place, [value]))
            elif member := s.take_match(_MEMBER):
                value = self._member(value, member[1], place)
            else:
                return value

    def _member(self, subject: Value, name: str, place: str) -> Value:
        group = self._group() if self._scanner.token == "(" else None
        if not isinstance(subject, Word):
            return self._call(name, group or _Group("(", place), subject)
        if not group:
            return Word(f"{subject.text}.{name}")
        return self._call(name if subject.text.partition(".")[0] in MODULES else f"{subject.text}.{name}", group)

    def _primary(self, bracket: str) -> Value:
        s = self._scanner
        if s.token in CLOSING:
            return _value_of_group(self._group())
        if s.kind == "number":
            return s.take()
        if s.kind == "power" or s.token[:1].isdigit():
            return Word(s.take())
        if s.kind == "string":
            return self._string(s.line, s.take()[1:-1].strip())
        if s.kind != "name":
            raise s.refusal()
        s.skip("new")
        place, name = s.place, s.take()
        if (value := self._look_up(name)) is not None:
            return value
        if s.token in CLOSING and not (s.is_spaced and bracket == "["):
            group = self._group()
            return (
                self._call(name, group)
                if group.bracket == "("
                else value_of(Call(name, place, [_value_of_group(group)]))
            )
        if s.kind in ("name", "string") and bracket != "[":  # Macaulay2 and Perl need no brackets.
            return value_of(Call(name, place, [self._postfixed(bracket)]))
        return Word(name)

    def _string(self, line: int, text: str) -> Value:
        """A quoted number or list is that number or list, as in a cell of a table."""
        if text[:1] not in CLOSING:
            return text if is_number(text) else Word(text)
        inner = Scanner(text, line)
        value = Expressions(inner, lambda _: None, self._depth + 1).sum()
        if inner.token:
            raise inner.refusal()
        return value

    def _call(self, name: str, group: _Group, *subject: Value) -> Value:
        if set(group.separators) - {","}:
            return value_of(Call(name, group.place, [*subject, _value_of_group(group)]))
        return value_of(Call(name, group.place, [*subject, *group.values], group.keywords))

    def _group(self) -> _Group:
        s = self._scanner
        group = _Group(s.token, s.place)
        if flat := s.take_match(_FLAT):
            group.values += flat[0][1:-1].replace(" ", "").split(",")
            return group
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise InputError(f"{s.place}: brackets are nested more than {MAX_NESTING} deep, the limit")
        s.take()
        between = " "
        while not s.skip(CLOSING[group.bracket]):
            if not s.token:
                raise InputError(f"{group.place}: the bracket {excerpt(group.bracket)} is never closed")
            if s.token == "," and ("," in between or not (group.values or group.keywords)):
                raise InputError(f"{s.place}: an entry is missing before ','")
            if s.token in (",", ";", "\n"):
                group.has_comma |= s.token == ","
                between += s.take()
                continue
            self._add_item(group, next(mark for mark in ";,\n " if mark in between))
            between = " "
        self._depth -= 1
        return group

    def _add_item(self, group: _Group, separator: str) -> None:
        s = self._scanner
        if separator == " " and (group.keywords or (group.values and not s.is_spaced and s.token not in CLOSING)):
            raise s.refusal()
        if key := s.take_match(_KEY):
            name = key[1] or key[2] or key[3] or ""
            if name in group.keywords:
                raise InputError(f"{s.place}: {excerpt(name)} is given twice")
            group.keywords[name] = self.sum(group.bracket)
        else:
            group.separators += [separator] * bool(group.values)
            group.lines.append(s.place)
            group.values.append(self.sum(group.bracket))


def _value_of_group(group: _Group) -> Value:
    """A dictionary, an expression in round brackets, a list, or a matrix whose rows end with `;` or with the line."""
    values, separators, place = group.values, set(group.separators), group.place
    if group.keywords:
        if values:
            raise InputError(f"{place}: {excerpt(next(iter(group.keywords)))} stands among entries with no name")
        return Record(group.keywords, place)
    if group.bracket == "(" and len(values) == 1 and not group.has_comma:
        return values[0]
    if separators <= {","}:
        return Items(values, place, group.bracket)
    if not all(isinstance(value, Scalar | Word) for value in values):
        if separators - {",", "\n"} and not all(map(is_vector, values)):
            raise InputError(f"{place}: matrices that are joined without commas are not understood")
        return Items(values, place, SIDE_BY_SIDE if " " in separators and group.bracket == "[" else group.bracket)
    if {" ", ","} <= separators:
        raise InputError(f"{place}: some entries of a list are parted by commas, and some by spaces")
    rows: list[tuple[str, list[Value]]] = []
    for separator, at, value in zip(["\n", *group.separators], group.lines, values):
        rows += [(at, [])] if separator in ";\n" else []
        rows[-1][1].append(value)
    if len(rows) == 1 or (group.bracket == "(" and separators == {";"}):
        return Items(values, place, group.bracket, is_array=True)
    return Items([Items(row, at, is_array=True) for at, row in rows], place, "[", is_array=True)
