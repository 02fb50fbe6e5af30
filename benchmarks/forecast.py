"""What a catalog would cost, from a fair sample of its work: `python -m benchmarks.forecast LIMIT`.

All polygons are found. Of the search in dimension 3, one part of the bases in PARTS is run, on one core.
"""

import sys
import time

from benchmarks.measuring import header, row
from catalog.database.workspace import N_BUCKETS, open_workspace
from generator.growth.engine import source_fingerprint
from generator.growth.unit import Unit, search_unit
from generator.pipeline.rows import describe_batch
from generator.pipeline.search import plan, run_steps
from generator.progress import Reporter
from generator.workers import Workers

PARTS = 16
ROWS_SAMPLED = 1500


def cost_of_rows(found: list[bytes], dimension: int) -> tuple[float, float]:
    """The seconds on one core, and the bytes of text, for each of the rows of some records."""
    sample = found[:: max(1, len(found) // ROWS_SAMPLED)]
    start = time.process_time()
    rows = describe_batch(sample, dimension)
    size = sum(len(str(value)) for each in rows for value in each.polytope.values())
    return (time.process_time() - start) / len(sample), size / len(sample)


if __name__ == "__main__":
    limit = int(sys.argv[1])
    with open_workspace() as workspace, Workers() as workers:
        start = time.perf_counter()
        run_steps(plan([2], limit, "growth"), workspace, workers, Reporter(quiet=True))
        polygon_seconds = (time.perf_counter() - start) * workers.jobs
        n_polygons, polygons = sum(workspace.counts(2, limit).values()), workspace.sample(2, limit, 0, 256)
        start, found = time.process_time(), list[bytes]()
        for part in range(N_BUCKETS // PARTS):
            bases = b"".join(workspace.sample(2, limit - 1, part, N_BUCKETS))
            found += search_unit(Unit(part, 3, limit, bases, 0, 1, True, True, source_fingerprint())).records
        seconds = time.process_time() - start
    header("Dimension", "Entries", "Search, core-hours", "Invariants, core-hours", "Text of the rows")
    for dimension, count, search, sample in (
        (2, n_polygons, polygon_seconds, polygons),
        (3, PARTS * len(found), PARTS * seconds, found),
    ):
        each_seconds, each_bytes = cost_of_rows(sample, dimension)
        row(
            dimension,
            f"{count:,}",
            f"{search / 3600:.2f}",
            f"{count * each_seconds / 3600:.1f}",
            f"{count * each_bytes / 1e9:.1f} GB",
        )
