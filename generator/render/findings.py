"""What the catalog says about the open questions, and its extremes."""

from typing import NamedTuple

from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.entry import Entry

QUESTIONS = ("is_idp", "is_quadratic", "has_quadratic_triangulation", "is_ehrhart_positive", "is_unimodal")
MOST_EXCEPTIONS_SHOWN = 10


class Verdict(NamedTuple):
    """How many entries of a dimension have a property and lack it, and the first that lack it."""

    n_holding: int
    n_failing: int
    exceptions: list[str]


class Extreme(NamedTuple):
    """The first entry, in label order, that is best by some measure."""

    title: str
    entry: Entry


def verdicts(reader: Reader) -> dict[str, dict[int, Verdict]]:
    """The verdict on each question in each dimension."""
    found: dict[str, dict[int, Verdict]] = {question: {} for question in QUESTIONS if question in reader.fields}
    for question in found:
        for d in reader.coverage:
            here = Condition("dimension", "=", d)
            tally = reader.tally(question, [here])
            failing = reader.labels([here, Condition(question, "=", False)], MOST_EXCEPTIONS_SHOWN)
            found[question][d] = Verdict(
                tally.get(True, 0), tally.get(False, 0), list(failing) if False in tally else []
            )
    return found


def extremes(reader: Reader, dimension: int) -> list[Extreme]:
    """The record holders of a dimension. Smallest means with the fewest lattice points."""
    here = Condition("dimension", "=", dimension)
    smallest = {"Smallest with an interior point": Condition("n_interior_points", ">", 0)}
    smallest |= {f"Smallest of width {w}": Condition("width", "=", w) for w in reader.tally("width", [here])}
    smallest["Smallest with no symmetry"] = Condition("n_automorphisms", "=", 1)
    for title, name in (
        ("Most vertices", "n_vertices"),
        ("Most interior points", "n_interior_points"),
        ("Largest volume", "volume"),
        ("Most automorphisms", "n_automorphisms"),
    ):
        if most := max(reader.tally(name, [here]), default=0):
            smallest[f"{title}: {most:,}"] = Condition(name, "=", most)
    return [
        Extreme(title, entry) for title, wanted in smallest.items() for entry in reader.entries([here, wanted], first=1)
    ]


def polygon_minima(reader: Reader, limit: int) -> dict[int, list[int]]:
    """For each number of vertices, the fewest lattice, interior and boundary points of a polygon within a limit."""
    polygons = [Condition("dimension", "=", 2), Condition("n_lattice_points", "<=", limit)]
    names = ("n_lattice_points", "n_interior_points", "n_boundary_points")
    return {
        k: [min(reader.tally(name, [*polygons, Condition("n_vertices", "=", k)])) for name in names]
        for k in reader.tally("n_vertices", polygons)
    }
