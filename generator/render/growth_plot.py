"""The plot of the number of smooth polytopes against their lattice points."""

from itertools import accumulate
from typing import Any

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from catalog.database.reader import Reader
from catalog.drawing.picture import INK, STROKES
from catalog.writing.images import save
from generator.render.shards import counts_by_points
from generator.render.target import Target

_COLOURS = ("#2563b0", "#c2570c", "#2b7d4f", "#8a4baf", "#b0304f", "#77691a", "#157a87")
_MARKERS = "osD^vPX"


def write_growth_plot(target: Target) -> None:
    """Write growth.svg: a curve of running totals for each dimension, on a logarithmic scale."""
    with Reader(target.catalog) as reader:
        counts = {d: by_points for d, by_points in counts_by_points(reader).items() if by_points}
    figure = Figure(figsize=(5.2, 3.4), layout="constrained")
    axes = figure.add_subplot(yscale="log", xlabel="at most this many lattice points", ylabel="smooth polytopes")
    for d, by_points in counts.items():
        look: dict[str, Any] = {
            "color": _COLOURS[d - 2],
            "marker": _MARKERS[d - 2],
            "markersize": 3,
            "linewidth": 1.2,
        }
        axes.plot(list(by_points), list(accumulate(by_points.values())), label=f"dimension {d}", **look)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.yaxis.set_minor_formatter(NullFormatter())
    axes.grid(color=STROKES["grid"].colour, linewidth=STROKES["grid"].width)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(colors=INK)
    if counts:
        axes.legend(frameon=False, loc="upper left")
    target.write("growth.svg", save(figure, "svg"))
