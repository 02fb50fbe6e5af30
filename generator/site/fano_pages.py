"""The pages of the Fano collection: its overview, and a table for each dimension."""

from functools import partial
from typing import Any

from more_itertools import chunked

from catalog.labels import Label
from catalog.limits import MAX_CERTIFIED_FANO_DIMENSION
from catalog.runtime.progress import Reporter
from catalog.runtime.workers import Workers
from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from generator.site.data.fano import Twin, twins
from generator.site.target import Target
from generator.site.templates import write_page

ROWS_ON_A_PAGE = 500
MOST_ROWS = 10_000
"""A dimension with more has only its first page. The others would take more room than their data for Browse."""
_COLUMNS = (
    *("label", "picard_rank", "anticanonical_degree", "n_lattice_points", "n_vertices", "n_demazure_roots"),
    *("is_kaehler_einstein", "tangent_stability", "variety"),
)


def find_twins(reader: FileReader, target: Target, workers: Workers, reporter: Reporter) -> dict[str, Twin]:
    """The labels in the first collection of each Fano entry that has few enough vertices to have any."""
    found: dict[str, Twin] = {}
    for d in (d for d in reader.fano_counts if d in reader.coverage):
        few = [Condition("dimension", "=", d), Condition("n_vertices", "<=", reader.coverage[d].limit)]
        numbers = [number for (number,) in reader.fano.stored(["position"], few)]
        with reporter.task(f"Linking the two collections in dimension {d}", len(numbers)) as task:
            for part in workers.map(partial(twins, target, d), list(chunked(numbers, 200))):
                found |= part
                task.advance(len(part))
    return found


def overview(reader: FileReader) -> dict[int, dict[str, Any]]:
    """For each dimension, the figures of the overview."""
    rows = {}
    for d, count in reader.fano_counts.items():
        here = [Condition("dimension", "=", d)]
        labels = list(reader.fano.labels(here))
        rows[d] = {
            "count": count,
            "first": labels[0],
            "last": labels[-1],
            "by_rank": reader.fano.tally("picard_rank", here),
            "n_einstein": reader.fano.count([*here, Condition("is_kaehler_einstein", "=", True)]),
            "n_symmetric": reader.fano.count([*here, Condition("is_symmetric", "=", True)]),
            "n_certified": None
            if d > MAX_CERTIFIED_FANO_DIMENSION
            else reader.fano.count([*here, Condition("has_quadratic_triangulation", "=", True)]),
        }
    return rows


def write_tables(reader: FileReader, target: Target, known: dict[str, Twin]) -> None:
    """Write the table of each dimension, over as many pages as it needs."""
    for d, count in reader.fano_counts.items():
        n_shown = count if count <= MOST_ROWS else ROWS_ON_A_PAGE
        parts = list(
            chunked(reader.fano.values(_COLUMNS, [Condition("dimension", "=", d)], first=n_shown), ROWS_ON_A_PAGE)
        )
        pages = {
            f"fano-dim{d}{f'-{k}' if k > 1 else ''}": f"{Label.parse(part[0]['label']).position}"
            for k, part in enumerate(parts, 1)
        }
        for name, rows in zip(pages, parts):
            variables = {
                "dimension": d,
                "count": count,
                "n_shown": n_shown,
                "pages": pages,
                "current": name,
                "rows": rows,
            }
            write_page(target, name, "fano-table", twins=known, fano_counts=reader.fano_counts, **variables)
