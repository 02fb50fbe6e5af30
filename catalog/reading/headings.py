"""Words beside a bare matrix: titles, names and comments. They may say that its rows are not the points."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from catalog.errors import excerpt
from catalog.reading.shapes import PointList

Remark = tuple[int, str]
"""The number of a line, and words on it."""

_POINTS = re.compile(r"(?i)\b(vert(s|ex|ices|exes)|points?|pts|corners|v-?rep\w*)\b")
_OTHER_KINDS = re.compile(
    r"""(?ix) (?<![0-9]\ ) \b (?: in?eq\w* | eqn?s | equations? | constraints? | facets? | half-?\ ?(space|plane)s?
    | hyperplanes? | h-?\ ?rep\w* | normals | normal\ vectors | rays? | cones? | fan | lineality | directions | rhs
    | weights | charges | gale | incidences? | triangulation | simplices | hilbert\ basis ) \b
    (?!\ ?[:=]\ ?[0-9]+\ *$) | [<>]= | [≤≥]"""
)
_OPERATIONS = re.compile(
    r"""(?ix) \b (?: twice | double | times | dilat\w* | scal(e|ed|ing) | multipl\w* | divide\w* | denominator | polar
    | dual | transpos\w* | minkowski | lattice\ (basis|generated|spanned) | sublattice | (?-i:OFF) ) \b
    | [0-9]\ ?[*·×](?!\ ?[0-9]) | (?<![\w*])[*·×/]\ ?[0-9] | \.\.\. | […⋮] | (?<!\w)[\[({]\ *-?[0-9]+\ *,\ *-?[0-9]"""
)


def spaced(name: str) -> str:
    """A name from code as words.

    >>> spaced("rayList"), spaced("facet_normals2")
    ('ray List', 'facet normals 2')
    """
    return re.sub(r"_|(?<=[a-z])(?=[A-Z0-9])", " ", name)


def calls_them_points(words: str) -> bool:
    """Whether words speak of vertices or points."""
    return _POINTS.search(spaced(words)) is not None


def is_doubtful(words: str, *, is_comment: bool = False) -> bool:
    """Whether words speak of something else than points, before they speak of points.

    A comment may well tell how the points were got, so only a title is doubted for that.

    >>> is_doubtful("Facets of P"), is_doubtful("Vertices of a facet"), is_doubtful("A polygon with 5 facets")
    (True, False, False)
    """
    words = spaced(words[:1000])
    points = _POINTS.search(words)
    before = words[: points.start()] if points else words
    if _OTHER_KINDS.search(before) or re.search(r"(?i)\b(and|then|with|plus) (the )?(rays?|lines)\b", words):
        return True
    return (
        not is_comment and _OPERATIONS.search(words if re.search(r"(?i)\b(by|times)\b", words) else before) is not None
    )


def doubt_in(remarks: Iterable[Remark], *, are_comments: bool = False) -> str:
    """The start of a refusal that quotes the first doubtful remark, or nothing."""
    for line, words in remarks:
        if is_doubtful(words, is_comment=are_comments):
            return f"line {line}: {excerpt(words.strip())} suggests that the numbers are not simply a polytope's points"
    return ""


def doubted(found: PointList, doubt: str) -> PointList:
    """The same with a doubt, unless it has one."""
    return replace(found, doubt=doubt) if doubt and not found.doubt else found


def under_headings(found: Iterable[PointList], headings: Sequence[Remark]) -> list[PointList]:
    """Point lists with a note on each heading that was passed over, and in doubt if one of those is doubtful."""
    notes = [f"line {line}, {excerpt(words.strip())}, was taken for a heading" for line, words in headings[:5]]
    if headings[5:]:
        notes.append(f"{len(headings) - 5:,} more lines were taken for headings")
    doubt = doubt_in(headings)
    return [doubted(each.noting(*notes), doubt) for each in found]
