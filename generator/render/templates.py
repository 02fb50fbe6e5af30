"""The Jinja environment of the pages, with the filters that typeset and format."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any
from urllib.parse import quote

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup, escape

from catalog.drawing.basis import linear_form
from catalog.drawing.picture import DOTS
from catalog.entry import FIELDS
from catalog.version import __version__
from catalog.writing.latex import polynomial
from catalog.writing.names import latex_name
from generator.render.target import Target

_JOINTS = {
    " + ": " + ",
    " - ": " − ",
    r" \oplus ": " ⊕ ",
    r" \times ": " × ",
    r"\ \text{over}\ ": " over ",
    r"\text{-bundle}": "-bundle",
}


@lru_cache(maxsize=4096)
def math(latex: str) -> Markup:
    """Our own LaTeX as MathML, which browsers typeset with no script."""
    mathml = convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML" display="inline"', "")
    return Markup(f"<span>{mathml}</span>")  # Markdown would take a bare <math> for a block.


def long_math(latex: str) -> Markup:
    """A sum or product in pieces, since a browser breaks no line inside MathML."""
    pieces = re.split(f"({'|'.join(map(re.escape, _JOINTS))})", latex)
    return Markup().join(_JOINTS.get(piece) or math(rf"\displaystyle {piece}") for piece in pieces if piece)


def typeset_name(name: str | None) -> Markup:
    """The name of a variety or a minimal fan. Text that is no such name stays text."""
    if name is None:
        return Markup("no usual name")
    return long_math(latex_name(name)) if re.fullmatch(r"[A-Za-z0-9 ()^_+'-]+", name) else escape(name)


def signed(value: object) -> str:
    """A number or a polynomial with true minus signs."""
    return str(value).replace("-", "−").replace("*", "")


def vector(entries: Iterable[object]) -> str:
    """A vector that does not break across lines."""
    return "(" + ",\u00a0".join(map(signed, entries)) + ")"


def shown(value: object) -> str:
    """A field's value in a table."""
    if isinstance(value, bool) or value is None:
        return {True: "yes", False: "no", None: "none"}[value]
    return f"{value:,}" if isinstance(value, int) else vector(value) if isinstance(value, tuple) else str(value)


def inequality(facet: tuple[int, ...]) -> Markup:
    """A facet as c + <n, x> >= 0."""
    return math(re.sub(r"x([0-9])", r"x_\1", linear_form(facet[1:], facet[0])) + r" \geq 0")


def file_size(size: int) -> str:
    """A size in bytes, kB or MB."""
    return f"{size} bytes" if size < 1000 else f"{size / 1e3:.0f} kB" if size < 10**6 else f"{size / 1e6:,.1f} MB"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("site_templates", "pages"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    for function in (math, long_math, typeset_name, signed, vector, shown, inequality, file_size, polynomial):
        environment.filters[function.__name__] = function
    environment.filters["data_address"] = lambda text: f"data:text/plain;charset=utf-8,{quote(text, safe='[](),;=')}"
    environment.globals |= {"FIELDS": FIELDS, "DOTS": DOTS, "version": __version__}
    return environment


def write_page(target: Target, name: str, template: str | None = None, **context: Any) -> None:
    """Write the source of the page `name`.html."""
    page = _environment().get_template(f"{template or name}.md")
    target.write(f"{name}.md", page.render(target=target, root="../" * name.count("/"), **context))
