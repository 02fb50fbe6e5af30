"""What the catalog says about the open questions, its fans, and its extremes."""

from typing import Any, NamedTuple

from catalog.api.entry import fan_of
from catalog.fields.record import Record
from catalog.labels import Label
from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from generator.site.data.statistics import Statistics

QUESTIONS = [
    "has_quadratic_triangulation",
    "is_idp",
    "is_quadratic",
    "is_unimodal",
    "is_log_concave",
    "is_real_rooted",
    "is_ehrhart_positive",
]
FAN_PROPERTIES = ("is_weak_fano", "is_fano", "is_minimal")


class Verdict(NamedTuple):
    """How many entries of a dimension have a property and lack it, and the first that lack it."""

    n_holding: int
    n_failing: int
    exceptions: list[str]


class Extreme(NamedTuple):
    """The first entry, in label order, that is best by some measure."""

    title: str
    entry: Record


def verdicts(reader: FileReader, statistics: Statistics) -> dict[str, dict[int, Verdict]]:
    """The verdict on each question in each dimension."""
    return {
        question: {
            d: Verdict(
                statistics.entries[question, d, 1].total(),
                statistics.entries[question, d, 0].total(),
                list(map(str, statistics.examples[question, d, 0])),
            )
            for d in reader.coverage
        }
        for question in QUESTIONS
        if question in reader.fields
    }


def fan_counts(reader: FileReader, statistics: Statistics) -> dict[int, dict[str, int]]:
    """For each dimension, the number of fans, and of those with each property."""
    return {
        d: {"all": sum(statistics.fans["is_fano", d, value].total() for value in (0, 1))}
        | {name: statistics.fans[name, d, 1].total() for name in FAN_PROPERTIES if name in reader.fields}
        for d in reader.coverage
    }


def fano_threefolds(reader: FileReader, statistics: Statistics) -> list[dict[str, Any]]:
    """For each that is here, in Mori and Mukai's order: its first entry, and its reflexive one if that is here too."""
    rows = []
    for number in statistics.tally("mori_mukai", 3):
        first = reader.get(str(statistics.examples["mori_mukai", 3, number][0]))
        reflexive = reader.labels([Condition("fan", "=", first.fan), Condition("is_reflexive", "=", True)], 1)
        rows.append(
            {"entry": first, "description": fan_of(reader, first).description, "reflexive": next(reflexive, None)}
        )
    return sorted(
        rows, key=lambda row: (row["entry"].picard_rank, len(row["entry"].mori_mukai), row["entry"].mori_mukai)
    )


def extremes(reader: FileReader, statistics: Statistics, dimension: int) -> list[Extreme]:
    """The record holders of a dimension. Smallest means with the fewest lattice points."""

    def first(name: str, *values: int) -> Label | None:
        return min((label for value in values for label in statistics.examples[name, dimension, value]), default=None)

    with_interior = filter(None, statistics.tally("n_interior_points", dimension))
    holders = {"Smallest with an interior point": first("n_interior_points", *with_interior)}
    holders |= {f"Smallest of width {w}": first("width", w) for w in statistics.tally("width", dimension)}
    holders["Smallest with no symmetry"] = first("n_automorphisms", 1)
    for title, name in (
        ("Most vertices", "n_vertices"),
        ("Most interior points", "n_interior_points"),
        ("Largest volume", "volume"),
        ("Most automorphisms", "n_automorphisms"),
    ):
        if most := max(statistics.tally(name, dimension), default=0):
            holders[f"{title}: {most:,}"] = first(name, most)
    return [Extreme(title, reader.get(str(label))) for title, label in holders.items() if label]


def polygon_minima(reader: FileReader, limit: int) -> dict[int, list[int]]:
    """For each number of vertices, the fewest lattice, interior and boundary points of a polygon within a limit."""
    polygons = [Condition("dimension", "=", 2), Condition("n_lattice_points", "<=", limit)]
    names = ("n_lattice_points", "n_interior_points", "n_boundary_points")
    return {
        k: [min(reader.tally(name, [*polygons, Condition("n_vertices", "=", k)])) for name in names]
        for k in reader.tally("n_vertices", polygons)
    }
