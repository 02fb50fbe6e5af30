"""The languages of code: how each is recognized, and where their rules differ."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from catalog.errors import InputError
from catalog.reading.headings import Remark


class ForeignError(InputError):
    """A text has no meaning in the language that was tried. It may have one in another."""


STRING = r""""(?:[^"\\\n]|\\.)*+"|(?<![\w)\]}.'$])'(?:[^'\\\n]|\\.)*+'"""
_POWER = {"^": (5, "^")}
_SLASHES = r"//.*|/\*(?s:.*?)(?:\*/|(?P<open>\Z))"
_ROUND = r"\(\*\s(?s:.*?)(?:\*\)|\Z)"


@dataclass(frozen=True, eq=False)
class Language:
    """The rules of a language. All patterns are regular expressions."""

    name: str
    suffixes: str
    marks: str
    """What only this language and a few others have."""
    comments: str
    strings: str = STRING
    operators: Mapping[str, tuple[int, str]] = field(default_factory=dict)
    """The precedence and the meaning of each sign but + and - (1) and * and / (3)."""
    assignment: str = "="
    keyword: str = "="
    """The sign after the name of an argument."""
    block_words: str = ""
    """The words that open a block, which `end`, `fi`, `od` or `until` closes."""
    needs_semicolons: bool = False
    has_rows: bool = False
    """Whether spaces and semicolons in square brackets make a matrix."""
    adds_lists: bool = False
    """Whether lists are added and scaled entry by entry."""


_PYTHON_MARKS = (
    r"^import \w|^from [\w.]+ import |\bnp\.|\bplt\.|^ *(?:def|class|for|if|while|with|try)\b.*:\s*\n[ \t]+\S"
    r"|^ *assert |^(?:\"\"\"|''')|\bprint\(f?[\"']|\bcdd\.|\bCone\(\w+ ?=|^\w+ ?: ?\w+\[.*\] ?=|\.append\(|\blen\("
    r"|[])] for \w+(?:, \w+)* in |\b__[a-z]+__"
)
PYTHON = Language(
    "Python",
    ".py",
    _PYTHON_MARKS,
    r"#.*",
    "|".join(rf"{q * 3}(?s:.*?){q * 3}|{q}(?:[^{q}\\\n]|\\.)*+{q}" for q in "\"'"),
)
SAGE = replace(
    PYTHON,
    name="Sage",
    suffixes=".sage",
    marks=r"\bPolyhedron\((?!')|\bLatticePolytope\(|\bpolytopes\.|\w\.<\w|\bFan\(\[?[Ccr]|\bvar\([\"']|"
    + _PYTHON_MARKS,
)
JULIA = Language(
    "Julia",
    ".jl",
    r"^using [A-Z]|(?<!\.)\bconvex_hull\(|(?<!\.)\bpolyhedron\(|\bprintln\(|\w!\(|^@\w+ (?!=)|\bnormal_toric_variety\("
    r"|\bpolyhedral_fan\(|\b[hv]cat\(|^function \w+\(|^for \w+ in .*[^:]$(?=(?:\n.*){1,9}^end)",
    r"#=\s(?s:.*?)(?:=#|(?P<open>\Z))|#.*",
    r'"""(?s:.*?)"""|' + STRING,
    _POWER | {"//": (4, "/"), "%": (3, "%"), "÷": (3, "//")},
    block_words="for while if function begin let try do struct module macro",
    has_rows=True,
    adds_lists=True,
)
MACAULAY2 = Language(
    "Macaulay2",
    ".m2",
    r"\b(?:needs|load)Package\b|\bconvexHull\b|\bmatrix *\{|From[HV]Data\b|\bnormalToricVariety\b|\bnewtonPolytope\b",
    r"--.*|-\*(?s:.*?)(?:\*-|(?P<open>\Z))|^ *#.*",
    r'///(?s:.*?)///|"(?:[^"\\]|\\.)*+"',
    _POWER | {"**": (2, "**"), "//": (3, "//"), "%": (3, "%")},
    assignment=":?=",
    keyword="=>",
    adds_lists=True,
)
POLYMAKE = Language(
    "polymake",
    ".pl .pm",
    r"\bapplication\b[ (]*[\"']|\bnew (?:\w+::)?[A-Z]\w+[<(]|[$@]\w+ *= *(?:new|[\[(]+ *\[|[0-9]+;)|\$\w+->[A-Z]",
    r"(?<!\$)#.*|^=[a-z](?s:.*?)(?:^=cut|\Z)",
    operators={"**": (5, "^"), "%": (3, "%")},
    keyword="=>",
    needs_semicolons=True,
)
MAGMA = Language(
    "Magma",
    ".m .magma .mag .mgm",
    r"\w *:=.*;|\bend (?:for|if|function|procedure);|\b(?:Rationals|Integers)\(\)|^\s*printf? [^(]*;",
    _SLASHES + r"|^ *#[ #!].*",
    operators=_POWER | {"div": (3, "//"), "mod": (3, "%")},
    assignment=":=",
    keyword=":=",
    block_words="for while if function procedure repeat case try",
    needs_semicolons=True,
)
GAP = replace(
    MAGMA,
    name="GAP",
    suffixes=".g .gap .gi",
    marks=r"\w *:=.*;|\bLoadPackage\b|\b(?:od|fi);|;;|\bPrint\(|ByInequalities\b|(?:^|; *)# ",
    comments=r"#.*",
    operators=_POWER | {"mod": (3, "%")},
    adds_lists=True,
)
MATLAB = Language(
    "MATLAB",
    ".m",
    r"\bPolyhedron\((?:'|\w+, *b\);)|\b(?:disp|fprintf|convhulln?)\(|^ *(?:clc|clear|hold on|figure)\b|\w\(:, ?[0-9]\)"
    r"|^function .*=",
    r"^ *%\{ *$(?s:.*?)(?:^ *%\}|(?P<open>\Z))|[%#].*",
    operators=_POWER | {".*": (3, ".*")},
    block_words="for while if function switch try",
    has_rows=True,
    adds_lists=True,
)
MATHEMATICA = Language(
    "Mathematica",
    ".m .wl .wls",
    r"\b[A-Z][a-z]+[A-Z]?\w+\[(?:\{|[A-Za-z\"])|\(\* ",
    r"\(\*(?s:.*?)(?:\*\)|(?P<open>\Z))",
    operators=_POWER,
    keyword="->",
    adds_lists=True,
)
R = Language(
    "R", ".r", r"\w *<- *[a-z]+\(|\b[rc]bind\(|^library\(", r"#.*", STRING, _POWER, assignment="<-|=", adds_lists=True
)
C = Language(
    "C",
    ".c .h .cc .cpp .hpp .java .js .ts .rs",
    r"^#include\b|\bstd::|^ *(?:static |const )*(?:int|long|double|auto|var|let|const)\b[][ ]+\w+[][\w]* *=.*[;[{]$",
    _SLASHES + r"|^ *#.*",
    needs_semicolons=True,
)
PLAIN = Language(
    "plain text",
    "",
    "",
    # After a value, // and % may be operators, and -- two signs. Only words after them make a comment.
    r"#(?!N/A|[A-Z/0]{3,6}[!?])(?<![A-Za-z)}]#(?=[-0-9(])).*|/\*(?s:.*?)(?:\*/|(?P<open>\Z))|"
    + _ROUND
    + r"|(?:^|(?<=[;,[{]))[ \t]*(?://|%|--(?![0-9(])).*|(?<=\s)(?://|%|--)(?=.*\w +[^\W\d]| *[^\W\d]{3,}[^(\n]*$).*",
    r'"[^"\n]*"|(?<![\w)\]}.\'])\'[^\'\n]*\'(?!\w)',
    _POWER | {"**": (5, "^")},
    assignment=r":=|=>|<-(?![0-9])|=|:(?![ \t]*\n|:)",
    keyword=":=|=>|=|:",
    has_rows=True,
)
"""Formulas, tables and data files, and the code on whose meaning all the languages agree."""
LANGUAGES = (PYTHON, SAGE, JULIA, MACAULAY2, POLYMAKE, MAGMA, GAP, MATLAB, MATHEMATICA, R, C)


def likely_languages(text: str, suffixes: Sequence[str]) -> list[Language]:
    """Those that the suffix allows, and among them those with the most different marks in the text.

    >>> [each.name for each in likely_languages("P := Polytope(V); // by V", [".m"])]
    ['Magma']
    """
    named = [each for each in LANGUAGES if not set(suffixes).isdisjoint(each.suffixes.split())]
    scores = {each: len(set(_marks_in(text[:20_000], each))) for each in named or LANGUAGES}
    best = [each for each, score in scores.items() if score == max(scores.values()) and (score or len(named) == 1)]
    if SAGE in best and not named and "^" in text and re.search(r"(?m)^(?:from|import) sage", text):
        return [SAGE, PYTHON]
    return [each for each in best if each is not SAGE or PYTHON not in best or "^" in text]


def _marks_in(text: str, language: Language) -> list[str]:
    code = re.sub("(?m)^ *(?:#(?!include)|--|//|%).*|(?<=;) *(?://|%).*", "", text)
    return [re.sub(r"[\s0-9]", "", mark)[:3] for mark in re.findall(language.marks, code, re.MULTILINE)]


def split_comments(text: str, language: Language = PLAIN) -> tuple[str, list[Remark]]:
    """The text without its comments, and each comment after its line's number. Lines keep their numbers.

    >>> split_comments("k = 6 // 2  # halved", PYTHON)
    ('k = 6 // 2  ', [(1, '# halved')])
    """
    if not any(mark in text for mark in ("#", "*", "//", "--", "%", "\n=")):
        return text, []
    comments: list[Remark] = []
    line, counted = 1, 0

    def remove(match: re.Match[str]) -> str:
        nonlocal line, counted
        if match["string"] and not (language is PLAIN and re.match(r'"# ', match[0])):  # A spreadsheet quotes these.
            return match[0]
        line, counted = line + text.count("\n", counted, match.start()), match.start()
        if match.groupdict().get("open") is not None:
            raise ForeignError(f"line {line}: the comment that starts with {match[0].strip()[:2]!r} is never closed")
        comments.append((line, match[0].strip()))
        return "\n" * match[0].count("\n")

    return re.sub(f"(?m)(?P<string>{language.strings})|{language.comments}", remove, text), comments
