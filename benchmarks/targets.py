"""Every speed and memory target: `python -m benchmarks.targets`. It exits with 1 if one is missed."""

import json
import os
import shutil
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.measuring import Measurement, disk_megabytes, header, measure, row

FILTER_TIME = """async ([name, value]) => {
    const control = document.querySelector(`#filters [name=${name}]`);
    const start = performance.now();
    control.value = value;
    control.dispatchEvent(new Event("input", { bubbles: true }));
    while (!/match/.test(document.getElementById("status").textContent)) await new Promise((go) => setTimeout(go));
    await new Promise((go) => requestAnimationFrame(() => setTimeout(go)));
    return performance.now() - start;
}"""
verdicts: list[bool] = []


def report(job: str, result: Measurement, seconds: float | None = None, megabytes: float | None = None) -> None:
    """Print a measurement beside its targets."""
    verdicts.append(
        result.seconds <= (seconds or result.seconds) and result.megabytes <= (megabytes or result.megabytes)
    )
    target = ", ".join(f"{value:,g} {unit}" for value, unit in ((seconds, "s"), (megabytes, "MB")) if value)
    nodes = f"{result.nodes:,}" if result.nodes else ""
    row(
        job,
        f"{result.seconds:.2f} s",
        f"{result.megabytes:.0f} MB",
        nodes,
        target + ("" if verdicts[-1] else " MISSED"),
    )


def report_size(what: str, value: float, target: float, unit: str) -> None:
    """Print any other figure beside its target."""
    verdicts.append(value <= target)
    row(what, f"{value:.3g} {unit}", f"{target:g} {unit}" + ("" if verdicts[-1] else " MISSED"))


def searches(folder: Path) -> None:
    """The main job and the counts, starting with no cache of any kind."""
    os.environ |= {"SMOOTH_CATALOG_CACHE": str(folder / "cache"), "MPLCONFIGDIR": str(folder / "fonts")}
    report(
        "`generate-catalog --limit 12`, first run",
        measure("generate-catalog", "--output", folder / "12"),
        20,
        500,
    )
    for method in ("blowup", "growth"):
        result = measure("polytope-catalog", "count", "--dim", 3, "--limit", 12, "--method", method)
        report(f"count, dimension 3, limit 12, {method}", result)
    report("first compilation", measure("generate-catalog", "--limit", 25, "--no-site", "--output", folder / "25"), 60)
    for dimension, limit, seconds in ((3, 50, 3), (3, 64, 10), (4, 50, 10), (8, 32, 60)):
        result = measure("polytope-catalog", "count", "--dim", dimension, "--limit", limit)
        report(f"count, dimension {dimension}, limit {limit}", result, seconds)


def catalogs(folder: Path) -> None:
    """Generating, querying and rendering."""
    for limit, seconds in ((50, 30), (64, 360)):
        result = measure("generate-catalog", "--limit", limit, "--no-site", "--output", folder / str(limit))
        report(f"`generate-catalog --limit {limit} --no-site`", result, seconds, 1000)
    catalog = ("--catalog", folder / "50" / "catalog.sqlite")
    report("`show`", measure("polytope-catalog", "show", "S3.50.1000", *catalog), 0.5)
    (folder / "one.txt").write_text("(0,0,0),(4,0,0),(0,4,0),(0,0,4)")
    report("`identify`, one polytope", measure("polytope-catalog", "identify", folder / "one.txt", *catalog), 0.5)
    if "SMOOTH_REFERENCE_DIR" in os.environ:
        huang = Path(os.environ["SMOOTH_REFERENCE_DIR"]) / "huang-dim3.txt"
        result = measure("polytope-catalog", "identify", huang, "--json", *catalog)
        report(
            f"`identify`, Huang's {sum(bool(json.loads(x)['label']) for x in result.output.splitlines()):,}",
            result,
            30,
        )
    report("`render`, limit 50", measure("polytope-catalog", "render", *catalog), 180)


def site_figures(site: Path) -> None:
    """The size of a site, and the slowest of some filters and sorts over all of it."""
    report_size("on disk", disk_megabytes(site), 300, "MB")
    report_size("largest page", max(page.stat().st_size for page in site.rglob("*.html")) / 1e6, 1, "MB")
    queries = [
        ("volume", "20.."),
        ("sort", "volume"),
        ("sort", "h_star"),
        ("sort", "ehrhart"),
        ("sort", "fan"),
        ("is_fano", "no"),
        ("variety", "Bl"),
        ("view", "thumbnails"),
    ]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto((site / "browse.html").as_uri(), wait_until="networkidle")
        page.wait_for_selector("#results table")
        page.wait_for_timeout(3000)  # The theme builds its search index meanwhile.
        report_size("slowest filter", max(page.evaluate(FILTER_TIME, query) for query in queries), 200, "ms")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        header("Job", "Time", "Memory", "Search nodes", "Target")
        searches(Path(temporary))
        catalogs(Path(temporary))
        header("The limit-50 site", "Measured", "Target")
        site_figures(Path(temporary) / "50" / "site")
    sys.exit(not all(verdicts))
