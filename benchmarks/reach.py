"""The largest searches, and their counts by lattice points: `python -m benchmarks.reach`."""

import json

from benchmarks.measuring import header, measure, row

SEARCHES = {2: 100, 3: 100, 4: 81, 5: 48, 6: 48, 7: 48, 8: 48}

if __name__ == "__main__":
    measure("polytope-catalog", "count", "--dim", 2, "--limit", 25)  # Compile first.
    header("Dimension", "Limit", "Polytopes", "Time", "Memory", "Search nodes")
    counts = {}
    for dimension, limit in SEARCHES.items():
        result = measure("polytope-catalog", "count", "--dim", dimension, "--limit", limit, "--json")
        counts[dimension] = json.loads(result.output)["counts"]
        total = sum(counts[dimension].values())
        row(
            dimension,
            limit,
            f"{total:,}",
            f"{result.seconds:.1f} s",
            f"{result.megabytes:.0f} MB",
            f"{result.nodes:,}",
        )
    header("Points", *(f"d = {dimension}" for dimension in SEARCHES))
    for n in map(str, range(3, max(SEARCHES.values()) + 1)):
        row(n, *(f"{counts[d][n]:,}" if n in counts[d] else "" for d in SEARCHES))
