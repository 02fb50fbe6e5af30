"""Plots of running totals against the number of lattice points."""

from collections.abc import Callable, Mapping
from functools import partial

from catalog.fields.record import FIELDS
from catalog.storage.file_reader import FileReader
from generator.site.data.ranks import Ranks
from generator.site.data.statistics import Statistics
from generator.site.findings import FAN_PROPERTIES, QUESTIONS
from generator.site.target import Target

Curves = dict[str, Mapping[int, int]]


def jobs(reader: FileReader, target: Target, ranks: Ranks, statistics: Statistics) -> dict[str, Callable[[], object]]:
    """A job for growth.svg, and for each plot of a dimension that has something to show, by its name."""
    growth = {f"dimension {d}": counts for d, counts in ranks.counts.items()}
    found: dict[str, Callable[[], object]] = {"growth": partial(_write, target, "growth", "smooth polytopes", growth)}
    for d, counts in ranks.counts.items():
        entries, fans = statistics.entries, statistics.fans
        lacking: Curves = {f"not {_lowered(FIELDS[name].title)}": entries[name, d, 0] for name in QUESTIONS}
        kinds: Curves = {_lowered(FIELDS[name].title): fans[name, d, 1] for name in FAN_PROPERTIES}
        widths: Curves = {f"width {w}": entries["width", d, w] for w in statistics.tally("width", d)}
        for name, subject, whole, curves in (
            ("exceptions", "polytopes", counts, lacking),
            ("widths", "polytopes", {}, widths),
            ("fans", "fans", fans["is_fano", d, 0] + fans["is_fano", d, 1], kinds),
        ):
            if any(any(curve.values()) for curve in curves.values()):
                plot = f"plots/{name}-{d}", f"{subject} of dimension {d}", {"all": whole} | curves
                found[f"{name}-{d}"] = partial(_write, target, *plot, reader.coverage[d].limit)
    return found


def _lowered(title: str) -> str:
    return title if title.startswith(("IDP", "Ehrhart", "Fano")) else title[0].lower() + title[1:]


def _write(target: Target, name: str, subject: str, curves: Curves, limit: int = 0) -> None:
    from catalog.writing.charts import running_totals

    target.write(f"{name}.svg", running_totals(subject, curves, limit))
