"""The formats in which entries are written. Heavy libraries load only when their format is used."""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import Any, NamedTuple

from catalog.errors import InputError, PastLimitError, excerpt
from catalog.fields.computing import Values
from catalog.fields.declaration import Field
from catalog.fields.record import FIELDS, STORED_FIELDS, Record, name_of, usual_fields, usual_values, values_of
from catalog.geometry.fan import Fan
from catalog.geometry.linear import Vector
from catalog.labels import NAME
from catalog.storage.schema import table_fields
from catalog.writing import json_format
from catalog.writing.rows import lines

ListWriter = Callable[[Iterable[Record]], Iterator[Any]]
"""A function that yields the pieces of a file of entries: strings, or bytes for a binary format."""


class Format(NamedTuple):
    """An export format. `write_list` is None if a file can hold only one entry."""

    title: str
    suffix: str
    write_one: Callable[[Record], str | bytes]
    write_list: ListWriter | None
    template: str | None = None
    of_fan: bool = False
    is_binary: bool = False
    needed: tuple[str, ...] = ("label", "vertices")
    """The fields that take the time to write an entry that computes them."""

    @property
    def has_all_fields(self) -> bool:
        """Whether it lists an entry's fields, and so the user's own too."""
        return "volume" in self.needed

    def file_name(self, entry: Record) -> str:
        """The name of an entry's file."""
        return f"{name_of(entry).replace('#', 'polytope-')}.{self.suffix}"

    def content(self, entry: Record) -> bytes:
        """The content of an entry's file."""
        written = self.write_one(entry)
        return written.encode() if isinstance(written, str) else written


def _list_format(title: str, suffix: str, write: ListWriter) -> Format:
    """A text format that writes a single entry as a list of one."""
    return Format(title, suffix, lambda entry: "".join(write([entry])), write, needed=tuple(STORED_FIELDS))


def _templated(title: str, suffix: str, template: str, *, of_fan: bool = False, takes_several: bool = True) -> Format:
    """A format that is written by filling a template."""

    def write(entries: Iterable[Record], single: bool = False) -> Iterator[str]:
        from catalog.writing.templates import fill

        return fill(template, entries=entries, single=single, of_fan=of_fan)

    return Format(
        title, suffix, lambda e: "".join(write([e], True)), write if takes_several else None, template, of_fan
    )


def _svg(entry: Record) -> bytes:
    from catalog.writing import svg
    from catalog.writing.drawing.polytopes import polytope_picture

    return svg.write(polytope_picture(entry))


def _png(entry: Record) -> bytes:
    from catalog.writing import png
    from catalog.writing.drawing.polytopes import polytope_picture

    return png.write(polytope_picture(entry))


def _csv(entries: Iterable[Record]) -> Iterator[str]:
    entries, fields = _with_fields(entries)
    rows = (usual_values(entry) | {NAME: name_of(entry)} for entry in entries)
    return lines(rows, [(name, field.kind) for name, field in fields.items()], "csv")


def _with_fields(entries: Iterable[Record]) -> tuple[Iterator[Record], dict[str, Field]]:
    """The entries, and the first one's usual fields with its own."""
    head = list(islice(remaining := iter(entries), 1))
    first = values_of(head[0]) if head else Values()
    own = {name: Field("any", name, "", name=name) for name in first.own}
    return chain(head, remaining), {name: FIELDS[name] for name in usual_fields(first.further, first.left_out)} | own


def _parquet(entries: Iterable[Record]) -> Iterator[bytes]:
    from catalog.storage.arrow import computed_batches, parquet

    entries, every = _with_fields(entries)
    fields = {name: every[name] for name in table_fields(every)}

    def row(entry: Record) -> dict[str, Any]:
        try:
            return {name: getattr(entry, name) for name in fields}
        except PastLimitError as error:
            raise PastLimitError(f"at {name_of(entry)}, {error}") from None

    return parquet(fields, computed_batches(fields, map(row, entries)))


FORMATS = {
    "polymake-xml": _templated("polymake XML", "xml", "polymake.xml"),
    "polymake-json": _templated("polymake JSON", "poly", "polymake.json"),
    "polymake-fan-xml": _templated("Fan, polymake XML", "fan.xml", "polymake.xml", of_fan=True),
    "polymake-fan-json": _templated("Fan, polymake JSON", "fan", "polymake.json", of_fan=True),
    "latex": _templated("LaTeX", "tex", "entries.tex"),
    "tikz": _templated("TikZ", "tikz", "pictures.tikz"),
    "palp": _templated("PALP", "palp", "palp.txt"),
    "normaliz": _templated("Normaliz", "in", "normaliz.in", takes_several=False),
    "json": Format("JSON", "json", json_format.write_one, json_format.write_list, needed=tuple(STORED_FIELDS)),
    "jsonl": _list_format("JSON Lines", "jsonl", json_format.write_lines),
    "csv": _list_format("CSV", "csv", _csv),
    "parquet": Format(
        "Parquet",
        "parquet",
        lambda entry: b"".join(_parquet([entry])),
        _parquet,
        is_binary=True,
        needed=tuple(table_fields()),
    ),
    "svg": Format("SVG", "svg", _svg, None),
    "png": Format("PNG", "png", _png, None, is_binary=True),
    "polymake": _templated("polymake", "pl", "polymake.pl"),
    "sage": _templated("Sage", "sage", "sage.sage"),
    "macaulay2": _templated("Macaulay2", "m2", "macaulay2.m2"),
    "oscar": _templated("OSCAR", "jl", "oscar.jl"),
    "magma": _templated("Magma", "m", "magma.m"),
    "macaulay2-variety": _templated("Variety, Macaulay2", "variety.m2", "macaulay2.m2", of_fan=True),
    "sage-variety": _templated("Variety, Sage", "variety.sage", "sage.sage", of_fan=True),
    "oscar-variety": _templated("Variety, OSCAR", "variety.jl", "oscar.jl", of_fan=True),
    "magma-variety": _templated("Variety, Magma", "variety.m", "magma.m", of_fan=True),
    "macaulay2-ideal": _templated("Gröbner basis, Macaulay2", "ideal.m2", "ideal.m2", takes_several=False),
}
FAN_FORMATS = {name.replace("-variety", "").replace("-fan", ""): name for name, form in FORMATS.items() if form.of_fan}
"""Maps the short name of each format for fans to its key in `FORMATS`: "sage" to "sage-variety"."""


def format_named(name: str) -> Format:
    """The format with a name that a user gave."""
    if name not in FORMATS:
        raise InputError(f"there is no format {excerpt(name)}; the formats are {', '.join(FORMATS)}")
    return FORMATS[name]


def fan_format(name: str) -> Format:
    """The format for fans with a name that a user gave."""
    if name not in FAN_FORMATS and name not in FAN_FORMATS.values():
        raise InputError(f"a fan is exported as one of {', '.join(FAN_FORMATS)}")
    return FORMATS[FAN_FORMATS.get(name, name)]


def fan_text(format_name: str, name: str, fan: Fan, divisor: Vector = ()) -> str:
    """The export of a fan that comes from no entry, and of a divisor on it if one is given."""
    from catalog.writing.templates import BareFan, fill

    template = fan_format(format_name).template or ""
    if divisor and template.startswith("polymake"):
        raise InputError("a divisor is exported as one of sage, macaulay2, oscar, magma")
    return "".join(fill(template, entries=[BareFan(name, fan, divisor, fan.dimension)], single=True, of_fan=True))
