"""Entries as LaTeX, from the templates in `site_templates/latex`."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from catalog.drawing.polytopes import polytope_picture
from catalog.entry import Entry
from catalog.geometry.linear import Matrix, transpose
from catalog.writing import tikz
from catalog.writing.names import latex_name, latex_text


@lru_cache(maxsize=4096)
def polynomial(coefficients: Sequence[int | Fraction], variable: str) -> str:
    r"""A polynomial for math mode, from its coefficients with the constant first.

    >>> print(polynomial((1, Fraction(3, 2), 1), "k"))
    k^{2} + \frac{3 k}{2} + 1
    """
    import sympy

    symbol = sympy.Symbol(variable)
    expression = sympy.Add(*(sympy.Rational(c) * symbol**m for m, c in enumerate(coefficients)))
    return str(sympy.latex(expression, order="lex"))


def columns(vectors: Matrix, per_line: int) -> str:
    """Vectors as the columns of small matrices, between which a line may break."""
    parts = [transpose(vectors[start : start + per_line]) for start in range(0, len(vectors), per_line)]
    bodies = [r" \\ ".join("&".join(map(str, row)) for row in part) for part in parts]
    return " ".join(rf"$\left(\begin{{smallmatrix}} {body} \end{{smallmatrix}}\right)$" for body in bodies)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("site_templates", "latex"),
        block_start_string="<%",
        block_end_string="%>",
        variable_start_string="<<",
        variable_end_string=">>",
        comment_start_string="<#",
        comment_end_string="#>",
        trim_blocks=True,
        keep_trailing_newline=True,
        undefined=StrictUndefined,
    )
    environment.filters |= {
        "text": latex_text,
        "name": latex_name,
        "columns": columns,
        "polynomial": polynomial,
    }
    environment.filters |= {"tikz": tikz.write, "picture": polytope_picture}
    return environment


def fill(template: str, **context: Any) -> Iterator[str]:
    """The text of a LaTeX template, piece by piece."""
    return _environment().get_template(template).generate(**context)


def write(entries: Iterable[Entry]) -> Iterator[str]:
    """A document with a section for each entry."""
    return fill("entries.tex", entries=entries)
