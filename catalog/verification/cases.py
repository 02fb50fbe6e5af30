"""What a worker needs to check an entry, and what it leaves to be looked up. So workers need not see the file."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.database.schema import Row
from catalog.entry import Entry
from catalog.geometry.linear import Matrix
from catalog.labels import Label


class Case(NamedTuple):
    """An entry, the vertices of the one before it of its size, and the entry and row that its fan is named after."""

    entry: Entry
    previous: Matrix | None
    first_vertices: Matrix | None
    fan_row: Row | None
    limits: Mapping[int, int]


class Wanted(NamedTuple):
    """A polytope that must be in the catalog. It is `origin` of the entry, and for a facet it must have `label`."""

    normal_form: Matrix
    n_lattice_points: int
    volume: int
    origin: str
    label: str | None = None


class Findings(NamedTuple):
    """What is wrong with an entry, what is still to be looked up, and its fan's name with a digest of that fan."""

    label: str
    faults: list[str]
    wanted: list[Wanted]
    fan: tuple[str, bytes] | None = None
    is_certified: bool = False


def read_case(reader: Reader, place: Label) -> Case:
    """The case of the entry whose columns give a label. A row that cannot be read raises InputError."""
    entry = next(reader.entries(_at(place)))
    previous = _vertices(reader, _at(place._replace(position=place.position - 1)))
    first = _vertices(reader, [Condition("label", "=", entry.fan), Condition("fan", "=", entry.fan)])
    limits = {d: held.limit for d, held in reader.coverage.items()}
    return Case(entry, previous, first, reader.fan_row(entry.fan), limits)


def _at(place: Label) -> list[Condition]:
    return [Condition(name, "=", value) for name, value in place._asdict().items()]


def _vertices(reader: Reader, conditions: list[Condition]) -> Matrix | None:
    return next((row["vertices"] for row in reader.values(["vertices"], conditions, (), 1)), None)


def look_up_wanted(reader: Reader, findings: Findings) -> Iterator[str]:
    """The gaps and the wrong facet labels that an entry shows."""
    for wanted in findings.wanted:
        label = reader.find(wanted.normal_form, wanted.n_lattice_points, wanted.volume)
        if label is None:
            yield f"gap: {wanted.origin} gives {wanted.normal_form}, which is missing"
        elif wanted.label not in (None, label):
            yield f"{wanted.origin} is not {wanted.label}"
