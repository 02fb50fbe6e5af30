"""How each stage grows with the catalog: `python -m benchmarks.scale`."""

import tempfile
from pathlib import Path

from benchmarks.measuring import disk_megabytes, header, measure, row
from catalog import open_catalog

LIMITS = (32, 50, 64)


def measure_limit(limit: int, folder: Path) -> None:
    """Print a row for each stage. The database's time includes the search."""
    search = measure("polytope-catalog", "count", "--dim", 3, "--limit", limit)
    database = measure("generate-catalog", "--limit", limit, "--no-site", "--output", folder)
    site = measure("polytope-catalog", "render", "--catalog", folder / "catalog.sqlite")
    with open_catalog(folder / "catalog.sqlite") as catalog:
        entries = len(catalog)
    stages = (
        ("search", search, f"{1e6 * search.seconds / (search.nodes or 1):.2f} µs a node", ""),
        (
            "database",
            database,
            f"{1e3 * database.seconds / entries:.2f} ms an entry",
            f"{(folder / 'catalog.sqlite').stat().st_size / 1e6:.0f} MB",
        ),
        ("site", site, "", f"{disk_megabytes(folder / 'site'):.0f} MB"),
    )
    for stage, result, rate, size in stages:
        row(limit, f"{entries:,}", stage, f"{result.seconds:.1f} s", rate, f"{result.megabytes:.0f} MB", size)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        measure("generate-catalog", "--dim", 2, "--limit", 25, "--no-site", "--output", temporary)  # Compile first.
    header("Limit", "Entries", "Stage", "Time", "Rate", "Memory", "Disk")
    for each in LIMITS:
        with tempfile.TemporaryDirectory() as temporary:
            measure_limit(each, Path(temporary))
