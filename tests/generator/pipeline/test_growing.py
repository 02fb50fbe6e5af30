"""Raising a limit, upgrading a format, and the room that both need."""

import re
import shutil
from types import SimpleNamespace

import pytest

from catalog import CatalogError, open_catalog
from catalog.runtime.progress import Reporter
from generator.pipeline import generate as pipeline
from generator.store import space
from tests.helpers import DATA, ROOT, all_rows, generate, sql, toolkit


def within(catalog, condition):
    labels = {label for (label,) in sql(catalog, f"SELECT label FROM polytopes WHERE {condition}")}
    return [[row for row in table if row[0] in labels] for table in all_rows(catalog)]


def test_a_raised_limit_computes_only_the_new_rows(thesis_catalog, wide_catalog, tmp_path):
    path = shutil.copy(thesis_catalog, tmp_path)
    sql(path, "UPDATE polytopes SET width = 7 WHERE label = 'S3.8.3'")
    sql(path, "UPDATE fans SET n_rays = 7 WHERE label = 'S2.3.1'")
    generate(tmp_path, "--limit", 16, "--no-site")
    assert sql(path, "UPDATE polytopes SET width = 1 WHERE width = 7 RETURNING label") == [("S3.8.3",)]
    assert sql(path, "UPDATE fans SET n_rays = 3 WHERE n_rays = 7 AND label = 'S2.3.1' RETURNING 1") == [(1,)]
    assert all_rows(path) == within(wide_catalog, "dimension <= 3 AND n_lattice_points <= 16")


def test_each_dimension_may_have_a_limit_of_its_own(wide_catalog, tmp_path):
    generate(tmp_path, "--dim", "2:5", "--dim", 3, "--dim", "4:10", "--limit", 8, "--no-site")
    path = tmp_path / "catalog.sqlite"
    assert sql(path, "SELECT dimension, point_limit FROM coverage") == [(2, 5), (3, 8), (4, 10)]
    held = "dimension <= 4 AND n_lattice_points <= CASE dimension WHEN 2 THEN 5 WHEN 3 THEN 8 ELSE 10 END"
    assert all_rows(path) == within(wide_catalog, held)


@pytest.mark.parametrize(
    ("given", "cause"),
    [("9:12", "2<=x<=8"), ("3:201", "1<=x<=200"), ("3:", "integer"), ("3:4:5", "integer"), ("2:7", "two different")],
)
def test_a_bad_dimension_and_limit_is_refused(given, cause, tmp_path):
    assert cause in generate(tmp_path, "--dim", 2, "--dim", given, status=2).stderr


@pytest.mark.parametrize("limit", [12, 13])
@pytest.mark.slow
def test_a_catalog_with_a_gap_is_neither_raised_nor_called_complete(limit, thesis_catalog, tmp_path):
    path = shutil.copy(thesis_catalog, tmp_path)
    sql(path, "DELETE FROM polytopes WHERE label = 'S2.9.2'")
    message = "it has 73 entries, but its coverage says 74"
    assert message in generate(tmp_path, "--limit", limit, "--no-site", status=2).stderr
    assert message in toolkit(path, "conjecture", "is_idp", status=2).stderr


@pytest.mark.slow
def test_growing_keeps_the_mode_of_the_file(thesis_catalog, tmp_path):
    path = shutil.copy(thesis_catalog, tmp_path / "catalog.sqlite")
    path.chmod(0o600)
    generate(tmp_path, "--limit", 13, "--no-site")
    assert path.stat().st_mode & 0o777 == 0o600


@pytest.fixture
def old(tmp_path):
    return shutil.copy(DATA / "catalog-v1.sqlite", tmp_path / "catalog.sqlite")


def test_format_1_has_every_field_and_is_not_changed(old, thesis_catalog):
    for words in (
        "list --weak-fano --sort -nef_value --columns label,certificate --dim 3 --points ..9",
        "export --dim 2 --points ..9 --format csv",
        "export S3.8.3 --format macaulay2-ideal",
        "show S3.6.1 --json",
    ):
        assert toolkit(old, *words.split()).stdout == toolkit(thesis_catalog, *words.split()).stdout
    with open_catalog(old) as catalog:
        assert "is_minimal" in catalog.missing_fields
        assert catalog["S3.8.3"].is_minimal is True
    assert old.read_bytes() == (DATA / "catalog-v1.sqlite").read_bytes()


@pytest.mark.parametrize(
    ("version", "most_points"),
    [(1, "9"), pytest.param(2, "iif(dimension = 4, 10, 12)", marks=pytest.mark.slow)],
)
def test_an_older_format_is_upgraded_whole(version, most_points, wide_catalog, tmp_path):
    old = shutil.copy(DATA / f"catalog-v{version}.sqlite", tmp_path / "catalog.sqlite")
    coverage = sql(old, "SELECT * FROM coverage")
    assert "Upgrading" in generate(old.parent, "--dim", 2, "--limit", 5, "--no-site").stderr
    assert sql(old, "PRAGMA user_version") == [(5,)] and sql(old, "SELECT * FROM coverage") == coverage
    assert all_rows(old) == within(wide_catalog, f"dimension <= 4 AND n_lattice_points <= {most_points}")


def test_an_upgrade_that_would_change_a_value_is_refused(old):
    sql(old, "UPDATE polytopes SET width = 7 WHERE label = 'S3.8.3'")
    before = old.read_bytes()
    assert "at S3.8.3, and is left alone" in generate(old.parent, "--limit", 5, "--no-site", status=2).stderr
    assert old.read_bytes() == before


@pytest.mark.slow
def test_an_upgrade_may_decide_what_was_undecided(tmp_path):
    old = shutil.copy(DATA / "catalog-v2.sqlite", tmp_path / "catalog.sqlite")
    sql(old, "UPDATE polytopes SET certificate = NULL, has_quadratic_triangulation = NULL WHERE label = 'S3.8.3'")
    generate(tmp_path, "--dim", 2, "--limit", 5, "--no-site")
    assert sql(old, "SELECT has_quadratic_triangulation FROM polytopes WHERE label = 'S3.8.3'") == [(1,)]


def test_too_little_disk_is_refused_before_the_search(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=3 * 10**9))
    with pytest.raises(CatalogError, match=r"estimated \d\.\d GB .* has 3\.0 GB free"):
        pipeline.generate(pipeline.Request({2: 100, 3: 100}, "auto", tmp_path, None), Reporter(quiet=True))
    assert not list(tmp_path.rglob("*.sqlite"))


def test_the_estimates_are_near_the_truth(record_catalog):
    rows = re.findall(r"(?m)^\| (\d+) \|((?: [\d,]* \|){7})$", (ROOT / "docs" / "results.md").read_text("utf-8"))
    for d in range(2, 9):
        counts = {int(n): int(c.replace(",", "")) for n, cells in rows if (c := cells.split("|")[d - 2].strip())}
        assert 0.7 < space.expected_entries(d, max(counts)) / sum(counts.values()) < 1.4
    sizes = sql(record_catalog, "SELECT dimension, n_lattice_points, count(*) FROM polytopes GROUP BY 1, 2")
    assert (
        0.8 < sum(space.expected_bytes(d, {n: count}) for d, n, count in sizes) / record_catalog.stat().st_size < 1.25
    )
