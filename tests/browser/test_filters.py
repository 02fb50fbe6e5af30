"""The page Browse and the command understand the same filters, and refuse the same."""

import csv
import random
import re
import shlex
from itertools import product
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from catalog import InputError, open_catalog
from catalog.fields.spelling import PART_SPELLINGS, variety_spelling
from tests.browser.from_files import root  # noqa: F401
from tests.helpers import DATA, generate, toolkit

LINES = (DATA / "filters.txt").read_text(encoding="utf-8").splitlines()
CASES = [line.split(" | ") for line in LINES if line and not line.startswith("#")]
LABELS = "#results tbody td:first-child"
PHONE = {"width": 360, "height": 740}


@pytest.fixture(scope="module")
def site(fano_site):
    return fano_site


@pytest.fixture(scope="module")
def catalog(site):
    with open_catalog(site.parent / "catalog.sqlite") as opened:
        yield opened


def shown_words(page):
    """The command that the page shows, without its program and its catalog."""
    return shlex.split(page.inner_text("#command pre"))[1:-2]


@pytest.mark.parametrize(("query", "words", "test"), [case for case in CASES if "refused" not in case[2]])
def test_both_understand(query, words, test, open_page, catalog, site):
    entries = catalog.fano if "collection=fano" in query else catalog
    wanted = [entry.label for entry in entries if eval(test, {"e": entry})]
    assert wanted or test == "False"
    page = open_page(f"browse.html?{quote(query, safe='&=')}")
    expect(page.locator("#status")).to_contain_text(re.compile(rf"^{len(wanted)} entr"))
    expect(page.locator(LABELS)).to_have_text(wanted[:50])
    for given in (["list", *shlex.split(words)], shown_words(page)):
        assert toolkit(site.parent / "catalog.sqlite", *given, "--format", "labels").stdout.split() == wanted


@pytest.mark.parametrize(("query", "words", "refusal"), [case for case in CASES if "refused" in case[2]])
def test_both_refuse(query, words, refusal, open_page, site):
    pattern = re.compile(refusal.removeprefix("refused: "))
    page = open_page(f"browse.html?{quote(query, safe='&=')}")
    expect(page.locator("#status.error")).to_contain_text(pattern)
    expect(page.locator("#results")).to_be_empty()
    assert pattern.search(toolkit(site.parent / "catalog.sqlite", "list", *shlex.split(words), status=2).stderr)


def test_random_names_are_spelled_alike(open_page):
    rng = random.Random(38)
    words = ["P^1", "P2", "ℙ³", "F_0", "f1", "H_2", "Bl_1", "bl2", "(", ")", ")", " x ", "×", "^2", "P^1-bundle over "]
    words += ["P(O+O(1)) over P^2", "P(O(2) ⊕ O(−1) ⊕ O) over P1", "P(O+O) over P^2", "(P^1 x F_2)", "over", "O", "0"]
    texts = ["".join(rng.choices(words, k=rng.randint(1, 5))) for _ in range(20_000)]

    def spelled(spelling, text):
        try:
            return spelling(text)
        except InputError:
            return None

    script = """(texts) => texts.map((text) => ["whole", "part"].map((kind) => {
        try { return Smooth.spelling[kind].variety(text); }
        catch (error) { if (error instanceof Smooth.spelling.Misspelt) return null; throw error; }
    }))"""
    wanted = [[spelled(variety_spelling, text), spelled(PART_SPELLINGS["variety"], text)] for text in texts]
    assert len({whole for whole, _ in wanted}) > 50
    assert dict(zip(texts, open_page("browse.html").evaluate(script, texts))) == dict(zip(texts, wanted))
    assert [part for _, part in wanted if part and PART_SPELLINGS["variety"](part) != part] == []


@pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")
def test_the_same_sizes_are_refused_where_the_limits_differ(browser, tmp_path):
    generate(tmp_path, "--dim", "2:14", "--dim", "3:10", "--dim", "5:12", "--page-limit", 0)
    page = browser.new_page()
    page.goto((tmp_path / "site" / "browse.html").as_uri() + "?is_reflexive=yes")
    expect(page.locator("#status")).to_have_text(re.compile("5 entries match, which may cover only some"))
    listed = toolkit(tmp_path / "catalog.sqlite", *shown_words(page), "--format", "labels")
    expect(page.locator(LABELS)).to_have_text(listed.stdout.split())

    def ranges(*ends):
        return [(low, high) for low, high in product((None, *ends), repeat=2) if not (low and high and low > high)]

    def is_answered(sizes):
        try:
            return opened.count(**sizes) >= 0
        except InputError:
            return False

    pairs = product(ranges(1, 2, 3, 4, 5, 30), ranges(3, 10, 11, 13, 15), ({}, {"fan": "S3.8.3"}))
    asked = [{"dimension": d, "n_lattice_points": n, **fan} for d, n, fan in pairs]
    texts = [
        {name: x if name == "fan" else f"{x[0] or ''}..{x[1] or ''}" for name, x in sizes.items() if any(x)}
        for sizes in asked
    ]
    script = """(all) => all.map((query) => {
        try { return !Smooth.reach.check(Smooth.query.read(new URLSearchParams(query))); } catch { return false; }
    })"""
    with open_catalog(tmp_path / "catalog.sqlite") as opened:
        wanted = dict(zip(map(str, texts), map(is_answered, asked)))
    assert dict(zip(map(str, texts), page.evaluate(script, texts))) == wanted


def test_a_refused_range_is_narrowed_with_one_click(open_page, catalog):
    page = open_page("browse.html?n_lattice_points=11..20")
    page.click("#offers a:text('Keep to 12 lattice points')")
    expect(page.locator("#status")).to_have_text(f"{catalog.count(n_lattice_points=(11, 12))} entries match.")
    page = open_page("browse.html?dimension=4&is_kaehler_einstein=yes")
    page.click("#offers a:text('Ask the Fano collection')")
    expect(page.locator("#status")).to_have_text("12 entries match.")


def test_names_that_exist_are_suggested(open_page, catalog):
    page = open_page("browse.html?variety==F_22")
    expect(page.locator("#offers a").first).to_have_text("F_2")
    page.click("#more summary")
    page.fill("[name=variety]", "P^1 x P^2 x")
    names = page.locator("#variety-names option")
    expect(names).to_have_count(len({entry.variety for entry in catalog} - {None}))
    page.click("#offers a:text-is('P^1 x P^2')")
    expect(page.locator(LABELS)).to_have_text([entry.label for entry in catalog.filter(variety="P^1 x P^2")])


@pytest.mark.parametrize(
    ("query", "sentence", "whole"),
    [
        ("dimension=3&is_kaehler_einstein=yes", "covering only 4 of the 5 such Fano varieties of dimension 3.", 5),
        ("dimension=2&is_fano=yes&by=width", "covering all 5 such Fano varieties of dimension 2.", 5),
        ("is_fano=yes", "covering only 12 of the 147 such Fano varieties of dimensions 2 to 4.", 147),
        ("mori_mukai==5-2", "0 entries match, missing the one such Fano variety", 1),
        ("is_reflexive=yes&dimension=2..3", "5 entries match, covering only 5 of the 23 such smooth reflexive", 23),
        ("dimension=3&is_fano=yes&volume=1", "1 entry matches, covering at most 7 of the 18 Fano varieties", 18),
    ],
)
def test_a_count_about_fano_varieties_says_how_many_it_covers(query, sentence, whole, open_page):
    page = open_page(f"browse.html?{query}")
    expect(page.locator("#status")).to_contain_text(sentence)
    page.click("#offers a")
    expect(page.locator("#status")).to_have_text(re.compile(rf"^{whole} entr\w+ match(es)?\.$"))


def test_the_counts_say_their_filters_and_none_are_saved_while_others_load(open_page):
    page = open_page("browse.html?dimension=3&volume=5..9&by=width")
    files = {}
    for name in ("CSV", "SVG"):
        with page.expect_download() as download:
            page.click(f"#saving-counts button:text('{name}')")
        files[name] = download.value.path().read_text()
    rows = list(csv.DictReader(files["CSV"].splitlines()))
    assert {row["filters"] for row in rows} == {"dimension == 3 and volume >= 5 and volume <= 9"}
    assert "dimension 3 up to 12 lattice points" in rows[0]["coverage"]
    assert "dimension == 3 and volume" in files["SVG"]
    page.evaluate("() => { Smooth.queryLabels = () => new Promise(() => {}); }")
    page.fill("[name=volume]", "5")
    expect(page.locator("#status")).to_have_text("Loading…")
    expect(page.get_by_role("button", name="CSV")).to_have_count(0)


def test_no_entries_are_saved_while_others_load(open_page):
    page = open_page("browse.html?dimension=3")
    expect(page.locator("#saving")).to_be_visible()
    page.evaluate("() => { Smooth.queryLabels = () => new Promise(() => {}); }")
    page.select_option("[name=by]", "volume")
    expect(page.locator("#saving")).to_be_hidden()


@pytest.mark.parametrize("viewport", [None, PHONE])
def test_the_filters_that_are_set_stand_beside_the_answer(viewport, open_page, catalog):
    page = open_page("browse.html?dimension=3&is_cayley=yes", viewport=viewport)
    expect(page.locator("#chips button")).to_have_text(["Dimension: 3", "Cayley: yes"])
    page.locator("#status:has-text('match')").scroll_into_view_if_needed()
    expect(page.locator("#chips")).to_be_in_viewport()
    page.click("#chips button:text('Cayley')")
    expect(page.locator("#status")).to_have_text(f"{catalog.count(dimension=3)} entries match.")


@pytest.mark.parametrize("viewport", [None, PHONE])
@pytest.mark.parametrize("address", ["browse.html", "fano-dim4.html", "definitions.html"])
def test_the_headings_of_a_table_stay_in_sight(address, viewport, open_page):
    page = open_page(address, viewport=viewport)
    page.locator(".scrolling[data-fits]").first.evaluate("(box) => box.scrollIntoView({block: 'center'})")
    page.locator("tbody tr").nth(30).evaluate("(row) => row.scrollIntoView({block: 'nearest'})")
    is_on_top = """(cell) => {
        const { x, y, height } = cell.getBoundingClientRect();
        return cell.contains(document.elementFromPoint(x + 3, y + height / 2));
    }"""
    assert page.locator("thead th").first.evaluate(is_on_top)


@pytest.mark.parametrize("name", ["n_lattice_points", "dimension", "ed_degree", "variety"])
def test_the_sorted_column_is_shown(name, open_page):
    page = open_page(f"browse.html?collection=fano&sort={name}", viewport=PHONE)
    page.locator("#results").evaluate("(results) => results.scrollIntoView()")
    expect(page.locator(f"[aria-sort] [data-sort={name}]")).to_be_in_viewport(ratio=0.9)


def test_mori_mukai_numbers_sort_by_their_numbers(open_page, site):
    page = open_page("browse.html?collection=fano&dimension=3&picard_rank=4&sort=mori_mukai")
    expect(page.locator("#results td:nth-child(2)")).to_have_text(wanted := ["4-9", "4-10", "4-11", "4-12"])
    for source in (site.parent / "catalog.sqlite", site / "downloads"):
        listed = toolkit(source, *shown_words(page), "--columns", "mori_mukai", "--format", "csv")
        assert listed.stdout.split()[1:] == wanted
    page.select_option("[name=by]", "mori_mukai")
    expect(page.locator("#results td:first-child")).to_have_text(wanted)
    counted = toolkit(site.parent / "catalog.sqlite", *shown_words(page), "--format", "csv")
    assert [row["mori_mukai"] for row in csv.DictReader(counted.stdout.splitlines())] == wanted
