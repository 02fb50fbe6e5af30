"""The edition's site: `python -m benchmarks.site FOLDER`.

It makes the edition in a new folder, which is kept. Given a folder with `output/site`, it measures only that.
"""

import random
import re
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

import click
import psutil
from playwright.sync_api import Browser, Page, sync_playwright

from benchmarks.measuring import header, measure, row
from catalog import open_catalog
from generator.site.server import open_server

EDITION = re.findall(r"EDITION := (.*)", (Path(__file__).parents[1] / "Makefile").read_text())[0].split()
ADDRESSES = (
    "--site-url",
    "https://polytopes.example.org/smooth-polytope-catalog",
    "--source-url",
    "https://example.org/code",
)
"""The workflow gives these too, and they make each page longer."""
N_ENTRIES = 40
QUERIES = (
    "volume=200..300&width=3",
    "n_vertices=12..&is_weak_fano=no",
    "anticanonical_degree=..0&variety=Bl",
    "h_star=1,96,97,0&sort=fan",
    "nef_value=1..&sort=volume&order=descending",
)
# The longest time for which the page could not answer its reader
WATCH = """window.longestTask = 0;
new PerformanceObserver((list) => list.getEntries().forEach((task) => {
    window.longestTask = Math.max(window.longestTask, task.duration);
})).observe({ type: "longtask" });"""


def generate(folder: Path) -> None:
    """Time the catalog and the render, which begins when its first file appears."""
    folder.mkdir(parents=True)
    measure("generate-catalog", "--dim", 2, "--limit", 25, "--no-site", "--output", folder / "compiling")
    shutil.rmtree(folder / "compiling")
    stage = folder / "output" / ".catalog-work" / "stage" / "site-source"
    result = measure("generate-catalog", *EDITION, *ADDRESSES, cwd=folder, turning_point=stage.exists)
    assert result.before is not None and result.after is not None
    (catalog_seconds, catalog_megabytes), (seconds, megabytes) = result.before, result.after
    row("the catalog", f"{catalog_seconds:.0f} s, {catalog_megabytes:,.0f} MB")
    row("render", f"{seconds:.0f} s, {megabytes:,.0f} MB")


@contextmanager
def visit(browser: Browser, site: Path, address: str) -> Iterator[tuple[Page, list[int]]]:
    """A page with nothing cached, and the sizes of the files that it loads beyond the theme's."""
    sizes: list[int] = []

    def note(url: str) -> None:
        path = urlsplit(url).path.lstrip("/")
        is_theme = path.startswith(("assets/javascripts", "assets/stylesheets", "search/"))
        sizes.extend([(site / path).stat().st_size] if url.startswith("http") and not is_theme else [])

    with browser.new_context() as context:
        page = context.new_page()
        page.add_init_script(WATCH)
        page.on("request", lambda request: note(request.url))
        page.goto(address, wait_until="commit")
        yield page, sizes


def entries(browser: Browser, site: Path, root: str) -> None:
    """A random sample, and the entries with the most facets and the longest edges, which have the most relatives."""
    with open_catalog(site.parent / "catalog.sqlite") as catalog:
        groups = ((d, n) for d, limit in catalog.limits.items() for n in range(33, limit + 1))
        counts = {(d, n): catalog.count(dimension=d, n_lattice_points=n) for d, n in groups}
        rng = random.Random(0)
        labels = [
            f"S{d}.{n}.{rng.randint(1, counts[d, n])}"
            for d, n in rng.choices([*counts], [*counts.values()], k=N_ENTRIES)
        ]
        for d, sort in ((d, sort) for d in catalog.limits for sort in ("-n_facets", "-shortest_edge")):
            labels.append(next(catalog.filter(dimension=d, n_lattice_points=catalog.limits[d], sort=sort)).label)
    for kind, sign in (("entry", "#viewer svg"), ("fan", ".entry")):
        figures = []
        for label in labels:
            start = time.perf_counter()
            with visit(browser, site, f"{root}{kind}.html?label={label}") as (page, sizes):
                page.wait_for_selector(sign, timeout=120_000)
                figures.append((sum(sizes) / 1e6, time.perf_counter() - start))
        megabytes, seconds = (sorted(column) for column in zip(*figures))
        middle = len(labels) // 2
        row(
            f"one {kind}, beyond the theme: median and most of {len(labels)}",
            f"{megabytes[middle]:.2f} and {megabytes[-1]:.2f} MB; {seconds[middle]:.1f} and {seconds[-1]:.1f} s",
        )


def tab_megabytes() -> float:
    """The resident memory of the largest process that renders a page."""
    sizes = [0]
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            sizes += [process.memory_info().rss] if "--type=renderer" in " ".join(process.cmdline()) else []
    return max(sizes) / 1e6


def filters(browser: Browser, site: Path, root: str) -> None:
    """Each query runs over all entries, and ends when its first page of results is shown."""
    for query in QUERIES:
        start, memory = time.perf_counter(), 0.0
        with visit(browser, site, f"{root}browse.html?{query}") as (page, sizes):
            while not page.evaluate("/match/.test(document.getElementById('status')?.textContent)"):
                memory = max(memory, tab_megabytes())
                page.wait_for_timeout(50)
            seconds, loaded, memory = time.perf_counter() - start, sum(sizes) / 1e6, max(memory, tab_megabytes())
            pause, count = page.evaluate("longestTask"), page.inner_text("#status").split()[0]
        row(
            f"`{query}`: {count} entries",
            f"{loaded:.1f} MB loaded; {memory:.0f} MB of memory; {seconds:.1f} s, busy for at most {pause:.0f} ms",
        )


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
def main(folder: Path) -> None:
    """Make the site in FOLDER unless it is there, and measure it."""
    header("The edition", "Measured")
    site = folder.absolute() / "output" / "site"
    if not site.exists():
        generate(folder.absolute())
    sizes = [path.stat().st_size / 1e6 for path in site.rglob("*") if path.is_file()]
    row(f"the site, {len(sizes):,} files", f"{sum(sizes):.0f} MB")
    row("its largest file", f"{max(sizes):.0f} MB")
    for title, pattern in (("its tables", "*.parquet"), ("its compact lists", "list-*")):
        row(title, f"{sum(path.stat().st_size for path in (site / 'downloads').glob(pattern)) / 1e6:.0f} MB")
    with open_server(site, "127.0.0.1", 0) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for part in (entries, filters):
            part(browser, site, f"http://127.0.0.1:{server.server_address[1]}/")
        server.shutdown()


if __name__ == "__main__":
    main()
