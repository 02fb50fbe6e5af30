"""The formats in which entries are written. Heavy libraries load only when their format is used."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from catalog.entry import FIELDS, Entry, stored_values
from catalog.writing import (
    code,
    csv_format,
    json_format,
    normaliz,
    palp,
    polymake,
    polymake_json,
    polymake_xml,
)

ListWriter = Callable[[Iterable[Entry]], Iterator[str]]


class Format(NamedTuple):
    """How to write one entry, and several in one file where the format allows that."""

    title: str
    suffix: str
    write_one: Callable[[Entry], str | bytes]
    write_list: ListWriter | None

    def file_name(self, entry: Entry) -> str:
        """The name of an entry's file."""
        return f"{entry.label}.{self.suffix}"

    def content(self, entry: Entry) -> bytes:
        """An entry's file."""
        written = self.write_one(entry)
        return written.encode() if isinstance(written, str) else written


def _listed(title: str, suffix: str, write: ListWriter, *, takes_several: bool = True) -> Format:
    return Format(title, suffix, lambda entry: "".join(write([entry])), write if takes_several else None)


def _polymake(title: str, suffix: str, *, of_fan: bool) -> Format:
    module = polymake_xml if suffix.endswith("xml") else polymake_json
    build = polymake.fan_object if of_fan else polymake.polytope_object
    type_name = polymake.FAN_TYPE if of_fan else polymake.POLYTOPE_TYPE
    return Format(
        title,
        suffix,
        lambda entry: module.write_one(build(entry)),
        lambda entries: module.write_list(map(build, entries), type_name),
    )


def _code(name: str, suffix: str) -> Format:
    language = code.LANGUAGES[name]
    return Format(
        language.title,
        suffix,
        partial(code.write_one, language=language),
        partial(code.write_list, language=language),
    )


def _latex(entries: Iterable[Entry]) -> Iterator[str]:
    from catalog.writing import latex

    return latex.write(entries)


def _tikz(entries: Iterable[Entry]) -> Iterator[str]:
    from catalog.drawing.polytopes import polytope_picture
    from catalog.writing import tikz

    for entry in entries:
        picture = polytope_picture(entry)
        yield f"% {entry.label}. {picture.note}\n{tikz.write(picture)}"


def _image(entry: Entry, *, as_png: bool) -> bytes:
    from catalog.drawing.polytopes import polytope_picture
    from catalog.writing import images

    return images.write(polytope_picture(entry), "png" if as_png else "svg")


def _csv(entries: Iterable[Entry]) -> Iterator[str]:
    rows = map(stored_values, entries)
    head = list(islice(rows, 1))
    return csv_format.write(chain(head, rows), list(head[0] if head else FIELDS))


FORMATS = {
    "polymake-xml": _polymake("polymake XML", "xml", of_fan=False),
    "polymake-json": _polymake("polymake JSON", "poly", of_fan=False),
    "polymake-fan-xml": _polymake("Fan, polymake XML", "fan.xml", of_fan=True),
    "polymake-fan-json": _polymake("Fan, polymake JSON", "fan", of_fan=True),
    "latex": _listed("LaTeX", "tex", _latex),
    "tikz": _listed("TikZ", "tikz", _tikz),
    "palp": _listed("PALP", "palp", palp.write),
    "normaliz": _listed("Normaliz", "in", normaliz.write, takes_several=False),
    "json": Format("JSON", "json", json_format.write_one, json_format.write_list),
    "jsonl": _listed("JSON Lines", "jsonl", json_format.write_lines),
    "csv": _listed("CSV", "csv", _csv),
    "svg": Format("SVG", "svg", partial(_image, as_png=False), None),
    "png": Format("PNG", "png", partial(_image, as_png=True), None),
    "polymake": _code("polymake", "pl"),
    "sage": _code("sage", "sage"),
    "macaulay2": _code("macaulay2", "m2"),
    "oscar": _code("oscar", "jl"),
    "magma": _code("magma", "m"),
}
