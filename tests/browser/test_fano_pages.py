"""The Fano collection on the site."""

import random

import pytest
from playwright.sync_api import expect

from tests.browser.from_files import root  # noqa: F401
from tests.browser.test_made_pages import RUN, check_downloads


@pytest.fixture(scope="module")
def site(fano_site):
    return fano_site


def test_from_the_tab_to_an_entry_and_its_twin(open_page):
    page = open_page("index.html")
    page.click(".md-tabs a:has-text('Fano')")
    page.locator("a[href='fano-dim2.html']").first.click()
    page.click("tbody a:text('R2.5')")
    expect(page.locator("h1")).to_have_text("R2.5")
    page.locator("article a:text('S2.10.1')").first.click()
    expect(page.locator("h1")).to_have_text("S2.10.1")
    expect(page.locator("article a:text('R2.5')").first).to_be_visible()


def test_the_downloads_of_an_entry_are_the_commands(open_page, fano):
    for entry in (fano["R2.2"], fano["R3.7"], *random.Random(3).sample(list(fano.filter(dimension=4)), 2)):
        page = open_page(f"entry.html?label={entry.label}")
        page.wait_for_selector("#viewer svg")
        assert len(check_downloads(page, entry)) > 8


def test_browsing_sorts_and_filters_as_the_api(open_page, fano):
    page = open_page("browse.html?collection=fano&dimension=4&is_kaehler_einstein=yes")
    wanted = [entry.label for entry in fano.filter(dimension=4, is_kaehler_einstein=True)]
    expect(page.locator("#results tbody td:first-child")).to_have_text(wanted)
    for name in ("volume", "h_star", "variety", "nef_value", "fan", "tangent_stability"):
        assert page.evaluate(RUN, {"collection": "fano", "sort": name}) == [e.label for e in fano.filter(sort=name)]


def test_identify_gives_the_r_label(open_page, fano):
    page = open_page("identify.html")
    for label in ("R4.25", "R2.5"):
        page.fill("#points", str([[x + 3 for x in reversed(vertex)] for vertex in fano[label].vertices]))
        page.click("button.main")
        expect(page.locator("#answer")).to_contain_text(label)
