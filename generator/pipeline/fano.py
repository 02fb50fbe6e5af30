"""Giving a new catalog its Fano collection: from the old catalog, from published lists, or from the search."""

from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache, partial
from itertools import chain
from pathlib import Path
from typing import Any

from more_itertools import chunked

from catalog.errors import CatalogError
from catalog.fields.record import FANO_FIELDS
from catalog.fields.values import json_text
from catalog.geometry.polytope import Polytope
from catalog.labels import FANO, Label
from catalog.limits import MAX_CERTIFIED_FANO_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from catalog.runtime.engine import KernelProgram, prepare
from catalog.runtime.executor import Executor
from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from catalog.storage.schema import StoredRow, decode
from catalog.triangulation.large.searching import LARGE_SEARCH
from catalog.triangulation.searching import small_search
from generator.lists.listing import fano_members
from generator.pipeline.job import Job, write_first_collection
from generator.rows.batches import DESCRIBING
from generator.rows.fano import LARGEST_PLAIN_DIMENSION, FanoMember, completed_rows, facet_forms, fano_rows
from generator.rows.subjects.names import NAMING
from generator.search.fano.classify import FANO_SEARCH, classify
from generator.store import records, space
from generator.store.fano import FanoScratch, add_dimension, open_fano_scratch
from generator.store.resuming import job_name

_SMALL_DIMENSION = 4
"""Up to here, plain kernels describe the members, and the search that certifies the first collection suits them."""
_SEARCHED_IN_A_UNIT, _OTHERS_IN_A_UNIT = 6, 100
"""A unit of work has few members if a certificate is searched for each."""


def write_catalog(job: Job, work: Path, executor: Executor) -> Path:
    """Do what is left of a job in a folder, and return the new catalog there, with both collections."""
    new = write_first_collection(job, work, executor)
    path = work / f"fano{job_name({}, job.source and job.source.manifest.fano, job.lacks_fano_fields)}.sqlite"
    with FileReader(new) as reader:
        missing = [d for d in range(MIN_DIMENSION, job.fano_dimension + 1) if d not in reader.fano_counts]
    if missing:
        space.require(work, job.fano_bytes(missing[0]) - space.size(path))
        with open_fano_scratch(path) as scratch:
            for d in missing:
                _Dimension(job, d, scratch, executor).add_to(new)
    path.unlink(missing_ok=True)
    return new


class _Dimension:
    """The work on one dimension. The new catalog has all lower ones already."""

    def __init__(self, job: Job, dimension: int, scratch: FanoScratch, executor: Executor) -> None:
        self._job, self._dimension, self._scratch, self._executor = job, dimension, scratch, executor
        self._is_large = dimension > _SMALL_DIMENSION

    def add_to(self, new: Path) -> None:
        job, d = self._job, self._dimension
        rows: Callable[[], Iterator[StoredRow]] = partial(self._scratch.rows, d)
        with FileReader(new) as reader:
            if d not in job.kept_fano:
                self._describe(sum(reader.fano_counts.values()) + 1)
            elif job.lacks_fano_fields:
                self._complete()
            else:
                rows = self._old_rows
            is_current = d in job.kept_fano and d - 1 not in job.computed
            labels = [] if is_current else self._facet_labels(reader, rows())
        relabelled = (row | {"facet_labels": each} for row, each in zip(rows(), labels, strict=True))
        add_dimension(new, d, rows() if is_current else relabelled)

    def _old_rows(self) -> Iterator[StoredRow]:
        assert self._job.old is not None
        with FileReader(self._job.old) as reader:
            names = reader.fano.stored_fields
            for cells in reader.fano.stored(names, [Condition("dimension", "=", self._dimension)]):
                yield dict(zip(names, cells))

    def _prepare(self, *programs: KernelProgram) -> None:
        if self._is_large and not prepare(programs, MAX_LIMIT, self._executor):
            raise CatalogError(f"past dimension {_SMALL_DIMENSION}, the Fano collection needs compiled code")

    def _complete(self) -> None:
        finished = self._scratch.finished()
        left = (row for row in self._old_rows() if row["position"] not in finished)
        self._compute(completed_rows, left, None, _OTHERS_IN_A_UNIT)

    def _describe(self, first_number: int) -> None:
        d, source, finished = self._dimension, self._job.source, self._scratch.finished()
        members: Iterable[FanoMember]
        if source and (part := next((each for each in source.manifest.fano if each.dimension == d), None)):
            self._prepare(DESCRIBING, NAMING)
            listed, count, size = fano_members(source, part, first_number), part.n_rows, _OTHERS_IN_A_UNIT
            members = (FanoMember(label, (), vertices, certificate) for label, vertices, certificate in listed)
        else:
            certifying = [LARGE_SEARCH, small_search()] if d <= MAX_CERTIFIED_FANO_DIMENSION else []
            self._prepare(DESCRIBING, *certifying, FANO_SEARCH, NAMING)
            if LARGEST_PLAIN_DIMENSION < d <= _SMALL_DIMENSION:
                prepare([small_search()], MAX_LIMIT, self._executor)
            found = classify(d, self._executor, self._scratch).polytopes
            count, size = len(found), _SEARCHED_IN_A_UNIT if certifying else _OTHERS_IN_A_UNIT
            members = (FanoMember(Label(d, FANO, number), rays) for number, rays in enumerate(found, first_number))
        left = (each for each in members if each.label.position not in finished)
        done = sum(first_number <= number < first_number + count for number in finished)
        self._compute(partial(fano_rows, self._is_large), left, count, size, done)

    def _compute(
        self, work: Callable[[Any], list[StoredRow]], left: Iterable[Any], count: int | None, size: int, done: int = 0
    ) -> None:
        d, executor = self._dimension, self._executor
        with executor.reporter.task(f"Fano polytopes of dimension {d}", count, done) as task:
            for rows in executor.map(work, chunked(left, size), is_small=d <= LARGEST_PLAIN_DIMENSION, ordered=False):
                self._scratch.add(rows)
                task.advance(len(rows))

    def _facet_labels(self, reader: FileReader, rows: Iterable[StoredRow]) -> list[str]:
        """The cell `facet_labels` of each row."""
        d, executor = self._dimension, self._executor
        below = reader.fano.stored(["vertices", "label"], [Condition("dimension", "=", d - 1)]) if d > 2 else ()
        reflexive: dict[str, str] = dict(below)

        @lru_cache(maxsize=2**16)
        def label(form: bytes) -> str | None:
            n_points, vertices = records.n_lattice_points(form), records.vertices(form, d - 1)
            if d == MIN_DIMENSION:
                return str(Label(1, n_points, 1))
            return reader.find(vertices, n_points) or reflexive.get(json_text(vertices))

        self._prepare(DESCRIBING)
        polytopes = (Polytope(*(decode(FANO_FIELDS[x], row[x]) for x in ("vertices", "facets"))) for row in rows)
        work, units, cells = partial(facet_forms, self._is_large), chunked(polytopes, _OTHERS_IN_A_UNIT), []
        with executor.reporter.task(f"Facets of the Fano polytopes of dimension {d}", None) as task:
            for forms in chain.from_iterable(executor.map(work, units, is_small=d <= LARGEST_PLAIN_DIMENSION)):
                cells.append(json_text(list(map(label, forms))))
                task.advance()
        return cells
