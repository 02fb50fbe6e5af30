"""The filters of the templates that the browser fills too. It has its own in `assets/js/pages/filters.js`."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any
from urllib.parse import quote

from markupsafe import Markup, escape

from catalog.fields.values import json_text
from catalog.writing.drawing.basis import linear_form
from catalog.writing.names import relation_text

_SIGNS = {"P": "ℙ", "F": "𝔽", "O": "𝒪", " x ": " × ", " + O": " ⊕ 𝒪", ".": "∩", " - ": " − ", "(-": "(−"}
_NAME_PART = re.compile(r"([_^D])([0-9]+|a\b)|[PFO.]| x | \+ O| - |\(-")


def typeset_name(name: str | None) -> Markup:
    """The name or the description of a variety. Text that is neither stays text.

    >>> print(typeset_name("Bl(F_2; D0.D3)"))
    Bl(𝔽<sub>2</sub>; <i>D</i><sub>0</sub>∩<i>D</i><sub>3</sub>)
    """

    def typeset(part: re.Match[str]) -> str:
        tag = "sup" if part[1] == "^" else "sub"
        return f"{'<i>D</i>' * (part[1] == 'D')}<{tag}>{part[2]}</{tag}>" if part[1] else _SIGNS[part[0]]

    if name is None:
        return Markup("no usual name")
    return Markup(_NAME_PART.sub(typeset, name)) if re.fullmatch(r"[A-Za-z0-9 ()^_+'.,;-]+", name) else escape(name)


def signed(value: object) -> str:
    """A number or a polynomial with true minus signs."""
    return str(value).replace("-", "−").replace("*", "")


def vector(entries: Iterable[object]) -> str:
    """A vector. Only a long one may break across lines, and only between its numbers."""
    texts = list(map(signed, entries))
    return "(" + (", " if len(",".join(texts)) > 16 else ",\u00a0").join(texts) + ")"


def shown(value: object) -> str:
    """A field's value in a table."""
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    return signed(f"{value:,}") if isinstance(value, int) else vector(value) if isinstance(value, tuple) else str(value)


def counted_lengths(lengths: Iterable[int]) -> str:
    """The lengths of the edges, with the equal ones counted.

    >>> counted_lengths((1, 1, 1, 3)).split(", ")
    ['1\\xa0(3\\xa0edges)', '3\\xa0(1\\xa0edge)']
    """
    return ", ".join(f"{x}\u00a0({n:,}\u00a0edge{'s' if n > 1 else ''})" for x, n in Counter(lengths).items())


def _with_variables(text: str) -> Markup:
    return Markup(
        re.sub(r"([v-z])([0-9]*)", lambda m: f"<i>{m[1]}</i>" + f"<sub>{m[2]}</sub>" * bool(m[2]), signed(text))
    )


def inequality(facet: Sequence[int]) -> Markup:
    """A facet as c + <n, x> >= 0."""
    return _with_variables(f"{linear_form(tuple(facet[1:]), facet[0])} ≥ 0")


def relation(curve: Sequence[int]) -> Markup:
    """A curve class as an equation between rays."""
    return _with_variables(relation_text(curve))


def terms(coefficients: Sequence[Fraction]) -> list[dict[str, Any]]:
    """The terms of a polynomial that are not zero, the highest first."""
    return [
        {"is_negative": c < 0, "top": abs(c.numerator), "bottom": c.denominator, "power": m}
        for m, c in reversed(list(enumerate(coefficients)))
        if c
    ]


FILTERS: dict[str, Any] = {
    each.__name__: each for each in (typeset_name, signed, vector, shown, counted_lengths, inequality, relation, terms)
}
FILTERS["json"] = json_text
FILTERS["data_address"] = lambda text: f"data:text/plain;charset=utf-8,{quote(text, safe='[](),;=')}"
