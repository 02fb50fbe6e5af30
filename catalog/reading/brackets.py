"""The bracket structure of a literal in Python, Sage, Julia, Macaulay2, Magma or Perl. Nothing is evaluated."""

import re
from dataclasses import dataclass, field

from catalog.errors import InputError, excerpt
from catalog.limits import MAX_NESTING, MAX_POINTS
from catalog.reading.numbers import is_number
from catalog.reading.point_lists import too_many_points

_TOKEN = re.compile(r"""=>|:=|[][(){},;=:\n]|[^][(){},;=:\s"']+""")
_CLOSING = {"(": ")", "[": "]", "{": "}"}


@dataclass
class Group:
    """What a pair of brackets holds: words, separators and groups."""

    bracket: str
    line: int
    key: str = ""
    """The name that it is assigned to, as in `vertices=[...]`."""
    callers: list[str] = field(default_factory=list)
    """The words just before it, as in `transpose matrix {...}`."""
    items: list["str | Group"] = field(default_factory=list)

    @property
    def groups(self) -> list["Group"]:
        """The groups directly inside."""
        return [item for item in self.items if isinstance(item, Group)]

    @property
    def words(self) -> list[str]:
        """The words and numbers directly inside."""
        return [item for item in self.items if isinstance(item, str) and item not in ",;\n"]


def parse(text: str, line: int = 1) -> Group:
    """The whole of a text without comments, as a group with no bracket."""
    stack, key = [Group("", line)], ""
    for match in _TOKEN.finditer(text):
        token, items = match[0], stack[-1].items
        if token in _CLOSING:
            if len(stack) > MAX_NESTING:
                raise InputError(f"line {line}: brackets are nested more than {MAX_NESTING} deep, the limit")
            group = Group(token, line, key)
            while items and isinstance(last := items[-1], str) and last not in ",;\n" and not is_number(last):
                group.callers.append(last)
                items.pop()
            items.append(group)
            stack.append(group)
            key = ""
        elif token in _CLOSING.values():
            if _CLOSING.get(stack.pop().bracket) != token:
                raise InputError(f"line {line}: the bracket {excerpt(token)} closes none that is open")
            key = ""
        elif token in ("=", ":", "=>", ":="):
            key = str(items.pop()) if items and isinstance(items[-1], str) else ""
        else:
            line += token == "\n"
            key = "" if token in ",;" else key
            items.append(token)
        if len(items) > 3 * MAX_POINTS:  # A point comes with a comma and a line end at most.
            raise too_many_points(f"line {line}")
    if len(stack) > 1:
        raise InputError(f"line {stack[-1].line}: the bracket {excerpt(stack[-1].bracket)} is never closed")
    return stack[0]
