"""The fields that only the Fano collection stores, and the sevenfolds, which have no certificate."""

import json
import re
import shlex
from fractions import Fraction

import pytest
from playwright.sync_api import expect

from catalog.fields.record import FANO_FIELDS, OF_THE_CERTIFICATE
from tests.browser.from_files import root  # noqa: F401
from tests.browser.test_made_pages import RUN, check_downloads
from tests.helpers import toolkit
from tests.test_sevenfolds import EXAMPLE, HEXAGONS, LARGE, LOPSIDED, NEW_FIELDS, file  # noqa: F401

NEW = [name for name in NEW_FIELDS if name != "fano_label"]
LABELS = "#results tbody td:first-child"


@pytest.fixture(scope="module")
def site(file):  # noqa: F811
    toolkit(file, "render", "--page-limit", 3)
    return file.parent / "site"


def shown_command(page, site, *further, **options):
    words = shlex.split(page.inner_text("#command pre"))[1:-2]
    return toolkit(site.parent / "catalog.sqlite", *words, *further, **options)


def typed(value):
    return {True: "yes", False: "no"}[value] if isinstance(value, bool) else re.sub(r"[() ]", "", str(value))


def opened_entry(open_page, label):
    page = open_page(f"entry.html?label={label}")
    page.wait_for_selector("#viewer svg", timeout=120_000)
    return page


@pytest.mark.parametrize("label", ["R4.24", LOPSIDED])
def test_an_entry_shows_each_new_field_with_its_definition(label, open_page, fano):
    page = opened_entry(open_page, label)
    for name in NEW:
        row = page.locator(".facts > div", has=page.get_by_text(FANO_FIELDS[name].title, exact=True))
        assert FANO_FIELDS[name].meaning in row.locator("dt").text_content()
        assert re.sub(r"[()\s]", "", row.locator("dd").inner_text()).replace("−", "-") == typed(
            getattr(fano[label], name)
        )
    definitions = open_page("definitions.html").locator("[aria-label='Further invariants'] code")
    expect(definitions).to_have_text(NEW)


@pytest.mark.parametrize("address", ["polytopes/S2.3.1.html", "entry.html?label=S3.8.3"])
def test_another_entry_gives_the_command_for_them(address, open_page, site):
    page = open_page(address)
    command = page.locator("[aria-label='Command for all fields']").text_content()
    expect(page.locator(".facts", has_text="Mabuchi")).to_have_count(0)
    shown = toolkit(site.parent / "catalog.sqlite", *command.split()[1:3], "--json")
    assert "mabuchi_constant" in json.loads(shown.stdout)


@pytest.mark.parametrize("label", [EXAMPLE, LARGE, HEXAGONS])
def test_a_sevenfold_has_pages_that_claim_no_triangulation(label, open_page, root, fano):  # noqa: F811
    page = opened_entry(open_page, label)
    titles = page.locator(".facts summary").all_inner_texts()
    assert {FANO_FIELDS[name].title for name in OF_THE_CERTIFICATE}.isdisjoint(titles)
    expect(page.locator("#triangulation + p")).to_contain_text("says nothing about its triangulations")
    expect(page.locator("#show-triangulation")).to_have_count(0)
    expect(page.locator("pre", has_text="polytope-catalog triangulate")).to_have_count(int(label == HEXAGONS))
    if label == EXAMPLE:
        assert f"{label}.json" in check_downloads(page, fano[label])
    page.goto(f"{root}fan.html?label={label}")
    expect(page.locator("h1")).to_have_text(f"Fan {label}", timeout=120_000)
    expect(page.locator(".facts")).to_contain_text("Mabuchi constant")


def test_the_sevenfolds_are_found(open_page, fano):
    page = open_page("fano.html")
    expect(page.locator("tr:has-text('certified') td").last).to_have_text("unknown")
    page.click("a[href='fano-dim7.html']")
    expect(page.locator("tbody th")).to_have_text([HEXAGONS, EXAMPLE, LARGE, LOPSIDED])
    page.fill(".md-search__input", EXAMPLE)
    page.press(".md-search__input", "Enter")
    expect(page.locator("article h1").last).to_have_text(EXAMPLE, timeout=120_000)
    page = open_page("identify.html")
    page.fill("#points", str([[x + 3 for x in reversed(vertex)] for vertex in fano[EXAMPLE].vertices]))
    page.click("button.main")
    expect(page.locator("#answer h2")).to_have_text(EXAMPLE, timeout=120_000)


@pytest.mark.parametrize("name", NEW)
def test_browse_filters_sorts_and_counts_by_a_new_field(name, open_page, fano, site):
    page = open_page(f"browse.html?collection=fano&by={name}")
    expect(page.locator("#status")).to_contain_text("match")
    groups = [json.loads(line) for line in shown_command(page, site, "--format", "jsonl").stdout.splitlines()]
    expect(page.locator("#results td:last-child")).to_have_text([str(group["count"]) for group in groups])
    assert page.evaluate(RUN, {"collection": "fano", "sort": name}) == [e.label for e in fano.filter(sort=name)]
    page.select_option("[name=by]", "")
    page.click("#more-fano summary")
    control, value = page.locator(f"[name={name}]"), getattr(fano[LOPSIDED], name)
    (control.select_option if isinstance(value, bool) else control.fill)(typed(value))
    wanted = [entry.label for entry in fano if getattr(entry, name) == value]
    expect(page.locator(LABELS)).to_have_text(wanted[:50])
    assert shown_command(page, site, "--format", "labels").stdout.split() == wanted


def test_a_long_fraction_is_compared_exactly(open_page, fano):
    page, value = open_page("browse.html"), fano[LOPSIDED].mabuchi_constant
    near = value + Fraction(1, 10**40)
    for text, wanted in ((value, [LOPSIDED]), (near, []), (f"{value}..{near}", [LOPSIDED])):
        assert page.evaluate(RUN, {"collection": "fano", "mabuchi_constant": str(text)}) == wanted
    assert LOPSIDED not in page.evaluate(RUN, {"collection": "fano", "mabuchi_constant": f"{near}.."})


@pytest.mark.parametrize(
    ("query", "words"),
    [
        ("is_idp=yes", ["list", "--idp"]),
        ("has_quadratic_triangulation=undecided", ["list", "--where", "has_quadratic_triangulation == null"]),
        ("sort=is_quadratic", ["list", "--sort", "is_quadratic"]),
        ("by=is_idp", ["stats", "--by", "is_idp"]),
    ],
)
def test_what_is_unknown_of_the_sevenfolds_is_refused(query, words, open_page, site):
    page = open_page(f"browse.html?collection=fano&{query}")
    expect(page.locator("#status.error")).to_contain_text("is unknown in dimension 7")
    assert "R7." in toolkit(site.parent / "catalog.sqlite", *words, "--collection", "fano", status=2).stderr
    page.click("#offers a:text('Keep to dimensions 2 to 6')")
    expect(page.locator("#status")).to_contain_text("0 entries" if "undecided" in query else "149 entries")


def test_a_share_leaves_out_what_is_unknown(open_page):
    page = open_page("browse.html?is_reflexive=yes&is_idp=yes")
    expect(page.locator("#status")).to_contain_text("5 of the 149 such smooth reflexive polytopes of dimensions 2 to 6")
    page.click("#offers a")
    expect(page.locator("#status")).to_have_text("149 entries match.")


def test_a_new_field_of_the_other_collection_gets_the_command(open_page, site):
    page = open_page("browse.html?dimension=2&fano_index=3")
    expect(page.locator("#status.error")).to_contain_text("Fano index is stored only in the Fano collection")
    assert shown_command(page, site, "--format", "labels").stdout.split() == ["S2.3.1", "S2.6.1", "S2.10.1"]
    page.click("#offers a")
    expect(page.locator(LABELS)).to_have_text(["R2.5"])


@pytest.mark.parametrize("query", ["dimension=6..7&picard_rank=12..", "dimension=7&picard_rank=..5"])
def test_a_result_with_sevenfolds_is_saved_as_the_command_saves_it(query, open_page, site):
    page = open_page(f"browse.html?collection=fano&{query}")
    expect(page.locator("#status")).to_contain_text("match", timeout=60_000)
    filters = shlex.split(page.inner_text("#command pre"))[2:-2]
    for name in ("csv", "jsonl"):
        with page.expect_download(timeout=120_000) as download:
            page.click(f"[data-save={name}]")
        exported = toolkit(site.parent / "catalog.sqlite", "export", *filters, "--format", name)
        assert download.value.path().read_text(encoding="utf-8") == exported.stdout
