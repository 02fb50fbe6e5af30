"""Reading code by the rules of one language, or, where that is open, by all that give it a meaning."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import accumulate

from catalog.errors import InputError
from catalog.limits import MAX_NESTING
from catalog.reading.code import prose, python, spellings, statements
from catalog.reading.code.evaluation import Evaluator
from catalog.reading.code.parser import Parser
from catalog.reading.code.program import Program
from catalog.reading.code.results import shapes_of
from catalog.reading.code.values import rows_of
from catalog.reading.headings import commented, under_headings
from catalog.reading.languages import LANGUAGES, PLAIN, PYTHON, SAGE, ForeignError, Language, split_comments
from catalog.reading.places import notes_on
from catalog.reading.rows import TokenRow
from catalog.reading.shapes import Shape

_SENTENCE = r"[A-Z][a-z]*(?:,? [\w']+)+[:.]?"
_DISPUTED = r"[\w)\]}] *(?:(?://|%|--|\^) *[-(0-9]|(?://|%|--|\^) *\w+\()|[]}] *[*+]|\* *[\[{]"
"""Signs that are operators, comments or nothing, as the language has it."""
_UNMARKED = [each for each in LANGUAGES if each.name not in ("polymake", "Mathematica", "R", "C")]
"""The languages in which a short program may have no mark."""
_FLAG = "name the language, as in --input-format python"


def read(text: str, language: Language, split: bool | None = None, *, is_strict: bool = False) -> list[Shape]:
    """The shapes of a text in one language. If it `is_strict`, a statement of an unknown form is not skipped."""
    code, comments = split_comments(text, language)
    with shallow(code):
        code, notes = spellings.standardized(code, language)
        code, headings, variables = prose.formulas(code) if language is PLAIN else (code, [], [])
        is_strict = is_strict or language is PLAIN
        is_python = language in (PYTHON, SAGE)
        found = python.statements(code, language) if is_python else statements.cut(code, language, is_strict=is_strict)
        program = Program(found, Evaluator(language, len(code), variables))
        shapes = shapes_of(program, split, is_strict=is_strict)
    headings += [each for each in program.skipped if re.fullmatch(_SENTENCE, each[1][:200])]
    shapes = commented(under_headings(shapes, headings), comments)
    lines = list(dict(each for each in program.skipped if each not in headings).items())
    notes += notes_on(lines, "skipped, since it does not change the polytope")
    return [replace(each.noting(*notes), notation=language.name) for each in shapes]


def read_any(text: str, likely: Sequence[Language], split: bool | None = None) -> list[Shape]:
    """The shapes by the likely languages; else as plain text; else by all languages, which must then agree."""
    try:
        if likely:
            return _agreed(text, likely, split, is_strict=False)
    except ForeignError as error:
        try:
            return read(text, PLAIN, split)
        except InputError as other:
            raise other if "\n" not in text.strip() else error from None
    try:
        return read(text, PLAIN, split)
    except ForeignError as error:
        if len(text) > 100_000 or not ("=" in text or re.search(_DISPUTED, text)):
            raise
        try:
            return _agreed(text, _UNMARKED, split, is_strict=True)
        except InputError as other:
            if _FLAG in str(other):
                raise InputError(f"{error}; {other}") from None
            raise error from None


def _agreed(text: str, languages: Sequence[Language], split: bool | None, *, is_strict: bool) -> list[Shape]:
    """The one reading of the languages in which a text has a meaning. A refusal counts if a sign is disputed."""
    readings: dict[str, list[Shape]] = {}
    errors: dict[str, InputError] = {}
    for language in languages:
        try:
            readings[language.name] = read(text, language, split, is_strict=is_strict)
        except InputError as error:
            errors[language.name] = error
    refusing = [name for name, error in errors.items() if not isinstance(error, ForeignError)]
    if not readings:
        raise errors[(refusing or list(errors))[0]]
    (name, shapes), *others = readings.items()
    differing = [other for other, found in others if found != shapes]
    differing += refusing if re.search(_DISPUTED, text) or "Python" in refusing else []
    if differing:
        raise InputError(f"the text means one thing in {name} and another in {differing[0]}; {_FLAG}")
    return shapes


def read_matrix(text: str, line: int = 1) -> list[TokenRow]:
    """The rows of a text that is one list of vectors, and starts on a given line."""
    with shallow(text):
        tree = Parser(text.rstrip(), line, PLAIN).whole()
        return rows_of(Evaluator(PLAIN).value(tree, f"line {line}"), f"line {line}")


@contextmanager
def shallow(code: str) -> Iterator[None]:
    """Variables, signs and calls without brackets can nest values more deeply than the brackets show."""
    error = InputError(f"brackets or expressions are nested more than {MAX_NESTING} deep, the limit")
    brackets = re.sub(r"[^][(){}]+", "", code)
    if max(accumulate(1 if bracket in "([{" else -1 for bracket in brackets), default=0) > MAX_NESTING:
        raise error
    try:
        yield
    except (RecursionError, MemoryError) as cause:  # Python's parser reports a full stack as the second.
        raise error from cause
