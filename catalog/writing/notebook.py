"""Entries, varieties and divisors as a notebook shows them: a picture beside the main invariants."""

import base64
from html import escape

from catalog.fields.record import FAN_FIELDS, FIELDS, OF_THE_CERTIFICATE, Record, known_values, name_of, values_of
from catalog.writing import svg
from catalog.writing.drawing.picture import Picture
from catalog.writing.drawing.polytopes import polytope_picture
from catalog.writing.rows import cell_text

_MAIN_FIELDS = (
    "dimension n_lattice_points n_interior_points f_vector volume h_star width n_automorphisms "
    "has_quadratic_triangulation fan variety"
)


def entry_card(entry: Record) -> str:
    """The HTML for an entry. Showing one that has no stored certificate starts no search for one."""
    left_out = values_of(entry).left_out if entry.label else OF_THE_CERTIFICATE
    names = [name for name in _MAIN_FIELDS.split() if name not in left_out]
    return _card(name_of(entry), polytope_picture(entry), _rows(entry, names))


def variety_card(variety: object, title: str, picture: Picture) -> str:
    """The HTML for a variety: the picture of its fan, and its fields but the matrices."""
    names = ["dimension", *(name for name, field in FAN_FIELDS.items() if field.kind != "matrix")]
    return _card(title, picture, _rows(variety, names))


def divisor_card(title: str, picture: Picture, variety: str, is_nef: bool, is_ample: bool) -> str:
    """The HTML for a divisor. The picture of the fan shows how the rays are numbered."""
    rows = [("Variety", variety), ("Nef", cell_text("boolean", is_nef)), ("Ample", cell_text("boolean", is_ample))]
    return _card(title, picture, rows)


def _rows(owner: object, names: list[str]) -> list[tuple[str, str]]:
    known, _ = known_values(owner, names)
    fields = (FIELDS[name] for name in names if known.get(name) is not None)
    return [(field.title, cell_text(field.kind, known[field.name])) for field in fields]


def _card(title: str, picture: Picture, rows: list[tuple[str, str]]) -> str:
    image = base64.b64encode(svg.write(picture)).decode()
    cells = "".join(
        f'<tr><th>{escape(name)}</th><td style="text-align:left">{escape(text)}</td></tr>' for name, text in rows
    )
    return (
        '<div style="display:flex;flex-wrap:wrap;gap:1em;align-items:center">'
        f'<img src="data:image/svg+xml;base64,{image}" alt="Picture of {escape(title)}" title="{escape(picture.note)}" '
        'width="360" style="background:white">'
        f"<table><caption><b>{escape(title)}</b></caption>{cells}</table></div>"
    )
