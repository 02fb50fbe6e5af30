import itertools
import os
import shutil
from pathlib import Path

import pytest

from catalog import CatalogError
from generator.store.output import open_output
from tests.helpers import all_rows, generate, snapshot, sql
from tests.site_links import faults

AS_A_USER = ("setpriv", "--bounding-set", "-dac_override") if os.geteuid() == 0 else ()


@pytest.fixture
def output(thesis_output, tmp_path):
    return shutil.copytree(thesis_output, tmp_path / "output")


@pytest.mark.slow
def test_two_runs_give_the_same_bytes(thesis_output, tmp_path):
    generate(tmp_path, "--limit", 12, "--jobs", 1)
    first, second = snapshot(thesis_output), snapshot(tmp_path)
    dated = {"site/sitemap.xml.gz"}
    assert first.keys() == second.keys()
    assert [name for name in first if first[name] != second[name] and name not in dated] == []


def test_what_is_held_is_neither_searched_nor_dropped(output):
    before = snapshot(output)
    assert "nothing is searched" in generate(output, "--limit", 7, "--dim", 2, "--no-site").stderr
    assert snapshot(output) == before


def test_a_catalog_grows_by_dimension(output, wide_catalog):
    assert "site is left as it was" in generate(output, "--limit", 14, "--dim", 4, "--dim", 2, "--no-site").stderr
    catalog = output / "catalog.sqlite"
    assert sql(catalog, "SELECT dimension, point_limit FROM coverage") == [(2, 14), (3, 12), (4, 14)]
    assert all(set(ours) < set(wide) for ours, wide in zip(all_rows(catalog), all_rows(wide_catalog)))


@pytest.mark.slow
def test_an_empty_catalog_has_a_whole_site(tmp_path):
    assert "0 smooth polygons" in generate(tmp_path, "--limit", 2).stdout
    assert faults(tmp_path / "site") == []


@pytest.mark.slow
def test_files_that_a_user_added_survive(output):
    (output / "site" / "CNAME").write_text("example.org")
    (output / "site" / "notes" / "empty").mkdir(parents=True)
    (output / "site" / "polytopes" / "mine.txt").write_text("mine")
    generate(output, "--page-limit", 4)
    assert (output / "site" / "CNAME").read_text() == "example.org"
    assert (output / "site" / "polytopes" / "mine.txt").read_text() == "mine"
    assert (output / "site" / "notes" / "empty").is_dir()
    assert not (output / "site" / "polytopes" / "S3.8.3.html").exists()

    (output / "site" / "polytopes" / "S2.5.1.tex").write_text("my own")
    before = snapshot(output)
    assert "is in the way" in generate(output, "--page-limit", 5, status=2).stderr
    assert snapshot(output) == before


@pytest.mark.parametrize("name", ["site/index.html", "site-source/notes.md", "site"])
def test_a_foreign_site_is_left_alone(name, tmp_path):
    (tmp_path / name).parent.mkdir(exist_ok=True)
    (tmp_path / name).write_text("mine")
    assert "not made by this program" in generate(tmp_path, status=2).stderr
    assert snapshot(tmp_path) == {name: b"mine"}


@pytest.mark.slow
def test_an_output_that_is_a_file_or_not_writable(tmp_path):
    (tmp_path / "file").write_text("mine")
    assert "not a folder" in generate(tmp_path / "file", status=2).stderr
    (tmp_path / "locked").mkdir(mode=0o555)
    assert "cannot write to" in generate(tmp_path / "locked", status=1, prefix=AS_A_USER).stderr


def test_a_second_writer_is_refused(output):
    with open_output(output, writes_catalog=True, writes_site=True):
        assert "another run is writing" in generate(output, status=1).stderr


def test_a_site_that_a_killed_run_moved_aside_comes_back(output):
    before = snapshot(output)
    (output / ".catalog-work" / "stage").mkdir()
    (output / "site").rename(output / ".catalog-work" / "stage" / "old-site")
    generate(output, "--no-site")
    assert snapshot(output) == before


@pytest.mark.parametrize("failing", [{k} for k in range(5)] + [{2, 3}], ids=str)
def test_a_failed_rename_changes_nothing_or_says_so(failing, tmp_path, monkeypatch):
    def publish(text):
        with open_output(tmp_path, writes_catalog=False, writes_site=True) as output:
            for name in ("site", "site-source"):
                (output.stage / name).mkdir()
                (output.stage / name / "page").write_text(text)
            (output.work / "draft").write_text(text)
            output.publish(output.work / "draft")

    def replace(source, target):
        if next(calls) in failing:
            raise PermissionError(13, "Permission denied")
        source.rename(target)

    monkeypatch.setattr("generator.store.output.make_way", lambda *_: None)
    publish("old")
    before, calls = snapshot(tmp_path), itertools.count()
    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(CatalogError) as caught:
        publish("new")
    assert (
        ("catalog and site are unchanged" in str(caught.value)) == (snapshot(tmp_path) == before) == (len(failing) == 1)
    )
    assert (tmp_path / "catalog.sqlite").read_text() == "old"
