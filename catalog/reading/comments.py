"""The comments of the languages that we read."""

import re

from catalog.errors import InputError

_PATTERN = re.compile(
    r"""
    (?P<code> \#(?:N/A|[A-Z/0]{3,6}[!?])            # a spreadsheet's missing number
            | (?<=[A-Za-z)}])\#(?=[-0-9(])           # Macaulay2's L#0
            | (?<=[])A-Za-z])[ ]+(?://|%)                     # V // 2, V % 2
              (?=[ ]*(?: (?:[0-9.]+|[a-z][0-9]*)[ ]*(?:[-+*/;,)\#]|$) | [\w.]*\([\w+*, -]*\)[ ]*(?:[;\#]|$) ))
            | (?<=[0-9])[ ]+//(?=[ ]*[0-9]+[ ]*[],;)])                                 # 4 // 2
            | (?<=\))[ ]*--(?=[ ]*\([-+0-9. ]+,) )   # TikZ's (0,0) -- (1,0)
    | (?s: /\*.*?(?:\*/|(?P<open>\Z)) | \(\*\s.*?(?:\*\)|\Z) | ^\#=\s.*?(?:=\#|\Z) | ^-\*\s.*?(?:\*-|\Z) )
    | (?: \# | ``` | (?<![^\s;,])(?://|--(?![0-9])|%) ) .*
    """,
    re.VERBOSE | re.MULTILINE,
)


def split_comments(text: str) -> tuple[str, list[tuple[int, str]]]:
    """The text without its comments, and each comment after its line's number. Lines keep their numbers.

    >>> split_comments("V // 2  # halved")
    ('V // 2  ', [(1, '# halved')])
    """
    if not any(mark in text for mark in ("#", "*", "`", "//", "--", "%")):
        return text, []
    comments: list[tuple[int, str]] = []
    line, counted = 1, 0

    def remove(match: re.Match[str]) -> str:
        nonlocal line, counted
        if match["code"]:
            return match[0]
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        if match["open"] is not None or (match.end() == len(text) and "\n" in match[0] and match[0][-2] not in "*="):
            raise InputError(f"line {line}: the comment that starts with {match[0][:2]!r} is never closed")
        comments.append((line, match[0]))
        return "\n" * match[0].count("\n")

    return _PATTERN.sub(remove, text), comments
