"""The pages that the browser makes are those that the generator writes, and their downloads are the command's."""

import base64
import io
import json
import random
import re
from xml.etree import ElementTree

import pytest
from PIL import Image
from playwright.sync_api import expect

from catalog import open_catalog
from catalog.fields.record import STORED_FIELDS
from catalog.geometry.toric.description import describe
from catalog.runtime.progress import Reporter
from catalog.runtime.workers import Workers
from catalog.storage.file_reader import FileReader
from catalog.writing.drawing.polytopes import polytope_picture
from catalog.writing.exports import FORMATS
from generator.site import contents
from generator.site.data import chunks, fano, index, ranks
from generator.site.rendering import render_site
from generator.site.settings import SiteSettings
from generator.site.target import Target
from generator.site.templates import write_page
from tests.browser.from_files import root  # noqa: F401
from tests.helpers import generate, sql
from tests.varieties import HEXAGON, moved, seeded_fans

# The words of a page in order, and the links that stay on the site
CONTENT = """(html) => {
    const root = html ? new DOMParser().parseFromString(html, "text/html") : document.getElementById("made");
    const page = root.querySelector(".entry").cloneNode(true);
    page.querySelectorAll("#viewer, .choice, .copyable > button").forEach((part) => part.remove());
    const links = [...page.querySelectorAll("a")].map((a) => a.download || a.getAttribute("href").replace("../", ""));
    return [page.textContent.replace(/ Drag or use .* to go back\\./, "").split(/\\s+/).filter(Boolean), links];
}"""
FILES = """() => Promise.all([...document.querySelectorAll("a[download]")].map(async (link) => {
    const bytes = new Uint8Array(await (await fetch(link.href)).arrayBuffer());
    return [link.download, btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""))];
}))"""


@pytest.fixture(scope="module")
def site(wide_catalog, tmp_path_factory):
    """All dimensions with no static page, in files so small that each kind is cut many times."""
    folder = tmp_path_factory.mktemp("made") / "sub path"
    folder.mkdir()
    (folder / "catalog.sqlite").hardlink_to(wide_catalog)
    with pytest.MonkeyPatch.context() as patch, Workers(1) as workers:
        for module in (ranks, chunks, index, fano):
            patch.setattr(module, "SHARD_SIZE", 40)
            patch.setattr(module, "CHUNK_SIZE", 320)
        patch.setattr(chunks, "MOST_WIDE_ENTRIES", 100)
        patch.setattr("generator.site.downloads.LARGEST_FILE", 600_000)
        render_site(wide_catalog, folder / "source", folder / "site", SiteSettings(0), workers, Reporter(quiet=True))
    return folder / "site"


@pytest.fixture(scope="module")
def sample(wide_entries):
    rng = random.Random(12)
    some = [
        e for d in range(2, 9) for e in rng.sample([e for e in wide_entries if e.dimension == d], 2 if d < 5 else 1)
    ]
    richest = [max((e for e in wide_entries if e.dimension == d), key=lambda e: e.n_facets) for d in (2, 3, 4)]
    return [wide_entries[0], *some, *richest, next(entry for entry in wide_entries if len(entry.certificate) > 1)]


def static_page(site, folder, name, variables):
    with FileReader(site.parent / "catalog.sqlite") as reader:
        target = Target.of(reader.path, reader, folder, SiteSettings(0))
        write_page(target, "folder/page", name, **variables(reader))
    return (folder / "folder" / "page.md").read_text(encoding="utf-8")


def same_but_for_rounding(ours, theirs):
    """Pictures are made of floats, whose last digit may differ."""
    parts = [re.split(r"(-?\d+(?:\.\d+)?)", text) for text in (ours, theirs)]
    return parts[0][::2] == parts[1][::2] and all(
        abs(float(a) - float(b)) < 0.011 for a, b in zip(*(p[1::2] for p in parts))
    )


def check_downloads(page, entry):
    files = {name: base64.b64decode(content) for name, content in page.evaluate(FILES)}
    for form in (form for form in FORMATS.values() if form.file_name(entry) in files):
        made = files[form.file_name(entry)]
        if form.suffix == "png":
            assert Image.open(io.BytesIO(made)).size == (1000, 750) and len(made) > 5000
        elif form.suffix == "svg":
            assert len(ElementTree.fromstring(made).findall("{*}circle")) == len(polytope_picture(entry).dots)
        elif form.suffix in ("tex", "tikz"):
            assert same_but_for_rounding(made.decode(), form.content(entry).decode()), form.file_name(entry)
        else:
            assert made.decode() == form.content(entry).decode()
    return set(files)


def test_an_entry_is_whole(open_page, root, site, sample, tmp_path):  # noqa: F811
    page = open_page("index.html")
    for entry in sample:
        page.goto(f"{root}entry.html?label={entry.label}")
        page.wait_for_selector("#viewer svg")
        html = static_page(site, tmp_path, "static-polytope", lambda reader, e=entry: contents.of_polytope(reader, e))
        assert page.evaluate(CONTENT, None) == page.evaluate(CONTENT, html.replace("ADDRESS", root))
        names = contents.file_formats(entry) + contents.FORMAT_NAMES["code"]
        assert check_downloads(page, entry) == {FORMATS[name].file_name(entry) for name in names}


@pytest.mark.parametrize("name", ["sage", "macaulay2", "polymake", "polymake-json"])
def test_a_file_of_several_entries_is_the_same(name, open_page, fano_catalog):
    with open_catalog(fano_catalog) as catalog:
        entries = [catalog.get("S2.10.5"), catalog.get("R2.5")]
        given = [json.loads(entry.export("json")) for entry in entries]
        expected = "".join(FORMATS[name].write_list(entries))
    page = open_page("entry.html?label=S2.3.1")
    assert page.evaluate("(given) => Smooth.templates.file(...given)", [name, given]) == expected


def test_a_fan_is_whole(open_page, root, site, sample, tmp_path):  # noqa: F811
    page = open_page("index.html")
    for entry in sample:
        page.goto(f"{root}fan.html?label={entry.label}")
        expect(page.locator("h1")).to_have_text(f"Fan {entry.fan}")
        with open_catalog(site.parent / "catalog.sqlite") as catalog:
            first = catalog.get(entry.fan)
        html = static_page(site, tmp_path, "static-fan", lambda reader, e=first: contents.of_fan(reader, e))
        assert page.evaluate(CONTENT, None) == page.evaluate(CONTENT, html)
        assert len(check_downloads(page, first)) == 6


def test_a_description_is_the_same_in_any_coordinates(open_page):
    rng = random.Random(13)
    fans = [moved(rng, fan)[0] for fan in [*seeded_fans(rng, 60, (2, 3, 4, 5)), HEXAGON, HEXAGON.ruled({0: 1, 3: 1})]]
    script = "(fans) => fans.map((fan) => Smooth.describe(new Smooth.Fan(...fan))).map((x) => x && [x.text, x.rays])"
    made = open_page("fan.html?label=S2.3.1").evaluate(script, [[fan.rays, fan.cones] for fan in fans])
    assert made == [found and [found.text, list(found.rays)] for found in map(describe, fans)]


def test_every_entry_is_found_by_its_normal_form(open_page, wide_entries):
    find = "(forms) => Promise.all(forms.map(Smooth.entries.find))"
    forms = [{"n": entry.n_lattice_points, "vertices": entry.vertices} for entry in wide_entries]
    absent = [{"n": 24, "vertices": [[0, 0], [0, 1], [9, 9]]}, {"n": 25, "vertices": wide_entries[0].vertices}]
    assert open_page("identify.html").evaluate(find, forms + absent) == [e.label for e in wide_entries] + [None, None]


RUN = """async (query) => {
    const ranks = await Smooth.columns.run(Smooth.query.read(new URLSearchParams(query)), () => {});
    return [...ranks].map(Smooth.labels.at);
}"""


def test_each_scalar_field_filters_and_sorts_as_in_the_api(open_page, site, sample):
    page = open_page("browse.html")
    with open_catalog(site.parent / "catalog.sqlite") as catalog:
        for name in (n for n, field in STORED_FIELDS.items() if field.kind != "matrix" and n not in chunks.WIDE):
            for sort, order in ((name, ""), (f"-{name}", "descending")):
                assert page.evaluate(RUN, {"sort": name, "order": order}) == [
                    r["label"] for r in catalog.records(columns="label", sort=sort)
                ], sort
            value = next((getattr(e, name) for e in sample[3:] if getattr(e, name) is not None), None)
            if STORED_FIELDS[name].kind != "text" and value is not None:
                text = (
                    ("yes" if value else "no")
                    if isinstance(value, bool)
                    else ",".join(map(str, value))
                    if isinstance(value, tuple)
                    else str(value)
                )
                held = {"n_lattice_points": (None, catalog.limits[2])}
                wanted = catalog.records(columns="label", **(held | {name: value}))
                assert page.evaluate(RUN, {name: text}) == [row["label"] for row in wanted], name


def test_a_wide_field_says_how_far_it_can_be_searched(open_page, wide_entries):
    expect(open_page("browse.html?edge_lengths=1,1,1&dimension=4").locator("#status")).to_contain_text(
        "smaller entries"
    )
    page = open_page("browse.html?facet_labels=S2.7.3&dimension=3&n_lattice_points=..14")
    wanted = [e.label for e in wide_entries if e.n_lattice_points <= 14 and "S2.7.3" in e.facet_labels]
    expect(page.locator("#results tbody td:first-child")).to_have_text(wanted)


def test_a_result_too_large_to_work_out_says_how_to_get_it(open_page, wide_entries):
    page = open_page("browse.html?sort=volume")
    expect(page.locator("#status")).to_contain_text("match")
    page.evaluate("Smooth.columns.run = async () => new Uint32Array(20000)")
    page.fill("[name=volume]", "1")
    expect(page.locator("#status")).to_have_text("20,000 entries match.")
    page.click("[data-save=jsonl]")
    expect(page.locator("#saving-status")).to_contain_text("export --format jsonl in place of list")
    with page.expect_download() as download:
        page.click("[data-save=labels]")
    assert download.value.path().read_text() == "S2.3.1\n" * 20000


def test_a_database_too_large_for_the_host_is_cut_at_a_stated_size(site, wide_entries):
    path = site / "downloads" / "catalog.sqlite"
    with open_catalog(path) as excerpt:
        (limit,) = set(excerpt.limits.values())
        assert 8 < limit < 24 and list(excerpt) == [entry for entry in wide_entries if entry.n_lattice_points <= limit]
        assert f"{len(excerpt):,} entries with at most {limit} lattice points" in (site / "downloads.html").read_text()
    assert path.stat().st_size <= 600_000 and sql(path, "PRAGMA foreign_key_check") == []


def test_facets_have_labels_in_a_catalog_without_their_dimension(browser, tmp_path):
    generate(tmp_path, "--dim", 3, "--limit", 8, "--method", "growth", "--page-limit", 0)
    page = browser.new_page()
    page.goto((tmp_path / "site" / "entry.html").as_uri() + "?label=S3.8.3")
    expect(page.locator("[aria-label=Facets] td:nth-child(2)")).to_have_text(["S2.4.1"] * 6)
