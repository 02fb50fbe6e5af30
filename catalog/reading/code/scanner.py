"""Cutting code into tokens, one at a time."""

import re

from catalog.errors import InputError, excerpt

NAME = r"[$@]?[^\W\d]\w*(?:::\w+)*"
CLOSING = {"(": ")", "[": "]", "{": "}"}
_TOKEN = re.compile(
    rf"""(?P<space> (?: [^\S\n] | \\\n )* )
    (?: (?P<power> [\w.]{{1,99}}+ [ ]? (?:\^|\*\*) [ ]? -?[\w.]+ )   # ^ is a power in Sage, but not in Python
      | (?P<number> (?: [0-9]+ (?:\.(?!\.)[0-9]*)? | \.[0-9]+ ) (?:[eE][-+]?[0-9]+)? (?://[0-9]+)? ) (?![\w.])
      | (?P<name> {NAME} (?: <[\w<>, :]{{1,60}}> (?=[ ]*\() )? )
      | (?P<string> "[^"\n]*" | (?<![\w)\]}}]) '[^'\n]*' )
      | (?P<sign> -> | [0-9][\w.]* | [\s\S] | \Z ) )""",
    re.VERBOSE,
)


class Scanner:
    """Stands at one token of a text. The last token is empty."""

    def __init__(self, text: str, line: int = 1) -> None:
        self.text, self.line = text, line
        self.token = self.kind = ""
        self.is_spaced = False
        self._start = self._end = 0
        self._move(0)

    @property
    def place(self) -> str:
        """Where the token stands, for a message."""
        return f"line {self.line}"

    @property
    def touches_next(self) -> bool:
        """Whether no space follows the token."""
        return not self.text[self._end : self._end + 1].isspace()

    def _move(self, position: int) -> None:
        found = _TOKEN.match(self.text, position)
        assert found and found.lastgroup
        self.line += self.text.count("\n", self._start, found.end("space"))
        self.kind, self.token, self.is_spaced = found.lastgroup, found[found.lastgroup], bool(found["space"])
        self._start, self._end = found.end("space"), found.end()

    def take(self) -> str:
        """The token, after which the scanner moves on."""
        token = self.token
        self._move(self._end)
        return token

    def skip(self, *tokens: str) -> bool:
        """Take the token if it is one of these."""
        return self.token in tokens and bool(self.take())

    def skip_line_ends(self) -> None:
        """Go on to the next line that is not blank, if this one has ended."""
        while self.skip("\n"):
            pass

    def ahead(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Match the text from this token on."""
        return pattern.match(self.text, self._start)

    def take_match(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        """Like `ahead`, but move past what matches."""
        if found := self.ahead(pattern):
            self._move(found.end())
        return found

    def refusal(self) -> InputError:
        """The error for a token that fits nowhere."""
        if self.token in CLOSING.values():
            return InputError(f"{self.place}: the bracket {excerpt(self.token)} closes none that is open")
        if not self.token.strip():
            return InputError(f"{self.place}: something is missing at the end of the line")
        rest = self.text[self._start : self._start + 50].partition("\n")[0].strip()
        context = f", in {excerpt(rest, 24)}" * (rest != self.token)
        return InputError(f"{self.place}: {excerpt(self.token)} is not understood here{context}")
