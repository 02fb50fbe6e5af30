import pytest
from playwright.sync_api import expect

from catalog import open_catalog
from catalog.writing.exports import FORMATS
from catalog.writing.saving import stream


@pytest.fixture
def catalog(site):
    with open_catalog(site.parent / "catalog.sqlite") as opened:
        yield opened


def shown_labels(page):
    return page.locator("#results tbody td:first-child")


def test_filtering_sorting_and_sharing(open_page, catalog):
    page = open_page("browse.html")
    expect(page.locator("#status")).to_have_text(f"{len(catalog)} entries match.")
    page.fill("[name=dimension]", "3")
    page.fill("[name=volume]", "5..9")
    page.click("[data-sort=volume]")
    page.click("[data-sort=volume]")
    wanted = [entry.label for entry in catalog.filter(dimension=3, volume=(5, 9), sort="-volume")]
    expect(shown_labels(page)).to_have_text(wanted)
    assert page.url.endswith("?dimension=3&volume=5..9&sort=volume&order=descending")
    page.reload()
    expect(shown_labels(page)).to_have_text(wanted)
    page.click("text=Clear")
    page.click("#later")
    expect(shown_labels(page).first).to_have_text(list(catalog)[50].label)


@pytest.mark.parametrize(
    ("query", "fields"),
    [
        ("h_star=1,4,1,0", {"h_star": (1, 4, 1, 0)}),
        ("is_cayley=no&gorenstein_index=1..", {"is_cayley": False, "gorenstein_index": (1, None)}),
        ("fan=S2.4.1&sort=ehrhart", {"fan": "S2.4.1", "sort": "ehrhart"}),
        ("n_lattice_points=..8&sort=fan", {"n_lattice_points": (None, 8), "sort": "fan"}),
    ],
)
def test_queries_agree_with_the_api(query, fields, open_page, catalog):
    expect(shown_labels(open_page(f"browse.html?{query}"))).to_have_text([e.label for e in catalog.filter(**fields)])


def test_a_count_on_the_home_page_leads_to_its_polytopes(open_page):
    page = open_page("index.html")
    page.click("a[href='browse.html?dimension=2&n_vertices=6']")
    expect(page.locator("#status")).to_have_text("4 entries match.")


def test_a_bad_filter_is_named(open_page):
    page = open_page("browse.html?volume=<img src=x>&sort=constructor&page=-3")
    expect(page.locator("#status")).to_contain_text("Volume: write a number")
    expect(page.locator("[name=volume]")).to_have_value("<img src=x>")


def test_the_result_downloads(open_page, catalog):
    page = open_page("browse.html?dimension=4")
    entries = list(catalog.filter(dimension=4))
    for name in ("csv", "palp", "jsonl"):
        expect(page.locator("#status")).to_contain_text("match")
        with page.expect_download() as download:
            page.click(f"[data-save={name}]")
        assert download.value.path().read_bytes() == b"".join(stream(entries, FORMATS[name]))
