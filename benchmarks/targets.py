"""The targets of small jobs, in seconds: `python -m benchmarks.targets`. It exits with 1 if one is missed."""

import json
import os
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import Measurement, header, judged, measure, row, verdicts


def report(job: str, result: Measurement, seconds: float | None = None, megabytes: float | None = None) -> None:
    """Print a measurement beside its targets."""
    limits = ((seconds, result.seconds, "s"), (megabytes, result.megabytes, "MB"))
    target = ", ".join(judged(f"{most:,g} {unit}", value <= most) for most, value, unit in limits if most)
    row(
        job,
        f"{result.seconds:.2f} s",
        f"{result.megabytes:.0f} MB",
        f"{result.nodes:,}" if result.nodes else "",
        target,
    )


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
    measure("generate-catalog", "--limit", 25, "--no-site", "--output", folder / "25")  # Compile first.
    for dimension, limit, seconds in ((3, 50, 3), (3, 64, 10), (4, 50, 10), (8, 32, 60)):
        result = measure("polytope-catalog", "count", "--dim", dimension, "--limit", limit)
        report(f"count, dimension {dimension}, limit {limit}", result, seconds)


def catalogs(folder: Path) -> None:
    """Generating and querying."""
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


def refusals(folder: Path) -> None:
    """Input of about 50 MB that is past a limit."""
    points = [(k, k * k % 1009) for k in range(3_000_000)]
    for kind, text in {
        "rows": "".join(f"{x} {y}\n" for x, y in points),
        "JSON": json.dumps(points),
        "Sage code": f"P = Polyhedron(vertices={points})",
        "inequalities": "".join(f"{x}x + y <= {y}\n" for x, y in points[:2_500_000]),
        "one number": f"0 0\n1 0\n0 {'9' * 50_000_000}",
        "long numbers": "".join(f"{k}{'7' * 9000} {k}{'3' * 9000}\n" for k in range(1, 2700)),
    }.items():
        (folder / "large.txt").write_text(text)
        report(
            f"refusing too much input: {kind}",
            measure("polytope-catalog", "identify", "large.txt", cwd=folder, status=2),
            1,
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        header("Job", "Time", "Memory", "Search nodes", "Target")
        for part in (searches, catalogs, refusals):
            part(Path(temporary))
    sys.exit(not all(verdicts))
