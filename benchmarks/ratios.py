"""Speed as a ratio to release 1, both timed in this run: `python -m benchmarks.ratios [--large FOLDER]`.

With `--large` it also writes the limit-100 catalog into a new folder, and queries it. It exits with 1 if a target is
missed.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.measuring import Measurement, header, judged, measure, row, verdicts
from catalog import open_catalog

RELEASE_1 = "145ac368eef5ee3fa694962e0d9d17d2afe25b44"
CHECKOUT = Path(__file__).resolve().parents[1]


def install_release_1(folder: Path) -> Path:
    """Install it with the same locked dependencies, and return the folder of its commands."""
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    source = f"git+{CHECKOUT.as_uri()}@{RELEASE_1}"
    command = ["install", "--quiet", "--constraint", str(CHECKOUT / "requirements.lock"), source]
    subprocess.run([folder / "bin" / "pip", *command], check=True, capture_output=True)
    return folder / "bin"


def compare(job: str, old: Measurement, new: Measurement, most: float, megabytes: float | None = None) -> None:
    """Print a row. The time may be `most` times the old one."""
    ratio = new.seconds / old.seconds
    target = judged(f"{most:.2g}", ratio <= most)
    target += f", {judged(f'{megabytes:,} MB', new.megabytes <= megabytes)}" if megabytes else ""
    row(job, f"{old.seconds:.1f} s", f"{new.seconds:.1f} s", f"{new.megabytes:,.0f} MB", f"{ratio:.2f}", target)


def queries(path: Path, scratch: Path) -> None:
    """Each must answer within a second."""
    with open_catalog(path) as catalog:
        entry = catalog.get("S3.100.200000")
    (scratch / "one.txt").write_text(str(entry.vertices))
    header("On the limit-100 catalog", "Time", "Target")
    for arguments in (
        ["show", entry.label],
        ["show", entry.label, "--fan"],
        ["identify", str(scratch / "one.txt")],
        ["triangulate", entry.label],
        ["list", "--dim", "3", "--points", "100", "--first", "1000"],
        ["list", "--dim", "3", "--points", "100", "--vertices", "8", "--volume", "200"],
        ["list", "--dim", "3", "--fan", entry.fan],
        ["list", "--no-idp"],
        ["list", "--no-ehrhart-positive", "--first", "1000"],
    ):
        result = measure("polytope-catalog", *arguments, "--catalog", path)
        shown = " ".join(arguments).replace(f"{scratch}/", "")
        row(f"`{shown}`", f"{result.seconds:.2f} s", judged("1 s", result.seconds <= 1))


@click.command()
@click.option("--large", type=click.Path(path_type=Path), help="A new folder for the limit-100 catalog, which is kept.")
def main(large: Path | None) -> None:
    """Time release 1 and this checkout."""
    if large and large.exists():
        raise click.UsageError(f"{large} exists already")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        old = install_release_1(folder / "release-1")
        os.environ["SMOOTH_CATALOG_CACHE"] = str(folder / "cache")
        header("Job", "Release 1", "Now", "Memory now", "Ratio", "Target")
        first = ("--dim", 2, "--limit", 25, "--jobs", 1)
        compare(
            "first compilation, all kernels, one after another",
            measure(old / "polytope-catalog", "count", *first),
            measure("generate-catalog", *first, "--no-site", "--output", folder / "first"),
            3,
        )
        for dimension, limit in ((3, 84), (4, 62)):
            count = ("count", "--dim", dimension, "--limit", limit)
            before, now = measure(old / "polytope-catalog", *count), measure("polytope-catalog", *count)
            if before.output != now.output:
                raise click.ClickException(f"release 1 has other counts in dimension {dimension}")
            compare(f"`{' '.join(map(str, count))}`", before, now, 1 / 3)
        job = ("--limit", 60, "--no-site", "--output")
        compare(
            "`generate-catalog --limit 60 --no-site`",
            measure(old / "generate-catalog", *job, folder / "old"),
            measure("generate-catalog", *job, folder / "new"),
            0.2,
        )
        if large:
            compare(
                "`generate-catalog --limit 100 --no-site`, against `count --dim 3 --limit 100`",
                measure(old / "polytope-catalog", "count", "--dim", 3, "--limit", 100),
                measure("generate-catalog", "--limit", 100, "--no-site", "--output", large),
                5,
                2000,
            )
            queries(large / "catalog.sqlite", folder)
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
