"""The Jinja environment of the pages."""

from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from latex2mathml.converter import convert
from markupsafe import Markup

from catalog.fields.record import FANO_FIELDS, STORED_FIELDS
from catalog.version import RELEASE_YEAR, __version__
from catalog.writing.drawing.picture import DOTS
from generator.site.filters import FILTERS
from generator.site.target import Target


@lru_cache(maxsize=4096)
def math(latex: str) -> Markup:
    """Our own LaTeX as MathML, which browsers typeset with no script."""
    mathml = convert(latex).replace(' xmlns="http://www.w3.org/1998/Math/MathML" display="inline"', "")
    return Markup(f"<span>{mathml}</span>")  # Markdown would take a bare <math> for a block.


def file_size(size: int) -> str:
    """A size in bytes, kB, MB or GB."""
    if size < 10**6:
        return f"{size} bytes" if size < 1000 else f"{size / 1e3:.0f} kB"
    return f"{size / 1e6:.1f} MB" if size < 10**9 else f"{size / 1e9:.1f} GB"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("site_templates", "pages"),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {**FILTERS, "math": math, "file_size": file_size}
    environment.globals |= {"DOTS": DOTS, "version": __version__, "year": RELEASE_YEAR}
    return environment


def write_page(target: Target, name: str, template: str | None = None, **context: Any) -> None:
    """Write the source of the page `name`.html."""
    page = _environment().get_template(f"{template or name}.md")
    site = {
        "target": target,
        "url": target.settings.address(""),
        "site": target.settings.address("") or "ADDRESS",
        "source_url": target.settings.source_url,
        "FIELDS": STORED_FIELDS,
        "FANO_FIELDS": {name: each for name, each in FANO_FIELDS.items() if name not in (*STORED_FIELDS, "fano_label")},
        "NAMES": list(STORED_FIELDS),
        "root": "../" * name.count("/"),
    }
    target.write(f"{name}.md", page.render(**site, **context))
