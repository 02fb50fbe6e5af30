"""The addresses that a site has. These may gain entries, and must never change."""

import pytest
from playwright.sync_api import expect

from tests.browser.conftest import browser, fano_site, open_page, root, site  # noqa: F401

FILES_BY_PREFIX = {
    "": """
    404.html browse.html definitions.html downloads.html entry.html fan.html fano.html findings.html identify.html
    index.html method.html polygons.html polytopes.html reliability.html
    """,
    "downloads/": """
    SHA256SUMS appendix.tex catalog.sqlite check.py dimension-2.csv.gz dimension-2.jsonl.gz dimension-2.palp.gz
    dimension-2.poly.gz dimension-3.csv.gz dimension-3.jsonl.gz dimension-3.palp.gz dimension-3.poly.gz
    fans-dim2.parquet fans-dim3.parquet list-dim2-points3-12.jsonl.gz list-dim3-points4-12.jsonl.gz lists.json
    polygons.tex polytopes-dim2-points3-12.parquet polytopes-dim3-points4-12.parquet polytopes.tex tables.json
    """,
    "polytopes/S3.8.3.": "fan fan.svg fan.xml html ideal.m2 in json palp png poly svg tex tikz xml",
}
WITH_A_QUERY = {
    "entry.html?label=S3.8.3": ("article h1", "S3.8.3"),
    "entry.html?label=S3.12.12": ("article h1", "S3.12.12"),
    "fan.html?label=S2.7.2": ("article h1", "Fan S2.5.1"),
    "fan.html?label=S3.12.12": ("article h1", "Fan S3.12.12"),
    "browse.html?dimension=3&volume=5..9&sort=width": ("#status", "25 entries match."),
    "browse.html?fan=S2.3.1&sort=volume&order=descending": ("#results td", "S2.10.1"),
    "browse.html?is_fano=yes&dimension=2&n_vertices=6": ("#results td", "S2.7.3"),
    "browse.html?h_star=1,4,1,0&view=thumbnails": ("#results li", "S3.8.3"),
    "browse.html?page=2": ("#results td", "S3.9.4"),
}


def test_each_address_has_its_file(thesis_output):
    addresses = [prefix + name for prefix, names in FILES_BY_PREFIX.items() for name in names.split()]
    assert [address for address in addresses if not (thesis_output / "site" / address).is_file()] == []


def test_each_fan_within_the_page_limit_has_its_page(thesis_output, thesis_entries):
    for label in {entry.fan for entry in thesis_entries}:
        assert f"Fan {label}</h1>" in (thesis_output / "site" / "fans" / f"{label}.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("address", WITH_A_QUERY)
def test_an_address_with_a_query(address, open_page):  # noqa: F811
    place, text = WITH_A_QUERY[address]
    expect(open_page(address).locator(place).filter(visible=True).first).to_have_text(text)


def test_the_addresses_of_the_fano_collection(fano_site):  # noqa: F811
    names = "fano-dim3.html downloads/fano-dim3.parquet downloads/fano-dim3.jsonl.gz manual/tutorial.html"
    assert [name for name in names.split() if not (fano_site / name).is_file()] == []
