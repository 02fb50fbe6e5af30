"""The Fano collection grows, resumes, restores and is verified like the rest."""

import gzip
import json
import shutil
from types import SimpleNamespace

import pytest

from catalog import CatalogError, open_catalog
from catalog.runtime.executor import Executor
from catalog.runtime.progress import Reporter
from generator.pipeline import fano, job
from generator.pipeline.generate import Request
from generator.pipeline.generate import generate as generate_here
from generator.search.fano import classify
from generator.store.fano import open_fano_scratch
from site_templates.check import check_entry
from tests.helpers import DATA, all_rows, fano_rows, generate, publish, run, sql, toolkit


@pytest.fixture
def threefolds(fano_catalog):
    return fano_rows(fano_catalog)[:23]


@pytest.mark.slow
def test_it_grows_in_any_order(threefolds, thesis_catalog, tmp_path):
    """A facet gets its S label once the first collection holds it."""
    generate(tmp_path, "--fano", 2, "--limit", 5, "--no-site")
    generate(tmp_path, "--fano", 3, "--limit", 5, "--no-site")
    with open_catalog(tmp_path / "catalog.sqlite") as catalog:
        assert "R2.5" in catalog["R3.22"].facet_labels
    generate(tmp_path, "--no-site")
    assert fano_rows(tmp_path / "catalog.sqlite") == threefolds
    assert all_rows(tmp_path / "catalog.sqlite") == all_rows(thesis_catalog)
    assert "holds all of this already" in generate(tmp_path, "--fano", 3, "--no-site").stderr


@pytest.mark.slow
def test_a_catalog_of_format_3_takes_it_and_keeps_its_rows(tmp_path):
    path = shutil.copy(DATA / "catalog-v3.sqlite", tmp_path / "catalog.sqlite")
    sql(path, "CREATE TABLE fano_coverage (mine)")
    options = ("--fano", 2, "--limit", 3, "--no-site")
    assert "cannot take over your table fano_coverage" in generate(tmp_path, *options, status=2).stderr
    sql(path, "ALTER TABLE fano_coverage RENAME TO mine")
    generate(tmp_path, *options)
    assert all_rows(path) == all_rows(DATA / "catalog-v3.sqlite")
    assert (len(fano_rows(path)), sql(path, "PRAGMA user_version"), sql(path, "SELECT * FROM mine")) == (5, [(5,)], [])


def test_an_interrupted_run_computes_no_row_twice(threefolds, tmp_path, monkeypatch):
    done, rows_of = [], fano.fano_rows

    def interrupted_once(compiled, members):
        if len(done) == 11 and not (tmp_path / "interrupted").exists():
            (tmp_path / "interrupted").touch()
            raise KeyboardInterrupt
        done.extend(member.label for member in members)
        return rows_of(compiled, members)

    monkeypatch.setattr(fano, "fano_rows", interrupted_once)
    request = Request({2: 12, 3: 12}, "growth", tmp_path, None, jobs=1, fano_dimension=3)
    with pytest.raises(KeyboardInterrupt):
        generate_here(request, Reporter(quiet=True))
    assert not (tmp_path / "catalog.sqlite").exists()
    generate_here(request, Reporter(quiet=True))
    assert len(done) == 23
    assert fano_rows(tmp_path / "catalog.sqlite") == threefolds
    assert list(tmp_path.glob(".catalog-work/*.sqlite")) == []


@pytest.mark.slow
def test_it_is_restored_from_lists_that_the_checker_passes(fano_catalog, threefolds, tmp_path):
    lists = publish(fano_catalog, tmp_path / "lists")
    assert "Searching" not in run("polytope-catalog", "restore", lists, "--output", tmp_path / "all").stderr
    assert fano_rows(tmp_path / "all" / "catalog.sqlite") == fano_rows(fano_catalog)
    run("polytope-catalog", "restore", lists, "--limit", 5, "--output", tmp_path / "part")
    assert fano_rows(tmp_path / "part" / "catalog.sqlite") == []
    entries = list(map(json.loads, gzip.decompress((lists / "fano-dim3.jsonl.gz").read_bytes()).splitlines()))
    assert [check_entry(entry, may_compile=False) for entry in entries] == [None] * 18
    with pytest.raises(ValueError, match="not reflexive"):
        check_entry({"label": "R2.1", "vertices": [[0, 0], [0, 2], [2, 0]], "certificate": [[2, 1, 2]]}, False)


@pytest.mark.slow
def test_verify_covers_it(fano_catalog):
    printed = toolkit(fano_catalog, "verify", "--dim", 3).stdout
    assert "Dimension 3: 33 entries" in printed
    assert "Fano collection, dimension 3: 18 of the 18 entries" in printed


@pytest.mark.parametrize(
    ("statement", "fault"),
    [
        ("DELETE FROM fano_polytopes WHERE label = 'R3.23'", "gap: one of its blow-downs gives"),
        ("DELETE FROM fano_polytopes WHERE label = 'R3.22'", "R2.5: gap: one of its products gives"),
        ("UPDATE fano_polytopes SET width = 9 WHERE label = 'R2.1'", "R2.1: width should be 2"),
        (
            "UPDATE fano_polytopes SET certificate = '[[1,0,1]]' WHERE label = 'R2.4'",
            "R2.4: its certificate is rejected",
        ),
        ("UPDATE fano_polytopes SET facet_labels = '[null,null,null]' WHERE label = 'R2.5'", "should be S1.4.1"),
        (
            "UPDATE fano_polytopes SET vertices = '[[0,0],[0,3],[3,0]]' WHERE label = 'R2.4'",
            "R2.4: the search finds another polytope at this number",
        ),
        ("UPDATE fano_polytopes SET vertices = '[[0,0],[0,1],[2,0]]' WHERE label = 'R2.4'", "R2.4: it is not a smooth"),
        ("UPDATE fano_polytopes SET vertices = '[]' WHERE label = 'R2.4'", "R2.4: it is not a smooth"),
        ("UPDATE fano_polytopes SET vertices = '[[0,0],[1]]' WHERE label = 'R2.4'", "R2.4: it is not a smooth"),
        ("UPDATE fano_polytopes SET facets = '[[0,0,1]]' WHERE label = 'R2.4'", "R2.4: facets should be"),
    ],
)
@pytest.mark.slow
def test_verify_finds_faults(statement, fault, fano_catalog, tmp_path):
    sql(copy := shutil.copy(fano_catalog, tmp_path), statement)
    dimension = 3 if "R3.23" in statement else 2
    assert fault in toolkit(copy, "verify", "--collection", "fano", "--dim", dimension, status=1).stdout


def test_a_catalog_of_format_4_gets_the_new_fields_and_keeps_all_else(fano_catalog, tmp_path, monkeypatch):
    path = shutil.copy(frozen := DATA / "catalog-v4.sqlite", tmp_path / "catalog.sqlite")
    sql(path, "CREATE INDEX mine ON fano_polytopes (width)")
    for module, name in ((fano, "classify"), (fano, "fano_rows"), (job, "open_draft")):
        monkeypatch.setattr(module, name, lambda *_, name=name: pytest.fail(f"{name} was called"))
    generate_here(Request({}, "auto", tmp_path, None, jobs=1), Reporter(quiet=True))
    old, new = fano_rows(frozen), fano_rows(path)
    assert [row[: len(old[0])] for row in new] == old
    assert [row[len(old[0]) :] for row in new] == [row[len(old[0]) :] for row in fano_rows(fano_catalog)[:23]]
    assert all_rows(path) == all_rows(frozen)
    assert sql(path, "PRAGMA user_version") == [(5,)]
    assert sql(path, "SELECT tbl_name FROM sqlite_master WHERE name = 'mine'") == [("fano_polytopes",)]


@pytest.mark.slow
def test_an_interrupted_search_runs_no_unit_twice(tmp_path, monkeypatch):
    done, run_unit = [], classify.run_unit

    def interrupted_once(unit):
        done.append(unit.number)
        if len(done) == 3:
            raise KeyboardInterrupt
        return run_unit(unit)

    monkeypatch.setattr(classify, "run_unit", interrupted_once)
    with Executor(Reporter(quiet=True), 1) as executor:
        with pytest.raises(KeyboardInterrupt), open_fano_scratch(tmp_path / "scratch") as scratch:
            classify.classify(5, executor, scratch)
        with open_fano_scratch(tmp_path / "scratch") as scratch:
            resumed = classify.classify(5, executor, scratch)
        assert done == [0, 1, 2, 2, 3]
        assert resumed == classify.classify(5, executor)


def test_the_disk_is_estimated_before_anything_is_searched(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=500_000_000))
    with pytest.raises(CatalogError, match=r"this needs an estimated 1\.\d GB more on the disk"):
        generate_here(Request({2: 12}, "auto", tmp_path, None, jobs=1, fano_dimension=7), Reporter(quiet=True))
    assert list(tmp_path.glob(".catalog-work/*.sqlite")) == []


def test_the_disk_must_hold_both_collections_together(tmp_path, monkeypatch):
    """Either collection alone would fit in 1.5 GB."""
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=1_500_000_000))
    with pytest.raises(CatalogError, match=r"this needs an estimated 1\.[6-9] GB more on the disk"):
        generate_here(Request({2: 100}, "auto", tmp_path, None, jobs=1, fano_dimension=7), Reporter(quiet=True))
    assert list(tmp_path.glob(".catalog-work/*.sqlite")) == []
