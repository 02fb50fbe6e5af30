"""Plots of running totals against the number of lattice points."""

from collections.abc import Mapping
from itertools import accumulate, cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from catalog.fields.record import FIELDS
from catalog.storage.reader import Reader
from catalog.writing.drawing.picture import INK, STROKES
from catalog.writing.images import own_settings, save
from generator.site.data.ranks import Ranks
from generator.site.data.statistics import Statistics
from generator.site.findings import FAN_PROPERTIES, QUESTIONS
from generator.site.target import Target

Curves = dict[str, Mapping[int, int]]
_COLOURS = ("#2563b0", "#c2570c", "#2b7d4f", "#8a4baf", "#b0304f", "#77691a", "#157a87")
_MARKERS = "osD^vPX"


def write_plots(reader: Reader, target: Target, ranks: Ranks, statistics: Statistics) -> list[str]:
    """Write growth.svg, and for each dimension the plots that have something to show. Return the names of those."""
    _write(target, "growth", "smooth polytopes", {f"dimension {d}": counts for d, counts in ranks.counts.items()})
    written = []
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
                _write(
                    target,
                    f"plots/{name}-{d}",
                    f"{subject} of dimension {d}",
                    {"all": whole} | curves,
                    reader.coverage[d].limit,
                )
                written.append(f"{name}-{d}")
    return written


def _lowered(title: str) -> str:
    return title if title.startswith(("IDP", "Ehrhart", "Fano")) else title[0].lower() + title[1:]


@own_settings()
def _write(target: Target, name: str, subject: str, curves: Curves, limit: int = 0) -> None:
    """Each curve runs from its first count to the limit, on a logarithmic scale."""
    figure = Figure(figsize=(5.2, 3.4), layout="constrained")
    axes = figure.add_subplot(yscale="log", xlabel="at most this many lattice points", ylabel=subject)
    shown = {title: counts for title, counts in curves.items() if any(counts.values())}
    for (title, counts), colour, marker in zip(shown.items(), cycle(_COLOURS), cycle(_MARKERS[:-1])):
        points = range(min(n for n, count in counts.items() if count), max(limit, *counts) + 1)
        totals = list(accumulate(counts.get(n, 0) for n in points))
        every = 1 + len(points) // 25
        axes.plot(
            points, totals, label=title, color=colour, marker=marker, markersize=3, markevery=every, linewidth=1.2
        )
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(color=STROKES["grid"].colour, linewidth=STROKES["grid"].width)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(colors=INK)
    if shown:
        axes.legend(frameon=False, loc="upper left", fontsize=9, ncols=1 + len(shown) // 7)
    target.write(f"{name}.svg", save(figure, "svg"))
