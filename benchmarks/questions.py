"""Questions on dimensions 2 and 3 to 100 points, against release 2: `python -m benchmarks.questions FOLDER`.

FOLDER has the edition that `benchmarks.site` made there. Release 2's catalog is made beside it, and kept.
It exits with 1 on a miss.
"""

import sys
from pathlib import Path

from benchmarks.measuring import Measurement, header, judged, measure, row, verdicts
from benchmarks.releases import compare, in_turns, installed

SCANS = (
    "list --dim 3 --sort -n_facets --first 3",
    "list --dim 2..3 --no-cayley --sort -anticanonical_degree,volume --first 3",
    "list --dim 2..3 --where h_star[2]=200 --automorphisms 6..",
)
NEW_QUESTIONS = (("stats", "--by", "width,n_facets"), ("conjecture", "volume < 3*n_lattice_points"))
RANGE = ("--dim", "2..3")
LOOP = "import sys, catalog; print(sum(entry.volume > 0 for entry in catalog.open_catalog(sys.argv[1])))"
MEGABYTES = 1000


def main(kept: Path, folder: Path, programs: list[Path]) -> None:
    """Print the table."""
    file, site = kept / "release-2" / "catalog.sqlite", kept / "output" / "site"
    if not site.exists():
        sys.exit(f"There is no {site}; run benchmarks.site on this folder first.")
    if not file.exists():
        measure(programs[0] / "generate-catalog", "--limit", 100, "--no-site", "--output", file.parent)

    def ask(commands: Path, *words: object, ours: Path = site) -> Measurement:
        return measure(commands / "polytope-catalog", *words, "--catalog", file if commands == programs[0] else ours)

    header("Question", "Release 2", "Now", "Memory now", "Ratio", "Target")
    lists = []
    for scan in SCANS:
        old, new = in_turns(lambda commands, scan=scan: ask(commands, *scan.split()), programs)  # type: ignore[misc]
        if old.output != new.output:
            raise ValueError(f"the answers to {scan} differ")
        compare(f"`{scan}`", old, new, 1 / 8, MEGABYTES)
        lists.append(new)
    for words in NEW_QUESTIONS:
        new = sorted(ask(programs[1], *words, *RANGE) for _ in range(3))[1]
        compare(f"`{' '.join(words)}`, against our slowest list", max(lists), new, 1, MEGABYTES)
    (claims := folder / "claims.py").write_text("def is_solid(entry):\n    return entry.volume > 0\n")
    new = ask(programs[1], "conjecture", "--function", f"{claims}:is_solid", "--jobs", 2, *RANGE)
    compare(
        "`conjecture --function`, against a loop",
        measure(programs[0] / "python", "-c", LOOP, file, cwd=folder),
        new,
        1 / 5,
        MEGABYTES,
    )
    small = in_turns(lambda commands: ask(commands, "show", "S3.8.3", ours=file), programs, 21)
    compare("`show S3.8.3`, on the SQLite file", *small, 1.1)
    size = sum(path.stat().st_size for path in site.glob("downloads/*-dim[23][-.]*parquet")) / 1e6
    row("The tables", "", f"{size:.0f} MB", "", "", judged("200 MB", size <= 200))


if __name__ == "__main__":
    with installed() as made:
        main(Path(sys.argv[1]).absolute(), *made)
    sys.exit(not all(verdicts))
