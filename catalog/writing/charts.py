"""Charts of counts."""

from collections.abc import Mapping
from itertools import accumulate, cycle

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from catalog.writing.drawing.picture import INK, STROKES
from catalog.writing.images import own_settings, save

_COLOURS = ("#2563b0", "#c2570c", "#2b7d4f", "#8a4baf", "#b0304f", "#77691a", "#157a87")
_MARKERS = "osD^vPX"


@own_settings()
def running_totals(subject: str, curves: Mapping[str, Mapping[int, int]], limit: int) -> bytes:
    """An SVG file of counts by lattice points, on a logarithmic scale. A curve runs from its first to the limit."""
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
    return save(figure, "svg")
