"""Verifying a catalog on all cores, or on a cluster."""

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

from catalog.errors import InputError
from catalog.labels import Label
from catalog.runtime.crew import Crew
from catalog.runtime.workers import batches
from catalog.storage.reader import Reader
from generator.verification import tasks
from generator.verification.cases import Case, read_case
from generator.verification.entries import check_cases
from generator.verification.gaps import Check, Lookups
from generator.verification.report import describe_coverage
from generator.verification.scope import Scope
from generator.verification.structure import check_structure

BATCH_SIZE = 25


class Verification:
    """One check of a catalog. Once `faults` has ended, `summary` says what it covered."""

    def __init__(self, reader: Reader, scope: Scope, crew: Crew, *, is_complete: bool = False) -> None:
        self._reader, self._scope, self._crew, self._is_complete = reader, scope, crew, is_complete
        self.n_in_range = scope.count(reader)
        self.n_entries = self.n_in_range if scope.sample is None else min(scope.sample, self.n_in_range)
        self._ranges = scope.ranges(reader)
        if not (self.n_entries or scope.is_whole or (is_complete and self._ranges)):
            raise InputError(f"{reader.place} has no entry in this range, so there is nothing to verify")
        self._checked: dict[int, Counter[int]] = {}
        self._fans: dict[bytes, str] = {}
        self._fan_names: dict[str, None] = {}
        self._n_certificates = 0
        self._lookups = Lookups(reader, keeps_labels=is_complete)
        self._unreadable: list[str] = []

    def faults(self) -> Iterator[str]:
        """All that is wrong."""
        try:
            yield from check_structure(self._reader, self._scope)
            yield from self._check_entries()
            if self._is_complete:
                yield from self._check_lists()
        except InputError as error:
            yield str(error)
        yield from self._unreadable

    def _cases(self) -> Iterator[Case]:
        for place in map(Label._make, self._scope.places(self._reader)):
            self._checked.setdefault(place.dimension, Counter())[place.n_lattice_points] += 1
            try:
                yield read_case(self._reader, place, self._is_complete)
            except InputError as error:
                self._unreadable.append(f"{place}: {error}")

    def _check_entries(self) -> Iterator[str]:
        work = batches(self._cases(), BATCH_SIZE)
        with self._crew.reporter.task("Verifying", self.n_entries) as task:
            for batch in self._crew.map(check_cases, work, is_small=self.n_entries <= 4 * BATCH_SIZE):
                for findings in batch:
                    faults = [*findings.faults, *self._lookups.faults(findings.wanted, findings.label)]
                    if findings.fan and self._is_complete:
                        self._fan_names[findings.fan[0]] = None
                    if findings.fan and not faults:
                        name, digest = findings.fan
                        if self._fans.setdefault(digest, name) != name:
                            faults.append(f"its fan is stored already, as {self._fans[digest]}")
                    yield from (f"{findings.label}: {fault}" for fault in faults)
                    self._n_certificates += findings.is_certified
                task.advance(len(batch))

    @cached_property
    def _n_held(self) -> int:
        return self._reader.count()

    def _check_lists(self) -> Iterator[str]:
        reader, ranges = self._reader, self._ranges
        yield from self._do(Check.THESIS, tasks.thesis_tasks(ranges), None)
        yield from self._do(Check.LOW_RANK, tasks.low_rank_tasks(ranges), None)
        yield from self._do(Check.PRODUCTS, tasks.product_tasks(reader, ranges), None)
        yield from self._do(Check.CAYLEY, tasks.cayley_tasks(reader, self._scope), None)
        yield from self._do(Check.FANS, tasks.fan_tasks(reader, self._fan_names, ranges), len(self._fan_names))

    def _do(self, check: Check, given: Iterable[tasks.Task], total: int | None) -> Iterator[str]:
        work = batches(given, 2 if check == Check.FANS else BATCH_SIZE)
        with self._crew.reporter.task(check.value, total) as progress:
            for batch in self._crew.map(tasks.do_tasks, work, is_small=self._n_held <= 4 * BATCH_SIZE):
                for wanted, source in batch:
                    yield from self._lookups.faults(wanted, source)
                progress.advance(len(batch))

    def summary(self) -> Iterator[str]:
        """Lines that say what was checked, and what was not."""
        for d, by_points in self._checked.items():
            points = f"{min(by_points)} to {max(by_points)} lattice points"
            yield f"Dimension {d}: {by_points.total():,} entries with {points}."
        if self.n_entries < self.n_in_range:
            yield f"They are a random sample (seed {self._scope.seed}) of the {self.n_in_range:,} entries in the range."
        yield f"Recomputed: each of these entries, its place after the one before, and their {len(self._fans):,} fans."
        others = self.n_entries - self._n_certificates
        direct = f" Given the direct tests: {others:,}." if others else ""
        yield f"Certificates checked: {self._n_certificates:,}.{direct}"
        if self._is_complete:
            yield from describe_coverage(self._reader, self._scope, self._lookups, self.n_entries, len(self._fan_names))
        else:
            yield f"Looked up for gaps: {self._lookups.counts.total():,} facets and neighbours."
        yield "Also checked: the recorded counts, and the numbering of the whole range."
        if not self._scope.is_whole:
            n_left = self._n_held - self.n_entries
            yield f"Not checked: the other {n_left:,} entries, unused rows of fans, and SQLite's integrity check."
        if self._reader.missing_fields:
            yield f"{self._reader.describe_missing()}."
