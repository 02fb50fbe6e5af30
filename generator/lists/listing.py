"""Filling a workspace from published lists instead of a search."""

import gzip
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import chain, groupby
from pathlib import Path

from catalog.errors import InputError
from catalog.geometry.linear import Matrix
from catalog.labels import FANO, Label
from catalog.runtime.executor import Executor
from catalog.storage.manifest import Part
from catalog.storage.published import Published
from generator.lists.loading import Lines, Listed, load, read_line
from generator.search.steps import Step
from generator.store.workspace import Workspace

_LINES_IN_A_UNIT = 4000
_BYTES_IN_A_UNIT = 4 * 10**6


def load_lists(
    source: Published, steps: Mapping[int, Step], workspace: Workspace, executor: Executor, compiled: bool
) -> None:
    """List each dimension that the lists cover as far as its step needs. The others are left to the search."""
    for d, step in steps.items():
        if d not in source.manifest.coverage or source.manifest.coverage[d].limit < step.limit:
            executor.reporter.say(
                f"The lists lack dimension {d} up to {step.limit} points, which is needed; it is searched."
            )
        elif not workspace.is_listed(d):
            parts = [part for part in source.manifest.parts if part.dimension == d and part.first_points <= step.limit]
            with executor.reporter.task(f"Reading the lists of dimension {d}", sum(p.n_rows for p in parts)) as task:
                for part in parts:
                    entries = _entries(part, source.file(part), executor, compiled)
                    for n, group in groupby(entries, lambda each: each.label.n_lattice_points):
                        if n > step.limit:
                            break
                        task.advance(workspace.take_list(d, n, ((each.record, each.certificate) for each in group)))
            workspace.mark_listed(d)


def _entries(part: Part, path: Path, executor: Executor, compiled: bool) -> Iterator[Listed]:
    """The entries of a file, which must be as many as announced, and in the order of their labels."""
    last, count = Listed(Label(part.dimension, 0, 0), b"", None), 0
    with _opened(part, path) as file:
        units = (Lines(part.name, part.dimension, lines, compiled) for lines in _line_batches(part, file))
        for entry in chain.from_iterable(executor.map(load, units, is_small=part.n_rows <= 4 * _LINES_IN_A_UNIT)):
            n = entry.label.n_lattice_points
            if entry.label != last.label.following(n) or entry.record <= last.record or n not in part.points:
                raise InputError(f"{part.name}: {entry.label} is out of order")
            last, count = entry, count + 1
            yield entry
    _check_count(part, count)


def fano_members(source: Published, part: Part, first_number: int) -> Iterator[tuple[Label, Matrix, Matrix | None]]:
    """The label, the vertices and the certificate of each entry in a list of the Fano collection."""
    count = 0
    with _opened(part, source.file(part)) as file:
        for line in chain.from_iterable(_line_batches(part, file)):
            entry = read_line(part.name, part.dimension, line)
            if entry[0] != Label(part.dimension, FANO, first_number + count):
                raise InputError(f"{part.name}: {entry[0]} is out of order")
            count += 1
            yield entry
    _check_count(part, count)


@contextmanager
def _opened(part: Part, path: Path) -> Iterator[gzip.GzipFile]:
    try:
        with gzip.open(path) as file:
            yield file
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise InputError(f"{part.name} is damaged: {error}") from error


def _check_count(part: Part, count: int) -> None:
    if count != part.n_rows:
        raise InputError(f"{part.name} has {count:,} entries, but {part.n_rows:,} are announced")


def _line_batches(part: Part, file: gzip.GzipFile) -> Iterator[list[bytes]]:
    """The lines of a file. Whatever it unpacks to, no more is read than its limits allow."""
    batch, start, count, total = [], 0, 0, 0
    while line := file.readline(part.most_line_bytes + 1):
        batch.append(line)
        count, total = count + 1, total + len(line)
        if len(line) > part.most_line_bytes:
            raise InputError(f"{part.name}: line {count:,} is longer than {part.most_line_bytes:,} bytes, the limit")
        if count > part.n_rows:
            raise InputError(f"{part.name} has more lines than the {part.n_rows:,} entries that are announced")
        if total > part.most_unpacked_bytes:
            raise InputError(f"{part.name} unpacks to more than {part.most_unpacked_bytes:,} bytes, its limit")
        if len(batch) == _LINES_IN_A_UNIT or total - start > _BYTES_IN_A_UNIT:
            yield batch
            batch, start = [], total
    if batch:
        yield batch
