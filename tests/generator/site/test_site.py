import gzip
import hashlib
import html
import json
import os
import re
import shutil
import subprocess
import threading
from itertools import permutations

import numpy as np
import pytest

from catalog.fields.record import polytope_of
from catalog.reading.polytopes import read_polytopes
from catalog.runtime.progress import Reporter
from catalog.storage.file_reader import FileReader
from catalog.writing.drawing.polytopes import placement, polytope_picture
from generator.pipeline.render import render
from generator.site import downloads, manual, target
from generator.site.server import open_server
from generator.site.settings import SiteSettings
from generator.site.target import Target
from tests.helpers import BIN, DATA, ROOT, snapshot, sql, toolkit
from tests.site_links import faults


def test_the_site_is_whole(thesis_output, thesis_entries):
    site = thesis_output / "site"
    assert faults(site) == []
    for entry in thesis_entries:
        for suffix in ("html", "xml", "fan.xml", "tex", "svg", "png"):
            assert (site / "polytopes" / f"{entry.label}.{suffix}").stat().st_size > 100


def test_no_latex_is_left_in_the_mathematics(thesis_output):
    pages = (path.read_text() for path in (thesis_output / "site").rglob("*.html"))
    formulas = {formula for page in pages for formula in re.findall("<math.*?</math>", page)}
    assert len(formulas) > 30 and [formula for formula in formulas if "\\" in formula] == []


def test_the_link_check_can_fail(tmp_path):
    (tmp_path / "index.html").write_text(
        '<a href="gone.html"></a><a href="#gone"></a><img src="https://example.org/x">'
    )
    assert len(faults(tmp_path)) == 3


def test_downloads(thesis_output, thesis_entries):
    folder = thesis_output / "site" / "downloads"
    sums = dict(reversed(line.split()) for line in (folder / "SHA256SUMS").read_text().splitlines())
    assert sums == {
        p.name: hashlib.sha256(p.read_bytes()).hexdigest() for p in folder.iterdir() if p.name != "SHA256SUMS"
    }
    assert (folder / "catalog.sqlite").read_bytes() == (thesis_output / "catalog.sqlite").read_bytes()
    for suffix in ("jsonl", "csv", "palp", "poly"):
        text = gzip.decompress((folder / f"dimension-3.{suffix}.gz").read_bytes()).decode()
        assert [each.rows for each in read_polytopes(text)] == [e.vertices for e in thesis_entries if e.dimension == 3]


def test_the_lines_on_the_downloads_page_run(thesis_output, tmp_path, own_cache):
    site = thesis_output / "site"
    page = (site / "downloads.html").read_text(encoding="utf-8")
    printed = {name: html.unescape(code) for name, code in re.findall(r'(?s)id="with-(.*?)"><pre.*?>(.*?)</pre>', page)}
    assert list(printed) == ["our-command", "duckdb", "pandas", "the-checker", "export"]
    options = {"env": os.environ | {"PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}, "text": True}
    with open_server(site, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        for name, shell in (("our-command", "sh"), ("duckdb", "python"), ("pandas", "python")):
            code = printed[name].replace("ADDRESS", server.address)
            answer = subprocess.check_output([shell, "-c", code], cwd=tmp_path, **options)
            assert re.search(r"\b1\W+32\W+2\W+1\b", answer), answer
        subprocess.check_call(printed["export"].replace("ADDRESS", server.address), shell=True, cwd=tmp_path, **options)
        server.shutdown()
    assert len(read_polytopes((tmp_path / "entries.csv").read_text())) == 33
    assert "Right: 74." in subprocess.check_output(
        printed["the-checker"], shell=True, cwd=site / "downloads", **options
    )


@pytest.mark.slow
def test_a_crowded_site_forwards_the_pages_that_it_has_no_room_for(tmp_path, monkeypatch):
    monkeypatch.setattr(target, "CROWD", 50)
    monkeypatch.setattr(target, "CROWDED_PAGE_LIMIT", 8)
    render(DATA / "catalog-v2.sqlite", tmp_path, SiteSettings(), None, Reporter(quiet=True))
    site = tmp_path / "site"
    assert faults(site) == [] and (site / "polytopes" / "S3.12.12.svg").exists()
    assert (site / "polytopes" / "S4.8.1.svg").exists() and not (site / "polytopes" / "S4.9.2.svg").exists()
    for folder, page in (("polytopes", "entry"), ("fans", "fan")):
        assert f'url=../{page}.html?label=S4.9.2"' in (site / folder / "S4.9.2.html").read_text()
    with FileReader(DATA / "catalog-v2.sqlite") as reader:
        assert target.Target.of(reader.path, reader, tmp_path, SiteSettings(32)).page_limits[4] == 32


def test_a_picture_has_the_symmetries_of_its_polytope(wide_entries):
    """Whatever has the same coordinates in another frame is congruent there. The appendix keeps its square lattice."""
    for entry in (e for e in wide_entries[::7] if e.dimension <= 4):
        polytope, (basis, stretch, *_) = polytope_of(entry), placement(entry)
        drawn, n_found = stretch @ basis, 0
        for axes in (axes for cone in polytope.fan.cones for axes in permutations(cone)):
            if sorted(tuple(row[axis] for axis in axes) for row in polytope.heights) == list(entry.vertices):
                moved, n_found = drawn @ [polytope.fan.rays[axis] for axis in axes], n_found + 1
                assert np.allclose(moved.T @ moved, drawn.T @ drawn)
        assert n_found == entry.n_automorphisms
        assert np.array_equal(placement(entry, False).stretch, np.eye(entry.dimension))


def test_no_point_hides_another(wide_entries):
    for entry in (e for e in wide_entries[::3] if e.dimension == 3):
        centres = np.array([complex(*dot.centre) for dot in polytope_picture(entry).dots])
        gaps = np.abs(centres[:, None] - centres)[np.triu_indices(len(centres), 1)]
        assert len(centres) == entry.n_lattice_points and gaps.min() > 0.12


@pytest.mark.slow
def test_the_site_shows_what_the_database_says(thesis_catalog, tmp_path):
    catalog = shutil.copy(thesis_catalog, tmp_path)
    sql(catalog, "UPDATE polytopes SET is_idp = 0 WHERE label = 'S2.4.1'")
    sql(catalog, "UPDATE fans SET variety = '<b id=injected>' WHERE label = 'S2.3.1'")
    toolkit(catalog, "render", "--page-limit", 3, "--site-url", "https://example.org/smooth")
    site = tmp_path / "site"
    cell = re.search(r'<tr id="is_idp">.*?<td>(.*?)</td>', (site / "findings.html").read_text(), re.DOTALL)[1]
    assert re.sub("<.*?>", "", cell) == "40 ✓ S2.3.1 1 fails ✗ S2.4.1"
    assert 'first at <a href="entry.html?label=S2.4.1">' in (site / "index.html").read_text()
    page = (site / "polytopes" / "S2.3.1.html").read_text()
    assert "&lt;b id=injected&gt;" in page and "<b id=injected>" not in page
    assert "url = {https://example.org/smooth/polytopes/S2.3.1.html}" in page


@pytest.mark.slow
def test_the_manual_is_on_the_site(thesis_output):
    pages = {path.stem for path in (thesis_output / "site" / "manual").glob("*.html")}
    assert pages == {"index", "CHANGELOG", *(path.stem for path in (ROOT / "docs").glob("*.md"))}
    assert "Smallest: S3.42.253" in (thesis_output / "site" / "findings.html").read_text()


def test_the_findings_show_the_example_that_they_announce(thesis_output):
    assert "&gt;&gt;&gt; ferroni(100, 3600).is_log_concave" in (thesis_output / "site" / "findings.html").read_text()


def test_the_findings_have_the_results_on_fano_varieties(thesis_output):
    results = (thesis_output / "site" / "findings.html").read_text().partition('id="fano-varieties"')[2]
    assert "<code>mabuchi_constant &lt; 1</code>" in results


def test_a_section_of_the_manual_keeps_its_examples_and_its_subsections(tmp_path, monkeypatch):
    example = "```python\n# A comment\nrows[0](x)\n```\n"
    (tmp_path / "docs").mkdir()
    text = f"# Top\nOn Ours\n## Ours\n[a](#b)\n{example}### Part\n[c](d.md), [e](https://example.org)\n## Next\nLast"
    (tmp_path / "docs" / "page.md").write_text(text)
    monkeypatch.setattr(manual, "ROOT", tmp_path)
    expected = f"\n[a](manual/page.md#b)\n{example}### Part\n[c](manual/d.md), [e](https://example.org)\n"
    assert manual.section("page.md", "Ours") == expected
    assert manual.section("page.md", "Next") == "\nLast"


def test_a_label_from_the_manual_is_a_link_if_the_catalog_holds_it(fano_catalog, tmp_path):
    with FileReader(fano_catalog) as reader:
        target = Target.of(fano_catalog, reader, tmp_path, SiteSettings())
        linked = manual.with_links("S3.8.3, **R3.7**, S3.42.253, R7.67685 and `fan == S3.8.3`.", reader, target)
    links = '<a href="polytopes/S3.8.3.html">S3.8.3</a>, **<a href="entry.html?label=R3.7">R3.7</a>**'
    assert linked == f"{links}, S3.42.253, R7.67685 and `fan == S3.8.3`."


@pytest.fixture(scope="module")
def cut_site(fano_catalog, tmp_path_factory):
    """A site with the address of the code, whose database has no room for the Fano collection."""
    folder, settings = tmp_path_factory.mktemp("cut"), SiteSettings(0, source_url="https://example.org/code")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(downloads, "LARGEST_FILE", fano_catalog.stat().st_size - 1)
        render(fano_catalog, folder, settings, 1, Reporter(quiet=True))
    return folder / "site"


@pytest.mark.slow
def test_the_downloads_say_where_the_fano_collection_is(cut_site, thesis_output, tmp_path):
    page = (cut_site / "downloads.html").read_text()
    assert "This file does not hold the Fano collection" in page
    assert "does not hold the Fano collection" not in (thesis_output / "site" / "downloads.html").read_text()
    command = html.unescape(re.search(r'id="with-fano-export"><pre.*?>(.*?)</pre>', page)[1])
    subprocess.check_call(f"{BIN}/{command.replace('ADDRESS', str(cut_site))}", shell=True, cwd=tmp_path)
    assert len(read_polytopes((tmp_path / "fano.palp").read_text())) == 5


@pytest.mark.slow
def test_each_page_of_the_manual_links_to_the_code(cut_site):
    articles = [path.read_text().partition("<article")[2] for path in (cut_site / "manual").glob("*.html")]
    assert {'<a href="https://example.org/code">The code</a>' in article for article in articles} == {True}


@pytest.mark.slow
def test_a_site_past_its_size_limit_is_not_put_in_place(thesis_catalog, tmp_path):
    said = toolkit(
        thesis_catalog, "render", "--output", tmp_path, "--page-limit", 0, "--size-limit", 1, status=1
    ).stderr
    assert "more than the 1 MB of --size-limit" in said and not (tmp_path / "site").exists()


@pytest.mark.slow
def test_the_root_mkdocs_file_builds_the_same_site(thesis_output, tmp_path):
    shutil.copy(ROOT / "mkdocs.yml", tmp_path)
    (tmp_path / "site_templates").symlink_to(ROOT / "site_templates")
    (tmp_path / "output").symlink_to(thesis_output)
    subprocess.run([BIN / "mkdocs", "build", "--strict", "--quiet"], cwd=tmp_path, check=True)
    assert snapshot(tmp_path / "site").keys() ^ snapshot(thesis_output / "site").keys() == {".generated-files"}
    for page in (thesis_output / "site").rglob("*.html"):
        without_hooks = (tmp_path / page.relative_to(thesis_output)).read_text()
        assert page.name == "404.html" or page.read_text().split() == without_hooks.split(), page.name
    indexes = (json.loads((each / "site/search/search_index.json").read_text()) for each in (tmp_path, thesis_output))
    plain, ours = ([part for part in index["docs"] if part["text"]] for index in indexes)
    assert ours == plain
