import json
import shlex

import pytest
from playwright.sync_api import expect

from catalog import open_catalog
from catalog.writing.exports import FORMATS
from catalog.writing.rows import lines
from catalog.writing.saving import stream
from tests.helpers import run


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


pytestmark = pytest.mark.usefixtures("own_cache")


def answer_of_the_command(page, style):
    """The output of the command that the page shows, run as it stands."""
    expect(page.locator("#status")).to_contain_text("match")
    return run(*shlex.split(page.locator("#command pre").inner_text()), "--format", style)


@pytest.mark.parametrize(
    "query",
    [
        "is_cayley=false&is_fano=TRUE&sort=-volume",
        "is_cayley=0&gorenstein_index=null&utm_source=mail",
        "nef_value=1.5&variety=p^2",
        "ehrhart=[1, 6/4, 0.5]",
        "anticanonical_degree=-9..6&volume=5-20&facet_labels=S2.3.1",
        "variety=P^1 x P^1&position=:3&order=descending",
        "fan=s2.4.1&dimension=..3&n_lattice_points=..9",
    ],
)
def test_the_page_and_its_command_agree(query, open_page):
    page = open_page(f"browse.html?{query}")
    expect(shown_labels(page)).to_have_text(answer_of_the_command(page, "labels").stdout.split())


def test_a_cell_of_csv_is_that_of_the_command(open_page):
    texts = ["-1/6", "-8", "-x", "=1", "a,#3,b", "#3"]
    cells = open_page("browse.html").evaluate("texts => texts.map(Smooth.templates.cell)", texts)
    assert [f"{cell}\n" for cell in cells] == list(lines([{"v": text} for text in texts], [("v", "text")], "csv"))[1:]


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ("volumee=5", "There is no field “volumee”. Did you mean volume?"),
        ("dim=3", "Did you mean dimension?"),
        ("reflexive", "Did you mean is_reflexive?"),
        ("is_idp=maybe", "IDP: write yes or no."),
        ("h_star=1,x", "write numbers"),
        ("vertices=[[0,0]]", "cannot use “vertices”"),
        ("where=volume>3", "cannot use “where”"),
        ("volume=3&volume=4", "twice"),
        ("sort=size", "There is no field “size”."),
        ("sort=volume,width", "sorts by one field"),
        ("order=down", "ascending or descending"),
        ("by=width,volume,degree", "one field or two"),
        ("by=<b>", "There is no field “<b>”."),
    ],
)
def test_what_is_not_understood_is_refused_in_view(query, message, open_page):
    page = open_page(f"browse.html?{query}")
    expect(page.locator("#status.error")).to_contain_text(message)
    expect(page.locator("#results")).to_be_empty()


@pytest.mark.parametrize("by", ["width", "n_facets,nef_value", "fan,gorenstein_index"])
def test_counting_by_groups(by, open_page):
    page = open_page(f"browse.html?dimension=2..3&by={by}")
    groups = [json.loads(line).values() for line in answer_of_the_command(page, "jsonl").stdout.splitlines()]
    cells = ["none" if value is None else str(value) for group in groups for value in group]
    expect(page.locator("#results td")).to_have_text(cells)
    expect(page.locator("#results svg rect")).to_have_count(len(groups))
    page.locator("#results td a").last.click()
    expect(shown_labels(page)).to_have_count(int(cells[-1]))
    page.select_option("[name=by]", "volume")
    expect(page.locator("#results svg")).to_be_visible()
    assert "by=volume" in page.url


def test_each_figure_of_the_findings_is_that_of_its_query(open_page, catalog):
    links = open_page("findings.html").eval_on_selector_all(
        ".findings a[href^=browse], .examples p a",
        "all => all.map(a => [a.search, a.text, a.closest('li')?.querySelector('b').textContent])",
    )
    answers = open_page("browse.html").evaluate(
        """queries => Promise.all(queries.map(async (query) => {
            const ranks = await Smooth.columns.run(Smooth.query.read(new URLSearchParams(query)), () => {});
            return [ranks.length, ranks.length && Smooth.labels.at(ranks[0])];
        }))""",
        [query for query, _, _ in links],
    )
    assert len(links) > 100
    for (query, text, pictured), (count, first) in zip(links, answers):
        whole = catalog.count(dimension=int(query[len("?dimension=")]))
        assert first == pictured if pictured else count == int({"all": whole, "none": 0}.get(text, text)), query
