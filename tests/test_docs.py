"""The manual's examples run, and it names every command, option, field and format."""

import doctest
import os
import re
import shutil
import subprocess

import pytest
from cogapp import Cog

import catalog
from catalog.fields.record import FIELDS
from catalog.writing.exports import FORMATS
from generator.cli import generate, toolkit
from tests.helpers import BIN, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def pages_with(mark):
    return pytest.mark.parametrize("page", [p for p in PAGES if mark in p.read_text("utf-8")], ids=lambda p: p.name)


@pytest.fixture
def beside_a_catalog(thesis_catalog, tmp_path, monkeypatch):
    (tmp_path / "output").mkdir()
    shutil.copy(thesis_catalog, tmp_path / "output")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")


@pages_with("```console")
def test_console_examples(page, beside_a_catalog):
    for block in re.findall(r"```console\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
        for command, expected in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block):
            printed = subprocess.run(command, shell=True, capture_output=True, text=True, check=True).stdout
            assert doctest.OutputChecker().check_output(expected, printed, doctest.ELLIPSIS), (command, printed)


@pages_with("```pycon")
def test_python_examples(page, beside_a_catalog):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert attempted and not failed


def test_links_lead_somewhere():
    for page in PAGES:
        for target in re.findall(r'(?:\]\(|src=")(?!https:)([^)#"]+)', page.read_text("utf-8")):
            assert (page.parent / target).exists(), (page.name, target)


def test_everything_is_documented():
    commands = toolkit.command.commands
    flags = {
        flag for c in (generate.command, *commands.values()) for p in c.params for flag in p.opts if flag[0] == "-"
    }
    assert [name for name in commands if f"### {name}\n" not in text("commands.md")] == []
    assert [flag for flag in flags if f"`{flag}`" not in text("commands.md") + text("database.md")] == []
    assert [name for name in FIELDS if f"`{name}`" not in text("database.md")] == []
    assert [name for name in FORMATS if f"`{name}`" not in text("formats.md")] == []
    assert [name for name in catalog.__all__ if f"`{name}" not in text("python-api.md")] == []


@pytest.mark.slow
def test_the_counts_in_the_manual_are_those_of_the_search(wide_catalog):
    rows = re.findall(r"(?m)^\| (\d+) \|((?: [\d,]* \|){7})$", text("results.md"))
    stated = {(d, int(n)): cell.strip() for n, cells in rows for d, cell in zip(range(2, 9), cells.split("|"))}
    with catalog.open_catalog(wide_catalog) as found:
        counts = {
            (d, n): str(found.count(dimension=d, n_lattice_points=n)) for d in range(2, 9) for n in range(d + 1, 25)
        }
    assert counts.items() <= stated.items()


def test_the_tables_of_fields_are_those_of_the_declarations():
    assert Cog().main(["cog", "-P", "--check", "-n", "utf-8", str(ROOT / "docs" / "database.md")]) == 0, "run make docs"


def test_the_citation_file_has_this_version():
    assert f"\nversion: {catalog.__version__}\n" in (ROOT / "CITATION.cff").read_text()
