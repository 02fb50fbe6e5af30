"""Pictures neither depend on the user's process nor change it."""

import math
from concurrent.futures import ThreadPoolExecutor

import matplotlib as mpl
import pytest

from catalog import smooth_polytope
from catalog.fields.record import FIELDS
from catalog.writing import charts
from catalog.writing.drawing.fans import fan_picture
from catalog.writing.drawing.polytopes import polytope_picture
from generator.site.findings import QUESTIONS


@pytest.mark.parametrize("suffix", ["svg", "png"])
def test_the_users_settings_and_threads_change_nothing(suffix, thesis_entries, thesis_output):
    entries = thesis_entries[::6]
    published = [(thesis_output / "site" / "polytopes" / f"{e.label}.{suffix}").read_bytes() for e in entries]
    theirs = {"figure.facecolor": "red", "savefig.bbox": "tight", "path.sketch": (1, 9, 2), "text.usetex": True}
    with mpl.rc_context(theirs), ThreadPoolExecutor(3) as threads:
        before = dict(dict.items(mpl.rcParams))
        made = list(threads.map(lambda entry: entry.export(suffix), entries))
        assert dict(dict.items(mpl.rcParams)) == before
    assert [each.encode() if suffix == "svg" else each for each in made] == published


@pytest.mark.parametrize("length", [2, 4, 17, 29, 97])
def test_the_rays_of_a_long_polygon_outgrow_their_heads_and_have_their_own_numbers(length):
    picture = fan_picture(smooth_polytope([(0, 0), (0, 1), (1, 0), (1, length)]))
    heads = [line.points for line in picture.lines if len(line.points) == 3]
    assert len(heads) == 4 and all(2 * math.dist(barb, tip) < math.hypot(*tip) for barb, tip, _ in heads)
    for (_, tip, _), number in zip(heads, picture.captions):
        assert math.dist(number.centre, tip) < 1.01 * min(math.dist(number.centre, head[1]) for head in heads)


def test_an_edge_too_short_to_see_is_shown_enlarged():
    long, plain = (polytope_picture(smooth_polytope([(0, 0), (0, 1), (1, 0), (1, n)])) for n in (97, 3))
    assert [sum(line.style == "thin" for line in picture.lines) for picture in (long, plain)] == [1, 0]
    assert "enlarged" in long.note and "enlarged" not in plain.note


@pytest.mark.parametrize(
    ("titles", "largest"),
    [
        ([f"dimension {d}" for d in range(2, 9)], 2_436_802),
        (["all", *(f"not {FIELDS[name].title}" for name in QUESTIONS)], 99_000_000),
        ([f"width {width}" for width in range(1, 16)], 9),
    ],
)
def test_a_legend_covers_no_curve_and_no_text_is_cut_off(titles, largest, monkeypatch):
    monkeypatch.setattr(charts, "save", lambda figure, _: figure)
    figure = charts.running_totals("polytopes of dimension 3", {title: {3: 1, 100: largest} for title in titles}, 100)
    (axes,), (legend,), whole = figure.axes, figure.legends, figure.get_tightbbox()
    assert not legend.get_window_extent().overlaps(axes.get_window_extent())
    assert figure.bbox_inches.contains(*whole.min)
    assert figure.bbox_inches.contains(*whole.max)
