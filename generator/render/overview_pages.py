"""The pages that are about the whole catalog."""

from math import ceil
from typing import Any

from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.entry import Entry
from catalog.writing.exports import FORMATS
from generator.parallel.workers import batches
from generator.render import downloads, findings
from generator.render.shards import counts_by_points
from generator.render.target import Target
from generator.render.templates import write_page

ROWS_ON_A_PAGE = 150
GALLERY_SIZE = 8
THESIS_LIMIT = 12


def write_pages(reader: Reader, target: Target) -> None:
    """Write all pages but those of single polytopes. The downloads are written already."""
    coverage, total = reader.coverage, reader.count()
    by_vertices = {d: reader.tally("n_vertices", [Condition("dimension", "=", d)]) for d in coverage}
    by_points = counts_by_points(reader)
    verdicts = findings.verdicts(reader)
    extremes = {d: findings.extremes(reader, d) for d in coverage}
    for entry in {entry for records in extremes.values() for _, entry in records if not target.has_page(entry.label)}:
        target.write(f"extremes/{entry.label}.svg", FORMATS["svg"].content(entry))
    minima_limit = min(THESIS_LIMIT, coverage[2].limit) if 2 in coverage else 0
    pages: dict[str, dict[str, Any]] = {
        "index": {
            "gallery": _gallery(reader, target),
            "by_vertices": by_vertices,
            "vertex_numbers": sorted({k for counts in by_vertices.values() for k in counts}),
            "by_points": by_points,
            "point_numbers": range(
                min(coverage, default=2) + 1, max((c.limit for c in coverage.values()), default=0) + 1
            ),
            "exceptions": [
                (name, next(verdict for verdict in by_dimension.values() if verdict.n_failing))
                for name, by_dimension in verdicts.items()
                if any(verdict.n_failing for verdict in by_dimension.values())
            ],
        },
        "findings": {"verdicts": verdicts, "extremes": extremes},
        "method": {
            "minima": findings.polygon_minima(reader, minima_limit),
            "minima_limit": minima_limit,
            "minimal_fans": reader.minimal_fans(),
        },
        "downloads": {
            "files": downloads.write_checksums(target),
            "lists": {
                d: [(FORMATS[f].title, downloads.list_name(d, f)) for f in downloads.LIST_FORMATS] for d in coverage
            },
        },
        "browse": {},
        "identify": {},
        "entry": {},
        "definitions": {},
        "reliability": {},
    }
    for name, context in pages.items():
        write_page(target, name, coverage=coverage, total=total, FIELDS=reader.fields, **context)
    _write_list(reader, target, "polygons", "List of Smooth Polygons", Condition("dimension", "=", 2))
    _write_list(reader, target, "polytopes", "List of Smooth Polytopes", Condition("dimension", ">", 2))


def _gallery(reader: Reader, target: Target) -> list[Entry]:
    """In each dimension, the most symmetric entry for each of the largest numbers of facets."""
    chosen: list[tuple[int, Entry]] = []
    for d in reader.coverage:
        here = [Condition("dimension", "=", d), *target.paged]
        kinds = [
            [*here, width, Condition("n_facets", "=", n_facets)]
            for width in (Condition("width", ">=", 2), Condition("width", "=", 1))
            for n_facets in reversed(reader.tally("n_facets", [*here, width]))
        ]
        for rank, kind in enumerate(kinds[:GALLERY_SIZE]):
            best = reader.entries(kind, ["-n_automorphisms", "-n_lattice_points"], 1)
            chosen += [(rank + 2 * (d > 3), entry) for entry in best]
    return [entry for _, entry in sorted(chosen, key=lambda pair: (pair[0], -pair[1].dimension))[:GALLERY_SIZE]]


def _write_list(reader: Reader, target: Target, name: str, title: str, dimensions: Condition) -> None:
    """One of the two tables of the thesis's appendix, over as many pages as it needs."""
    count = reader.count([dimensions, *target.paged])
    names = [name, *(f"{name}-{number}" for number in range(2, ceil(count / ROWS_ON_A_PAGE) + 1))]
    parts = batches(reader.entries([dimensions, *target.paged]), ROWS_ON_A_PAGE)
    context = {
        "title": title,
        "names": names,
        "count": count,
        "n_unlisted": reader.count([dimensions]) - count,
    }
    for page in names:
        write_page(target, page, "list", current=page, entries=next(parts, []), **context)
