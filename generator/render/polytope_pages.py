"""The page of each polytope, with its pictures and downloads."""

from typing import Any, NamedTuple

from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.drawing.fans import fan_picture
from catalog.drawing.polytopes import placement, polytope_picture
from catalog.entry import Entry, polytope_of
from catalog.geometry import moves
from catalog.geometry.linear import Matrix, apply
from catalog.identification import look_up
from catalog.labels import Label
from catalog.writing import code, images
from catalog.writing.exports import FORMATS
from generator.render.target import Target
from generator.render.templates import write_page

FILE_FORMATS = (
    "polymake-xml",
    "polymake-json",
    "polymake-fan-xml",
    "polymake-fan-json",
    "latex",
    "tikz",
    "palp",
    "normaliz",
    "json",
    "svg",
    "png",
)
MOST_RELATIVES_SHOWN = 24


class Snippet(NamedTuple):
    """Code to copy, or to save under a file name."""

    title: str
    file_name: str
    text: str


def write_pages(target: Target, labels: list[str]) -> int:
    """Write the pages of some entries, and return how many."""
    with Reader(target.catalog) as reader:
        for label in labels:
            _write_page(reader, target, reader.get(label))
    return len(labels)


def _write_page(reader: Reader, target: Target, entry: Entry) -> None:
    for name in FILE_FORMATS:
        target.write(f"polytopes/{FORMATS[name].file_name(entry)}", FORMATS[name].content(entry))
    fan = fan_picture(entry)
    target.write(f"polytopes/{entry.label}.fan.svg", images.write(fan, "svg"))
    basis, _, view = placement(entry)
    write_page(
        target,
        f"polytopes/{entry.label}",
        "polytope",
        entry=entry,
        FIELDS=reader.fields,
        polytope=polytope_of(entry),
        picture_note=polytope_picture(entry).note,
        fan_note=fan.note,
        shape={"vertices": entry.vertices, "facets": entry.facets, "basis": basis, "view": view._asdict()},
        points=_points_by_kind(entry),
        facet_is_held=[reader.covers(*Label.parse(label)[:2]) for label in entry.facet_labels],
        downloads=[FORMATS[name] for name in FILE_FORMATS],
        snippets=snippets(entry),
        **_relatives(reader, entry),
        **_neighbours(reader, entry),
    )


def snippets(entry: Entry) -> list[Snippet]:
    """The code that builds an entry in each system, and in our own API."""
    others = [FORMATS[name] for name in code.LANGUAGES]
    own = f'from catalog import open_catalog\nP = open_catalog("catalog.sqlite").get("{entry.label}")\n'
    return [
        *(Snippet(form.title, form.file_name(entry), form.content(entry).decode()) for form in others),
        Snippet("Python", f"{entry.label}.py", own),
    ]


def _points_by_kind(entry: Entry) -> dict[str, Matrix]:
    others = [point for point in entry.lattice_points if point not in entry.vertices]
    return {
        "boundary": tuple(point for point in others if not all(apply(entry.facets, (1, *point)))),
        "interior": tuple(point for point in others if all(apply(entry.facets, (1, *point)))),
    }


def _relatives(reader: Reader, entry: Entry) -> dict[str, Any]:
    polytope = polytope_of(entry)
    on_fan = [Condition("fan", "=", entry.fan), Condition("label", "!=", entry.label)]
    ups = {look_up(reader, smaller)[1] for smaller in moves.blow_ups(polytope)}
    downs = {look_up(reader, larger)[1] for larger in moves.blow_downs(polytope)}
    return {
        "same_fan": list(reader.labels(on_fan, MOST_RELATIVES_SHOWN)),
        "n_same_fan": reader.count(on_fan),
        "blow_ups": sorted(filter(None, ups), key=Label.parse),
        "blow_downs": sorted(filter(None, downs), key=Label.parse),
        "has_larger_blow_downs": None in downs,
    }


def _neighbours(reader: Reader, entry: Entry) -> dict[str, str | None]:
    label = Label.parse(entry.label)
    return {"previous": reader.neighbour(label, -1), "next": reader.neighbour(label, 1)}
