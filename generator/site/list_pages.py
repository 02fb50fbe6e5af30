"""The two lists in the style of the appendix of Lorenz's thesis: the polygons, and all other polytopes."""

from itertools import chain
from math import ceil

from more_itertools import chunked

from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from generator.site.target import Target
from generator.site.templates import write_page

ROWS_ON_A_PAGE = 150
THESIS_LIMIT = 12
THESIS_DIMENSIONS = (2, 3)


def write_lists(reader: FileReader, target: Target) -> None:
    """Write both lists. They have the entries with a static page."""
    paged = dict(zip(reader.coverage, target.paged()))
    _write_list(reader, target, "polygons", {d: each for d, each in paged.items() if d == 2})
    _write_list(reader, target, "polytopes", {d: each for d, each in paged.items() if d != 2})


def _write_list(reader: FileReader, target: Target, name: str, paged: dict[int, list[Condition]]) -> None:
    """Write a list over as many pages as it needs. `paged` has the conditions for each dimension's entries."""
    counts = {d: reader.count(each) for d, each in paged.items()}
    count = sum(counts.values())
    names = [name, *(f"{name}-{number}" for number in range(2, ceil(count / ROWS_ON_A_PAGE) + 1))]
    parts = chunked(chain.from_iterable(map(reader.entries, paged.values())), ROWS_ON_A_PAGE)
    limits = {d: min(reader.coverage[d].limit, target.page_limits[d]) for d in paged}
    of_thesis = (
        list(reader.labels([*paged[d], Condition("n_lattice_points", "<=", THESIS_LIMIT)]))
        for d in THESIS_DIMENSIONS
        if limits.get(d, 0) >= THESIS_LIMIT
    )
    context = {
        "title": f"List of Smooth {name.title()}",
        "names": names,
        "pages_by_dimension": _pages_by_dimension(counts),
        "thesis_ends": {labels[-1]: len(labels) for labels in of_thesis},
        "thesis_limit": THESIS_LIMIT,
        "count": count,
        "limits": limits,
        "n_unlisted": sum(reader.coverage[d].n_polytopes for d in paged) - count,
    }
    for page in names:
        write_page(target, page, "list", current=page, entries=next(parts, []), **context)


def _pages_by_dimension(counts: dict[int, int]) -> dict[int, range]:
    """The pages, counted from 0, on which each dimension has entries.

    >>> _pages_by_dimension({3: 300, 4: 0, 5: 10, 6: 200})
    {3: range(0, 2), 5: range(2, 3), 6: range(2, 4)}
    """
    pages, n_before = {}, 0
    for d, count in counts.items():
        if count:
            pages[d] = range(n_before // ROWS_ON_A_PAGE, ceil((n_before + count) / ROWS_ON_A_PAGE))
        n_before += count
    return pages
