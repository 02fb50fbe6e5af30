"""Cutting the growth search in one dimension into units, and running those that are not finished."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.database.workspace import N_BUCKETS, Nodes, Workspace
from generator import records
from generator.growth.engine import compile_kernels, is_cached, source_fingerprint
from generator.growth.unit import Unit, UnitResult, search_unit
from generator.progress import Reporter
from generator.workers import Cluster, Workers

LARGEST_UNSHARED_LIMIT = 40
"""Up to this limit the search ends about as soon as worker processes could start."""


def is_worth_compiling(limit: int) -> bool:
    """Small jobs run uncompiled: to limit 16 that beats loading machine code, and to 24 it beats making it."""
    return limit > 24 or (limit > 16 and is_cached())


@dataclass(frozen=True)
class GrowthSearch:
    """Where and how the units run. None of it changes what they find."""

    workspace: Workspace
    workers: Workers
    cluster: Cluster | None
    reporter: Reporter
    compiled: bool
    optional_rules: bool = True

    def run(self, dimension: int, limit: int) -> None:
        """Find all smooth polytopes of a dimension; the workspace has those one dimension down."""
        n_bases = sum(self.workspace.counts(dimension - 1, limit - 1).values())
        n_parts = min(N_BUCKETS, n_bases, max(32, n_bases // 150))
        # Polygons have few bases, each with a large tree, so several units share the layers over one.
        n_shares = 1 + limit**2 // 800 if dimension == 2 else 1
        finished = self.workspace.finished_units(dimension)
        numbers = [number for number in range(n_parts * n_shares) if number not in finished]
        if not numbers:
            return
        if finished:
            self.reporter.say(f"Resuming dimension {dimension}: {len(finished):,} units are finished already.")
        units = (
            Unit(
                number=number,
                dimension=dimension,
                limit=limit,
                bases=b"".join(self.workspace.sample(dimension - 1, limit - 1, number % n_parts, n_parts)),
                share=number // n_parts,
                n_shares=n_shares,
                compiled=self.compiled,
                optional_rules=self.optional_rules,
                fingerprint=source_fingerprint(),
            )
            for number in numbers
        )
        results = self._results(units, limit)
        with self.reporter.task(f"Searching dimension {dimension}", n_parts * n_shares, len(finished)) as task:
            for result in results:
                found = ((records.n_lattice_points(record), record) for record in result.records)
                self.workspace.finish_unit(dimension, result.number, found, Nodes(result.lift_nodes, result.grow_nodes))
                task.advance()

    def _results(self, units: Iterator[Unit], limit: int) -> Iterator[UnitResult]:
        if self.cluster:
            if not self.cluster.n_threads():
                self.reporter.say("The scheduler has no worker yet; start one with: dask worker ADDRESS")
            return self.cluster.map(search_unit, units)
        if self.compiled:
            compile_kernels(lambda: self.reporter.say("Compiling the search, once; this takes about half a minute."))
        if limit <= LARGEST_UNSHARED_LIMIT:
            return map(search_unit, units)
        return self.workers.map(search_unit, units, ordered=False)
