"""Filling a workspace from published lists instead of a search."""

import gzip
import zlib
from collections.abc import Iterator, Mapping
from itertools import chain, groupby
from pathlib import Path

from catalog.errors import InputError
from catalog.labels import Label
from catalog.runtime.crew import Crew
from catalog.runtime.workers import batches
from generator.lists.loading import Lines, Listed, load
from generator.lists.manifest import Part
from generator.lists.source import Source
from generator.search.steps import Step
from generator.store.workspace import Workspace

_LINES_IN_A_UNIT = 4000


def load_lists(
    source: Source, steps: Mapping[int, Step], scratch: Path, workspace: Workspace, crew: Crew, compiled: bool
) -> None:
    """List each dimension that the lists cover as far as its step needs. The others are left to the search."""
    for d, step in steps.items():
        if d not in source.manifest.coverage or source.manifest.coverage[d].limit < step.limit:
            crew.reporter.say(
                f"The lists lack dimension {d} up to {step.limit} points, which is needed; it is searched."
            )
        elif not workspace.is_listed(d):
            parts = [
                part for part in source.manifest.checksums if part.dimension == d and part.first_points <= step.limit
            ]
            with crew.reporter.task(f"Reading the lists of dimension {d}", sum(p.n_polytopes for p in parts)) as task:
                for part in parts:
                    entries = _entries(part, source.file(part, scratch), crew, compiled)
                    for n, group in groupby(entries, lambda each: each.label.n_lattice_points):
                        if n > step.limit:
                            break
                        task.advance(workspace.take_list(d, n, ((each.record, each.certificate) for each in group)))
            workspace.mark_listed(d)


def _entries(part: Part, path: Path, crew: Crew, compiled: bool) -> Iterator[Listed]:
    """The entries of a file, which must be as many as announced, and in the order of their labels."""
    last, count = Listed(Label(part.dimension, 0, 0), b"", None), 0
    try:
        with gzip.open(path) as file:
            units = (Lines(part.name, part.dimension, lines, compiled) for lines in batches(file, _LINES_IN_A_UNIT))
            for entry in chain.from_iterable(crew.map(load, units, is_small=part.n_polytopes <= 4 * _LINES_IN_A_UNIT)):
                n = entry.label.n_lattice_points
                if (
                    entry.label != last.label.following(n)
                    or entry.record <= last.record
                    or not part.first_points <= n <= part.last_points
                ):
                    raise InputError(f"{part.name}: {entry.label} is out of order")
                last, count = entry, count + 1
                yield entry
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{part.name} is damaged: {error}") from error
    if count != part.n_polytopes:
        raise InputError(f"{part.name} has {count:,} entries, but {part.n_polytopes:,} are announced")
