"""The pages that are about the whole catalog."""

from typing import Any

from catalog.fields.record import Record
from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from catalog.writing.exports import FORMATS
from generator.site import downloads, fano_pages, findings, list_pages, manual
from generator.site.data.ranks import Ranks
from generator.site.data.statistics import Statistics
from generator.site.target import Target
from generator.site.templates import write_page

GALLERY_SIZE = 8


def write_pages(reader: FileReader, target: Target, ranks: Ranks, statistics: Statistics, plots: list[str]) -> None:
    """Write all pages but those of single polytopes and fans. The downloads are written already."""
    coverage = reader.coverage
    by_vertices = {d: statistics.tally("n_vertices", d) for d in coverage}
    properties, fans = findings.properties(reader, statistics), findings.fan_counts(reader, statistics)
    examples = {d: findings.examples(reader, statistics, properties, d) for d in coverage}
    threefolds = findings.fano_threefolds(reader, statistics)
    pictured = {entry for found in examples.values() for entry, _ in found} | {row["entry"] for row in threefolds}
    for entry in (entry for entry in pictured if not target.has_page(entry.label)):
        target.write(f"extremes/{entry.label}.svg", FORMATS["svg"].content(entry))
    fano = fano_pages.overview(reader)
    minima_limit = min(list_pages.THESIS_LIMIT, coverage[2].limit) if 2 in coverage else 0
    pages: dict[str, dict[str, Any]] = {
        "index": {
            "gallery": _gallery(reader, target),
            "by_vertices": by_vertices,
            "vertex_numbers": sorted({k for counts in by_vertices.values() for k in counts}),
            "by_points": ranks.counts,
            "point_numbers": range(
                min(coverage, default=2) + 1, max((c.limit for c in coverage.values()), default=0) + 1
            ),
            "properties": properties,
            "exceptions": [
                (name, failing[0].first, sum(side.size for side in failing))
                for name in findings.QUESTIONS
                if (failing := [side for side in properties[name].failing.values() if side.size])
            ],
            "fans": fans,
            "plots": plots,
        },
        "findings": {
            "properties": properties,
            "fans": fans,
            "plots": plots,
            "examples": examples,
            "smallest": manual.with_links(manual.section("results.md", "The smallest counterexamples"), reader, target),
            "varieties": manual.with_links(manual.section("results.md", "Fano varieties"), reader, target),
        },
        "fano": {"threefolds": threefolds},
        "method": {
            "minima": findings.polygon_minima(reader, minima_limit),
            "minima_limit": minima_limit,
            "minimal_fans": reader.minimal_fans(),
        },
        "downloads": downloads.finish(reader, target, ranks),
        "browse": {},
        "identify": {},
        "entry": {},
        "fan": {},
        "definitions": {},
        "reliability": {},
    }
    for name, context in pages.items():
        write_page(target, name, coverage=coverage, total=ranks.total, fano=fano, **context)
    manual.write_manual(target)
    list_pages.write_lists(reader, target)


def _gallery(reader: FileReader, target: Target) -> list[Record]:
    """In each dimension, the most symmetric entry for each of the largest numbers of facets."""
    chosen: list[tuple[int, Record]] = []
    for d, here in zip(reader.coverage, target.paged()):
        kinds = [
            [*here, width, Condition("n_facets", "=", n_facets)]
            for width in (Condition("width", ">=", 2), Condition("width", "=", 1))
            for n_facets in reversed(reader.tally("n_facets", [*here, width]))
        ]
        for rank, kind in enumerate(kinds[:GALLERY_SIZE]):
            best = reader.entries(kind, ["-n_automorphisms", "-n_lattice_points"], 1)
            chosen += [(rank + 2 * (d > 3), entry) for entry in best]
    return [entry for _, entry in sorted(chosen, key=lambda pair: (pair[0], -pair[1].dimension))[:GALLERY_SIZE]]
