"""The search, the lists' marks, going back, a phone's width, and the picture as it is shown."""

import io
import json
import re
import unicodedata
from xml.etree import ElementTree

import pytest
from PIL import Image, ImageChops
from playwright.sync_api import expect

from tests.browser.conftest import served
from tests.helpers import generate

PHONE = {"width": 360, "height": 740}
FOUND = ".md-search-result__link"


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    output = tmp_path_factory.mktemp("reading")
    generate(output, "--dim", "2:13", "--dim", "3:12", "--dim", "7:8", "--dim", "8:9")
    return output / "site"


@pytest.fixture(scope="module")
def root(site):
    with served(site) as address:
        yield address


def search(page, words):
    page.fill(".md-search__input", "")
    page.press(".md-search__input", "Home")
    expect(page.locator(".md-search-result__meta")).to_contain_text("Type to start", timeout=30_000)
    page.fill(".md-search__input", words)
    page.press(".md-search__input", "End")
    expect(page.locator(".md-search-result__meta")).to_contain_text("matching document")
    return page.inner_text(".md-search-result__meta"), page.locator(FOUND).first.get_attribute("href")


def test_the_search_ignores_dashes_and_accents(open_page, site):
    page = open_page("index.html")
    spellings = ["Kähler–Einstein", "Kähler-Einstein", "Kahler—Einstein", "kaehler einstein", "Ka\u0308hler‐Einstein"]
    assert len({search(page, words) for words in spellings}) == 1
    documents = json.loads((site / "search" / "search_index.json").read_text(encoding="utf-8"))["docs"]
    accented = set(re.findall(r"[A-Za-z]*[À-ÖØ-öø-ž][A-Za-zÀ-ž]*", " ".join(each["text"] for each in documents)))
    assert "Gröbner" in accented
    for word in sorted(accented):
        plain = unicodedata.normalize("NFD", word.casefold().replace("ø", "o")).encode("ascii", "ignore").decode()
        assert search(page, plain) == search(page, word), f"add {word} to ACCENTED in search.js"


def test_the_down_key_reaches_the_line_for_a_label(open_page):
    page = open_page("index.html")
    page.click(".md-search__input")
    page.keyboard.type("S3.8.3")
    expect(page.locator(FOUND).first).to_be_visible(timeout=30_000)
    page.keyboard.press("ArrowDown")
    expect(page.locator(".label-result")).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.locator("article h1").last).to_have_text("S3.8.3")


@pytest.mark.parametrize(
    ("name", "words", "last"),
    [("polygons", "the 41 polygons", "S2.12."), ("polytopes", "the 33 3-polytopes", "S3.12.")],
)
def test_a_list_marks_where_the_thesis_ends(name, words, last, open_page):
    page = open_page(f"{name}.html")
    page.click(".lead a:has-text('ends at')")
    expect(page.locator("#end-of-thesis")).to_contain_text(words)
    expect(page.locator("#end-of-thesis")).to_be_in_viewport()
    expect(page.locator("tr:has(+ #end-of-thesis) th")).to_contain_text(last)
    expect(page.locator("#end-of-thesis + tr th")).not_to_contain_text(last)


def test_the_pager_has_the_dimensions(open_page):
    page = open_page("polytopes.html")
    expect(page.locator("nav.parts").first.locator("b")).to_have_text(["Dimension 3", "Dimension 7", "Dimension 8"])
    page.click("nav.parts span:has-text('Dimension 7') a")
    expect(page.locator("#dimension-7 + tr th")).to_have_text("S7.8.1")
    expect(page.locator("#dimension-7")).to_be_in_viewport()


@pytest.mark.parametrize("address", ["polytopes/S3.8.3.html", "fans/S3.8.3.html"])
def test_going_back_keeps_the_place_and_what_was_open(address, open_page, root):
    page = open_page(address)
    fold = page.locator("details.fold", has_text="OSCAR")
    fold.locator("summary").click()
    page.locator("details.term summary").first.evaluate("(summary) => summary.click()")
    fold.evaluate("(fold) => fold.scrollIntoView()")
    page.wait_for_function("history.state?.top === scrollY")
    top = page.evaluate("scrollY")
    page.goto(root + "method.html")
    page.go_back()
    expect(fold).to_have_attribute("open", "")
    expect(page.locator("details.term").first).to_have_attribute("open", "")
    page.wait_for_function(f"Math.abs(scrollY - {top}) < 5")


def test_going_back_keeps_the_place_in_a_wide_table(open_page):
    page = open_page("polygons.html", viewport=PHONE)
    page.click("tbody th a:text-is('S2.12.1')")
    page.go_back()
    expect(page.locator("tbody th a:text-is('S2.12.1')")).to_be_in_viewport()


@pytest.mark.parametrize("width", [360, 800, 1280])
@pytest.mark.parametrize(
    ("address", "table"),
    [
        ("reliability.html", "Complete ranges"),
        ("definitions.html", "Invariants"),
        ("polytopes/S7.8.1.html", "Facets"),
        ("polytopes/S8.9.1.html", "Facets"),
        ("fans/S2.7.3.html", "Blow-downs"),
    ],
)
def test_no_words_or_inequalities_are_cut_off(address, table, width, open_page):
    box = open_page(address, viewport={"width": width, "height": 740}).locator(f".scrolling[aria-label='{table}']")
    assert box.evaluate("(box) => box.scrollWidth - box.clientWidth") == 0


def test_the_message_for_a_wrong_label_is_on_the_screen(open_page):
    page = open_page("index.html", viewport=PHONE)
    page.locator("[name=label]").evaluate("(input) => input.scrollIntoView({block: 'end'})")
    page.fill("[name=label]", "S3.8." + "9" * 60)
    page.press("[name=label]", "Enter")
    expect(page.locator("#jump-status")).to_be_in_viewport(ratio=1)


@pytest.mark.parametrize("from_folder", [False, True])
def test_a_picture_is_saved_as_it_is_shown(from_folder, browser, root, site):
    page = browser.new_page()
    page.goto((site.as_uri() + "/" if from_folder else root) + "polytopes/S3.10.1.html")

    def saved(suffix):
        with page.expect_download() as download:
            page.click(f"a[download='S3.10.1.{suffix}']")
        return download.value.path().read_bytes()

    first = {suffix: saved(suffix) for suffix in ("png", "tikz")}
    page.press("#viewer", "ArrowLeft")
    turned = {suffix: saved(suffix) for suffix in first}
    page.check("#show-triangulation")
    paths = {path.get("class"): path.get("d") for path in ElementTree.fromstring(saved("svg")).findall("{*}path")}
    assert paths["cut"] == page.get_attribute("#viewer path[class=cut]", "d")
    assert paths["edge"] == page.get_attribute("#viewer .edge", "d")
    for suffix in first:
        assert len({first[suffix], turned[suffix], saved(suffix)}) == 3
    page.close()


def test_the_triangulation_stands_out_in_the_dark_as_in_the_light(open_page):
    def strength(scheme):
        page = open_page("polytopes/S3.10.1.html", color_scheme=scheme)
        before = page.locator("#viewer").screenshot()
        page.check("#show-triangulation")
        images = (Image.open(io.BytesIO(each)).convert("L") for each in (before, page.locator("#viewer").screenshot()))
        return sum(level * count for level, count in enumerate(ImageChops.difference(*images).histogram()))

    assert strength("dark") > strength("light") > 0


def test_equal_edge_lengths_are_counted(open_page):
    for address, words in (
        ("polytopes/S3.8.3.html", "1 (12 edges)"),
        ("polytopes/S2.5.1.html", "1 (3 edges), 2 (1 edge)"),
    ):
        expect(open_page(address).locator(".facts > div", has_text="Edge lengths").locator("dd")).to_have_text(words)
    expect(open_page("browse.html?edge_lengths=2,1,1,1").locator("#results td").nth(1)).to_have_text(words)
