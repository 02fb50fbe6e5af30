"""The Fano sevenfolds: `python -m benchmarks.sevenfolds FOLDER`. It also checks the figures of docs/results.md.

It makes the catalogs `six` and `seven` in the folder, unless they are there. Each takes 20 to 25 minutes.
"""

import shutil
import sys
from functools import partial
from pathlib import Path

from benchmarks.measuring import header, measure, medians, report, row, temporary_folder
from benchmarks.questions import BARE_DUCKDB
from catalog import open_catalog
from catalog.storage.file_reader import FileReader
from catalog.storage.manifest import TABLES
from generator.site import series
from generator.site.data.ranks import Ranks

QUESTIONS = (
    ("stats", "--by", "picard_rank,fano_index"),
    ("list", "--where", "is_kaehler_einstein and not is_symmetric"),
    ("stats", "--by", "dimension", "--where", "mabuchi_constant < 1"),
    ("list", "--sort", "-mabuchi_constant", "--first", "3"),
    ("conjecture", "is_idp"),
)
COUNTS = {
    "dimension >= 6": (7_622, 72_256),
    "is_kaehler_einstein": (51, 100),
    "is_symmetric": (51, 99),
    "anticanonical_degree == 14070330": (0, 1),
    "anticanonical_degree > 14070330": (0, 0),
    "is_kaehler_einstein and not futaki_ono_vanishes": (0, 1),
    "is_kaehler_einstein and not is_symmetric and not futaki_ono_vanishes and label == R7.67685": (0, 1),
    "label == R7.67685 and picard_rank == 5 and anticanonical_degree == 675456": (0, 1),
    "least_ch2 > 0": (1, 1),
    "least_ch2 >= 0": (323, 1_308),
    "mabuchi_constant < 1": (667, 2_547),
    "mabuchi_constant == 1": (1, 1),
    "picard_rank * (pseudo_index - 1) > dimension": (0, 0),
    "not (is_magic_positive and is_ehrhart_positive and is_real_rooted and is_log_concave and is_unimodal)": (0, 0),
    "volume <= 500000 and n_lattice_points <= 5000": (7_622, 1_961),
}
"""How many sixfolds and sevenfolds pass each condition."""
toolkit = partial(measure, "polytope-catalog")


def adding(six: Path, seven: Path) -> None:
    """Adding dimension 7 to a catalog, beside the search alone."""
    measure("generate-catalog", "--fano", 6, "--no-site", "--output", six)
    with temporary_folder() as folder:  # Compile the kernels.
        measure("generate-catalog", "--fano", 5, "--no-site", "--output", folder)
    shutil.copytree(six, seven)
    header("Command", "Time", "Memory", "Its time over that of the count")
    report("`count --collection fano --dim 7`", counting := toolkit("count", "--collection", "fano", "--dim", 7))
    added = measure("generate-catalog", "--fano", 7, "--no-site", "--output", seven)
    report("`generate-catalog --fano 7 --no-site` on a catalog with `--fano 6`", added, counting)


def write_tables(file: Path, folder: Path) -> None:
    """The tables and the compact lists of a catalog, with no site around them."""
    folder.mkdir()
    with FileReader(file) as reader:
        counts = Ranks.of(reader).counts
        for job in series.jobs(reader, counts, folder):
            job()
        series.write_manifest(TABLES, reader, counts, folder)


def asking(file: Path, tables: Path) -> None:
    """Questions about the whole Fano collection."""
    header("With `--collection fano`", "On the file", "On the tables")
    for words in QUESTIONS:
        asked = partial(toolkit, *words, "--collection", "fano", "--catalog")
        row(
            f"`{' '.join(words)}`",
            *(f"{x.seconds:.2f} s" for x in medians(partial(asked, file), partial(asked, tables))),
        )
    header("On the tables", "Time", "Memory", "Our time over DuckDB's")
    query = f"SELECT picard_rank, fano_index, count(*) FROM '{tables}/fano-dim*.parquet' GROUP BY ALL ORDER BY ALL"
    ours = partial(toolkit, *QUESTIONS[0], "--collection", "fano", "--catalog", tables)
    report(
        f"`{' '.join(QUESTIONS[0])}`", *medians(ours, partial(measure, "python", "-c", BARE_DUCKDB, query), times=11)
    )


def wrong_counts(place: Path) -> list[str]:
    """A line for each of the `COUNTS` that a catalog does not give."""
    with open_catalog(place) as catalog:
        found = {where: tuple(catalog.fano.count(where, dimension=d) for d in (6, 7)) for where in COUNTS}
    return [f"{where}: {found[where]}, not {counts}" for where, counts in COUNTS.items() if found[where] != counts]


if __name__ == "__main__":
    six, seven, tables = (Path(sys.argv[1]).absolute() / name for name in ("six", "seven", "tables"))
    if not seven.exists():
        adding(six, seven)
    if not tables.exists():
        write_tables(seven / "catalog.sqlite", tables)
    asking(seven / "catalog.sqlite", tables)
    sys.exit("\n".join(wrong_counts(seven / "catalog.sqlite") + wrong_counts(tables)) or 0)
