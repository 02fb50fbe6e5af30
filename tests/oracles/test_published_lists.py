"""Other people's lists, polytope for polytope. Each is read by `identify`, as a user would."""

import json

import pytest

from tests.helpers import generate, sql, toolkit


def identified(catalog, path):
    return [json.loads(line) for line in toolkit(catalog, "identify", path, "--json").stdout.splitlines()]


@pytest.mark.parametrize(("name", "dimension", "limit"), [("lorenz", 2, 12), ("lundman", 3, 16), ("huang", 3, 50)])
def test_lists_by_lattice_points(name, dimension, limit, reference, record_catalog):
    theirs = [answer["label"] for answer in identified(record_catalog, reference / f"{name}-dim{dimension}.txt")]
    ours = sql(
        record_catalog,
        f"SELECT label FROM polytopes WHERE dimension = {dimension} AND n_lattice_points <= {limit}",
    )
    assert sorted(theirs) == sorted(label for (label,) in ours)


def test_the_thesis_method_finds_the_published_74(reference, thesis_catalog, thesis_entries):
    answers = [
        a for name in ("lorenz-dim2.txt", "lundman-dim3.txt") for a in identified(thesis_catalog, reference / name)
    ]
    assert sorted(a["label"] for a in answers if a["n_lattice_points"] <= 12) == sorted(e.label for e in thesis_entries)


@pytest.mark.parametrize(("dimension", "volume"), [(2, 50), (3, 36), (4, 24), (5, 20), (6, 16)])
def test_ballettis_lists_by_volume(dimension, volume, reference, tmp_path):
    generate(tmp_path, "--dim", dimension, "--limit", volume + dimension, "--no-site")
    theirs = identified(tmp_path / "catalog.sqlite", reference / f"balletti-dim{dimension}.txt")
    ours = sql(tmp_path / "catalog.sqlite", f"SELECT label FROM polytopes WHERE volume <= {volume}")
    assert sorted(answer["label"] for answer in theirs) == sorted(label for (label,) in ours)
