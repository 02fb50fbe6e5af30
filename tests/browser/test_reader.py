"""What a stranger does: on a phone, from a citation, going back, and on a bad connection."""

import csv
import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

from catalog import open_catalog
from tests.browser.conftest import served
from tests.helpers import generate

PHONE = {"width": 360, "height": 740}
LABELS = "#results tbody td:first-child"


@pytest.fixture(scope="module")
def site(fano_site):
    return fano_site


@pytest.fixture(scope="module")
def root(site):
    with served(site) as address:
        yield address


@pytest.fixture
def catalog(site):
    with open_catalog(site.parent / "catalog.sqlite") as opened:
        yield opened


@pytest.fixture
def page(browser):
    """A page on which failed requests are expected."""
    with browser.new_context() as context:
        yield context.new_page()


@pytest.mark.parametrize("width", [360, 1000])
def test_the_menu_leads_away_from_a_page(width, open_page):
    page = open_page("polytopes/S2.4.1.html", viewport={"width": width, "height": 740})
    page.click(".md-header label[for=__drawer]")
    page.click(".md-nav--primary a:has-text('Manual')")
    expect(page.locator("h1")).to_contain_text("The smooth lattice polytope catalog")


def test_the_tabs_come_back_after_a_scroll(open_page):
    page = open_page("definitions.html")
    for top in (1500, 0):
        page.evaluate(f"scrollTo(0, {top})")
        page.wait_for_timeout(400)
    page.click(".md-tabs a:has-text('Browse')")
    expect(page.locator("h1")).to_have_text("Browse")


@pytest.mark.parametrize("label", ["S3.12.12", "r4.24", "S2.4.1"])
def test_the_search_leads_to_any_label(label, open_page):
    page = open_page("manual/tutorial.html")
    page.fill(".md-search__input", label)
    expect(page.locator(".label-result")).to_be_visible()
    page.press(".md-search__input", "Enter")
    expect(page.locator("article h1").last).to_have_text(label.upper())


def test_the_address_of_a_missing_static_page_leads_on_with_its_anchor(page, root):
    page.goto(root + "polytopes/S3.12.12.html#cite")
    expect(page.locator("h1")).to_have_text("S3.12.12")
    expect(page.locator("#cite")).to_be_in_viewport()
    page.goto(root + "entry.html?label=S2.4.1#cite")
    page.wait_for_url(root + "polytopes/S2.4.1.html#cite")


def test_back_and_reload_keep_the_place_and_the_triangulation(open_page, root):
    page = open_page("entry.html?label=S2.10.1")
    page.check("#show-triangulation")
    page.evaluate("scrollTo(0, 900)")
    page.wait_for_timeout(400)
    page.goto(root + "method.html")
    for step in (page.go_back, page.reload):
        step()
        expect(page.locator("#show-triangulation")).to_be_checked()
        expect(page.locator("#viewer .cut")).to_have_count(1)
        page.wait_for_function("Math.abs(scrollY - 900) < 5")


def test_the_viewer_leaves_alt_left_to_the_browser(open_page):
    viewer = open_page("polytopes/S3.4.1.html").locator("#viewer")
    press = "(v, altKey) => v.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowLeft', altKey, cancelable: true}))"
    assert [viewer.evaluate(press, is_held) for is_held in (True, False)] == [True, False]


def test_identify_keeps_its_points_and_its_answer(open_page):
    page = open_page("identify.html")
    page.fill("#points", text := "A = [[0,0],\n  [2,0],\n  [0,2]]")
    page.click("button.main")
    page.click("#answer a:text('S2.6.1')")
    page.go_back()
    expect(page.locator("#points")).to_have_value(text)
    expect(page.locator("#answer")).to_contain_text("S2.6.1")


def test_identify_shows_no_old_answer_while_it_works(open_page):
    page = open_page("identify.html")
    page.click("text=a hexagon")
    expect(page.locator("#answer")).to_contain_text("S2.7.3")
    page.evaluate("() => { Smooth.identify = () => new Promise(() => {}); }")
    page.click("text=a sheared cube")
    expect(page.locator("#answer")).to_have_text("Working…")


def test_a_script_that_fails_to_load_is_reported(page, root):
    page.route("**/data/entries.js*", lambda route: route.abort())
    page.goto(root + "entry.html?label=S3.12.12")
    expect(page.locator("#script-failed")).to_be_visible()
    expect(page.get_by_text("Loading…")).to_have_count(0)


def test_a_failed_load_can_be_tried_again(page, root):
    page.route("**/column-volume*", lambda route: route.abort(), times=1)
    page.goto(root + "browse.html?volume=14")
    page.click("#status button:text('Try again')")
    expect(page.locator(LABELS)).to_have_text(["S2.12.10"])


def test_files_of_another_edition_give_no_label(page, root, tmp_path):
    generate(tmp_path, "--limit", 7, "--page-limit", 0)
    page.route("**/vertices-0.js*", lambda route: route.fulfill(path=tmp_path / "site" / "data" / "vertices-0.js"))
    page.goto(root + "entry.html?label=S2.8.1")
    expect(page.locator("#made")).to_contain_text("published anew")
    expect(page.locator("#made button")).to_have_text("Reload")


def test_from_a_folder_a_download_stays_on_the_page(page, site):
    page.goto(address := (site / "polytopes" / "S2.4.1.html").as_uri())
    with page.expect_download() as download:
        page.click("a[download='S2.4.1.xml']")
    assert download.value.path().read_bytes() == (site / "polytopes" / "S2.4.1.xml").read_bytes()
    assert page.url == address


def test_the_python_of_an_entry_runs_as_it_is_copied(open_page, own_cache):
    page = open_page("entry.html?label=R4.24")
    page.wait_for_selector("#viewer svg")
    exec(page.locator("pre.code", has_text="open_catalog").text_content(), names := {})
    assert names["P"].label == "R4.24"
    assert re.search(r"author = \{.*year = \{20", page.locator("pre", has_text="@misc").text_content(), re.S)


def test_the_address_of_the_code_is_in_the_header_and_the_downloads(open_page):
    page = open_page("downloads.html")
    for place in (".md-tabs", "article", ".md-footer"):
        expect(page.locator(f"{place} a[href='https://example.org/code']").first).to_be_visible()
    assert "ADDRESS" not in page.inner_text("article")


@pytest.mark.parametrize(
    ("query", "where"),
    [
        ("variety==F_1", "variety == 'F_1'"),
        ("variety=F_1", "'F_1' in variety"),
        ("variety==ℙ1 × ℙ1", "variety == 'P^1 x P^1'"),
        ("mori_mukai==2-34", "mori_mukai == '2-34'"),
        ("fan=S3.12.11", "fan == S3.8.3"),
        ("fan=R2.5", "fan == S2.3.1"),
    ],
)
def test_text_and_fans_are_matched_as_the_page_says(query, where, open_page, catalog):
    page = open_page(f"browse.html?{query}")
    expect(page.locator("#reach")).to_contain_text("up to 12 lattice points")
    expect(page.locator(LABELS)).to_have_text([entry.label for entry in catalog.filter(where)])
    assert ("any that contains" in page.inner_text("#reach")) == (" in " in where)


def test_typed_text_must_match_whole_and_the_answer_stays_in_view(open_page, catalog):
    page = open_page("browse.html", viewport=PHONE)
    page.click("#more summary")
    page.fill("[name=variety]", "P^2")
    expect(page.locator("#status")).to_have_text(f"{catalog.count(variety='P^2')} entries match.")
    page.fill("[name=n_edges]", "many")
    expect(page.locator("#status")).to_have_class("error")
    expect(page.locator("#status")).to_be_in_viewport()


def test_counts_are_saved_once_for_a_double_click(open_page, catalog):
    page, downloads = open_page("browse.html?by=is_kaehler_einstein"), []
    page.on("download", lambda download: downloads.append(download))
    for name in ("CSV", "SVG"):
        page.dblclick(f"#saving-counts button:text('{name}')")
        page.wait_for_timeout(500)
    counts, picture = (download.path().read_text() for download in downloads)
    expected = [row["count"] for row in catalog.stats("is_kaehler_einstein")]
    assert sorted(int(row["count"]) for row in csv.DictReader(counts.splitlines())) == sorted(expected)
    assert "undecided" not in counts + page.inner_text("#results")
    assert len(ElementTree.fromstring(picture).findall(".//{*}rect")) == len(expected)


def test_no_number_breaks_across_lines(open_page):
    page = open_page("entry.html?label=R4.25", viewport=PHONE)
    page.wait_for_selector("#viewer svg")
    broken = """() => {
        const [found, texts] = [[], document.createTreeWalker(document.querySelector(".facts"), NodeFilter.SHOW_TEXT)];
        while (texts.nextNode()) for (const { 0: digits, index } of texts.currentNode.data.matchAll(/\\d+/g)) {
            const range = new Range();
            range.setStart(texts.currentNode, index);
            range.setEnd(texts.currentNode, index + digits.length);
            if (range.getClientRects().length > 1) found.push(digits);
        }
        return found;
    }"""
    assert page.evaluate(broken) == []
    assert page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_label_past_the_limit_is_not_said_to_have_no_polytopes(open_page):
    expect(open_page("entry.html?label=S3.101.0").locator("#made")).not_to_contain_text("0 polytopes")
