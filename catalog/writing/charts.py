"""Charts of counts, and of the extremes in groups."""

from collections.abc import Mapping, Sequence
from itertools import accumulate, cycle
from math import ceil, nan
from typing import Any, NamedTuple

from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullFormatter

from catalog.errors import InputError
from catalog.writing.drawing.picture import INK, STROKES
from catalog.writing.images import own_settings, save

_COLOURS = ("#2563b0", "#c2570c", "#2b7d4f", "#8a4baf", "#b0304f", "#77691a", "#157a87")
_MARKERS = "osD^vPX"
_MOST_VALUES = 1_000


def round_ticks(*, is_integer: bool) -> MaxNLocator:
    """Ticks at the multiples of 1, 2 or 5 times a power of ten."""
    return MaxNLocator("auto", integer=is_integer, steps=[1, 2, 5, 10], min_n_ticks=1)


def drawn(value: Any) -> float:
    """A number as a float, and null as a gap."""
    if value is not None and abs(value) > 10**300:
        raise InputError("a value is too large to be drawn")
    return nan if value is None else float(value)


@own_settings()
def running_totals(subject: str, curves: Mapping[str, Mapping[int, int]], limit: int) -> bytes:
    """An SVG chart of cumulative counts, on a logarithmic scale, with its legend above it.

    `curves` maps each title to its counts by number of lattice points. A curve starts at its first nonzero count.
    """
    shown = {title: counts for title, counts in curves.items() if any(counts.values())}
    figure = Figure(figsize=(5.2, 3.4))
    n_columns = 2 if max(map(len, shown), default=0) > 12 else 4
    longest_number = f"{3 * max((sum(counts.values()) for counts in shown.values()), default=0):,}"
    # The margins are estimates, since measuring the texts would double the time.
    left, top = 0.085 + 0.017 * len(longest_number), 0.96 - 0.062 * ceil(len(shown) / n_columns)
    figure.subplots_adjust(left=left, right=0.97, bottom=0.14, top=top)
    axes = figure.add_subplot(yscale="log", xlabel="at most this many lattice points", ylabel=subject)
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
        figure.legend(frameon=False, loc="upper center", fontsize=9, ncols=n_columns, columnspacing=1)
    return save(figure, "svg")


class Axis(NamedTuple):
    """An axis for one field: `places` maps each value to a position, and `texts` has the label of each position."""

    title: str
    places: dict[Any, int]
    texts: list[str]
    start: int | None = None
    """The value at position 0, if the values are consecutive integers."""

    @classmethod
    def of(cls, title: str, texts: Mapping[Any, str]) -> "Axis":
        """Build an axis from each value's label. Missing integers get a position too, so that they show as gaps."""
        if len(texts) > _MOST_VALUES:
            raise InputError(f"{title} has {len(texts):,} values, and a plot takes up to {_MOST_VALUES:,}")
        start = None
        if {type(value) for value in texts} == {int} and max(texts) - min(texts) < _MOST_VALUES:
            texts = {value: str(value) for value in range(min(texts), max(texts) + 1)}
            start = min(texts)
        return cls(title, {value: place for place, value in enumerate(texts)}, list(texts.values()), start)

    def draw(self, axis: Any) -> None:
        """Label one of matplotlib's axes, with as many values as fit."""
        shown = range(0, len(self.texts), -(-len(self.texts) // 20))
        if self.start is not None:
            most = max(3, min(20, 45 // (1 + len(self.texts[-1]))))
            step = next(step for step in (1, 2, 5, 10, 20, 50, 100, 200, 500) if len(self.texts) <= most * step)
            shown = range(-self.start % step, len(self.texts), step)
        texts = [text if len(text := self.texts[place]) <= 24 else f"{text[:23]}…" for place in shown]
        is_slanted = axis.axis_name == "x" and sum(map(len, texts)) > 45
        slant = {"rotation": 45, "ha": "right", "rotation_mode": "anchor"} if is_slanted else {}
        axis.set_ticks(shown, texts, parse_math=False, **slant)
        axis.set_label_text(self.title, parse_math=False)


@own_settings()
def groups(sides: Sequence[Axis], counts: Mapping[tuple[Any, ...], int], things: str, file_format: str) -> bytes:
    """A bar chart of counts by one field, or a heat map by two. The scale is logarithmic if they vary widely."""
    figure = Figure(figsize=(6.4, 4.2), layout="constrained")
    axes, most = figure.add_subplot(), max(counts.values())
    is_wide = most > 200 * min(counts.values())
    places = {tuple(side.places[value] for side, value in zip(sides, key)): count for key, count in counts.items()}
    if len(sides) == 1:
        axes.bar([x for (x,) in places], list(places.values()), color=_COLOURS[0], log=is_wide)
        axes.spines[["top", "right"]].set_visible(False)
        scale = axes.yaxis
    else:
        grid = [[places.get((x, y), nan) for x in range(len(sides[0].texts))] for y in range(len(sides[1].texts))]
        norm = LogNorm(1, most) if is_wide else Normalize(0, most)
        image = axes.imshow(grid, "viridis_r", norm, aspect="auto", origin="lower", interpolation="none")
        if len(sides[0].texts) * len(f"{most:,}") <= 60 and len(sides[1].texts) <= 20:
            for (x, y), count in places.items():
                axes.text(x, y, f"{count:,}", ha="center", va="center", size=8, c="w" if norm(count) > 0.5 else "k")
        sides[1].draw(axes.yaxis)
        scale = figure.colorbar(image).ax.yaxis
    sides[0].draw(axes.xaxis)
    scale.set_label_text(things.capitalize())
    if not is_wide:
        scale.set_major_locator(round_ticks(is_integer=True))
    scale.set_major_formatter("{x:,.0f}")
    scale.set_minor_formatter(NullFormatter())
    return save(figure, file_format)


@own_settings()
def extremes(
    sides: Sequence[Axis], ranges: Mapping[str, Mapping[tuple[Any, ...], tuple[Any, ...]]], file_format: str
) -> bytes:
    """For each title, its least and greatest value in each group: as curves by one field, or heat maps by two."""
    figure = Figure(figsize=(6.4, 1.2 + 2.8 * len(ranges)), layout="constrained")
    for panels, (title, found) in zip(figure.subplots(len(ranges), len(sides), squeeze=False), ranges.items()):
        is_integer = all(x is None or x == int(x) for pair in found.values() for x in pair)
        for k, word in ((1, "greatest"), (0, "least")):
            values = {tuple(x.places[v] for x, v in zip(sides, key)): drawn(pair[k]) for key, pair in found.items()}
            if len(sides) == 1:
                line = {"color": _COLOURS[1 - k], "marker": "v^"[k], "markersize": 4, "linewidth": 1}
                panels[0].plot([x for (x,) in values], list(values.values()), label=word, **line)
                continue
            grid = [[values.get((x, y), nan) for x in range(len(sides[0].texts))] for y in range(len(sides[1].texts))]
            image = panels[k].imshow(grid, "viridis_r", aspect="auto", origin="lower", interpolation="none")
            figure.colorbar(image, ticks=round_ticks(is_integer=is_integer))
            panels[k].set_title(f"{title}: {word}", size=10, parse_math=False)
            sides[1].draw(panels[k].yaxis)
        for panel in panels:
            sides[0].draw(panel.xaxis)
        if len(sides) == 1:
            panels[0].set_ylabel(title, parse_math=False)
            panels[0].yaxis.set_major_locator(round_ticks(is_integer=is_integer))
            panels[0].spines[["top", "right"]].set_visible(False)
            panels[0].legend(frameon=False)
    return save(figure, file_format)
