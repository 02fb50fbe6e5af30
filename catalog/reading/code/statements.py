"""Reading statements, and finding the values that no later one uses."""

import re
from dataclasses import dataclass, field

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_POINTS
from catalog.reading.code.calls import FUNCTIONS
from catalog.reading.code.expressions import Expressions
from catalog.reading.code.scanner import CLOSING, NAME, Scanner
from catalog.reading.code.values import Answer, Items, Record, Value, Word, is_vector
from catalog.reading.headings import Remark
from catalog.reading.shapes import FanRows, PointList

_PREAMBLE = re.compile(
    r"""(?: import\ [\w., ]+ | from\ [\w.]+\ import\ [\w*, ]+ | using\ [\w., ]+ | declare\ \+auto | restart
    | (?:needs|load|Load)Package [ (]* "\w+" \)? | (?:use\ )? application [ (]* ["']\w+["'] \)?
    | use\ (?:strict|warnings) ) (?=[ \t]*(?:[;\n]|\Z))""",
    re.VERBOSE,
)
_ASSIGNMENT = re.compile(
    rf"(?:(?:my|declare|local|const|[lL]et|var) +)?({NAME})[ \t]*(?::=|=>|<-|=(?!=)|:(?![ \t]*\n|:))\s*"
)
_HEADING = re.compile(r"([^\W\d](?:[\w ,.'-]|\([^\W\d][\w ]*\)){0,200}?)(?::(?![=:])|[,;]*(?=[ \t]*\n))")
_PLAIN_WORD = (
    "the|an?|my|this|its|following|consider|take|let|be|is|are|has|have|with|of|given|by|spanned|and|at|smooth|lattice"
    "|convex|hull|polygon|polytope|triangle|square|rectangle|hexagon|simplex|tetrahedron|cube|prism|vertices|points|[PQ]"
)
_PROSE = re.compile(rf"(?i)(?:(?:{_PLAIN_WORD}) +){{1,20}}(?=[\[({{])")
_BULLET = re.compile(r"(?m)^[ \t]*[-*•][ \t]+(?=[\[(])")
_NUMBERING = re.compile(r"(?m)^[ \t]*(?:[0-9]+[:)]|[0-9]+\.(?= )|Out ?\[[0-9]+\][:=])[ \t]*(?=[\[({]|array)")
_FULL_STOP = re.compile(r"\.(?=[ \t]*(?:\n|\Z))")


@dataclass(eq=False)
class Result:
    """A value with its name, if it has one. `follows_gap` tells of a blank line or a heading before it."""

    name: str
    value: Value
    line: int
    follows_gap: bool = False
    is_used: bool = False


@dataclass
class Program:
    """All the values of a text, and its lines of words."""

    results: list[Result] = field(default_factory=list)
    headings: list[Remark] = field(default_factory=list)


class Statements:
    """Reads a text once."""

    def __init__(self, text: str, line: int = 1) -> None:
        text = _NUMBERING.sub("", text)
        self._scanner = Scanner(_BULLET.sub("", text) if len(_BULLET.findall(text)) > 2 else text, line)
        self._expressions = Expressions(self._scanner, self._look_up)
        self._variables: dict[str, Result] = {}
        self._mentioned: list[Result] = []
        self._allowance = len(text) + 20 * MAX_POINTS
        self._program = Program()

    def program(self) -> Program:
        """Read to the end."""
        s, n_line_ends = self._scanner, 0
        while s.token:
            if s.token in ("\n", ";", ","):
                n_line_ends += s.take() == "\n"
            elif self._heading():
                n_line_ends = 2
            elif not s.take_match(_PREAMBLE):
                self._statement(n_line_ends > 1)
                n_line_ends = 0
        return self._program

    def _look_up(self, name: str) -> Value | None:
        """A variable's value. Each use is charged for, since a few lines could otherwise double a list 50 times."""
        if name not in self._variables:
            return None
        self._mentioned.append(result := self._variables[name])
        self._allowance -= _size(result.value)
        if self._allowance < 0:
            raise InputError(f"{self._scanner.place}: with {excerpt(name)}, the code builds lists past the limits")
        return result.value

    def _heading(self) -> bool:
        s, line = self._scanner, self._scanner.line
        if s.kind != "name" or s.ahead(_ASSIGNMENT) or s.ahead(_PREAMBLE):
            return False
        for pattern in (_HEADING, _PROSE):
            if found := s.ahead(pattern):
                words = re.findall(r"\w+", found[0])
                is_code = words[0] in FUNCTIONS and words[0] not in ("Polygon", "Polytope", "polygon", "Point", "Fan")
                if not is_code and self._variables.keys().isdisjoint(words):
                    self._program.headings.append((line, found[0].strip()))
                    return bool(s.take_match(pattern))
        return False

    def _statement(self, follows_gap: bool) -> None:
        s, line = self._scanner, self._scanner.line
        assignment = s.take_match(_ASSIGNMENT)
        self._mentioned = []
        values = self._values(continues=assignment is not None)
        for result in self._mentioned:
            result.is_used |= assignment is not None and not isinstance(values[0], Answer)
        if assignment:
            value = Items(values, f"line {line}") if values[1:] else values[0]
            self._variables[assignment[1]] = result = Result(assignment[1], value, line, follows_gap)
            if not isinstance(value, Answer):
                self._program.results.append(result)
                return
        self._keep(values, line, follows_gap)

    def _values(self, *, continues: bool) -> list[Value]:
        """Expressions with commas or "and" between them; vectors need nothing between them."""
        s, values = self._scanner, [self._expressions.sum()]
        while s.token not in ("", "\n", ";") and not s.take_match(_FULL_STOP):
            is_parted = s.skip(",") | s.skip("and")
            if is_parted and continues:
                s.skip_line_ends()
            if is_parted and (s.token in ("", "\n", ";") or s.ahead(_ASSIGNMENT)):
                break
            if not is_parted and not (s.token in CLOSING and is_vector(values[-1])):
                raise s.refusal()
            values.append(self._expressions.sum())
        return values

    def _keep(self, values: list[Value], line: int, follows_gap: bool) -> None:
        """Keep values with no name. To show a variable or to ask about it makes nothing new, and does not use it up."""
        shown = [(subject, isinstance(values[0], Answer)) for value in values for subject in _subjects(value)]
        for result in self._mentioned:
            is_shown = any(result.value is value for value, _ in shown)
            result.is_used = not is_shown or (result.is_used and not isinstance(result.value, PointList | FanRows))
        known = {id(result.value) for result in self._mentioned}
        for value, is_asked in shown:
            is_new = id(value) not in known and not (is_asked and isinstance(value, Word))
            self._program.results += [Result("", value, line, follows_gap)] * is_new
            follows_gap = False


def _subjects(value: Value) -> list[Value]:
    return [each for subject in value.subjects for each in _subjects(subject)] if isinstance(value, Answer) else [value]


def _size(value: Value) -> int:
    if isinstance(value, PointList):
        return len(value.rows) * len(value.rows[0])
    parts = value.items if isinstance(value, Items) else value.members.values() if isinstance(value, Record) else ()
    return 1 + sum(map(_size, value.subjects if isinstance(value, Answer) else parts))
