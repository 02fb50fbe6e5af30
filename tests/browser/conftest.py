import shutil
import threading
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from catalog import open_catalog
from generator.site.server import open_server
from tests.helpers import generate, program

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="session")
def site(thesis_catalog, tmp_path_factory):
    """Dimensions 2 to 4 up to 12 points, with pages up to 9, so that both kinds of view occur."""
    output = tmp_path_factory.mktemp("browser") / "sub path"
    output.mkdir()
    shutil.copy(thesis_catalog, output)
    generate(output, "--dim", 4, "--page-limit", 9)
    return output / "site"


@pytest.fixture(scope="session")
def fano_site(fano_catalog, tmp_path_factory):
    """The thesis's range with pages up to 6 points, and the Fano collection."""
    output = tmp_path_factory.mktemp("fano-site")
    shutil.copy(fano_catalog, output)
    generate(output, "--page-limit", 6, "--source-url", "https://example.org/code")
    return output / "site"


@pytest.fixture(scope="module")
def fano(site):
    with open_catalog(site.parent / "catalog.sqlite") as catalog:
        yield catalog.fano


@contextmanager
def served(folder):
    with open_server(folder, "127.0.0.1", 0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_address[1]}/"
        server.shutdown()


@pytest.fixture(scope="session", params=["file", "sub-path"])
def root(request, site):
    if request.param == "file":
        yield site.as_uri() + "/"
        return
    with served(site.parent.parent) as address:
        yield address + "sub%20path/site/"


@pytest.fixture(scope="module")
def browser():
    chromium = program("chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=QUIET)


@pytest.fixture
def open_page(browser, root):
    """Opens a page of the site. A console error, a missing file or an outside request fails the test."""
    problems, contexts = [], []

    def refuse(route):
        problems.append(f"outside request: {route.request.url}")
        route.abort()

    def opened(address, **options):
        contexts.append(browser.new_context(**options))
        contexts[-1].route(lambda url: not url.startswith((root, "blob:", "data:")), refuse)
        page = contexts[-1].new_page()
        page.on("console", lambda message: message.type == "error" and problems.append(message.text))
        page.on("pageerror", lambda error: problems.append(str(error)))
        page.goto(root + address)
        return page

    yield opened
    for context in contexts:
        context.close()
    assert problems == []
