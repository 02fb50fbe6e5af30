"""Writing the catalog that a request asks for, beside the one that an output holds."""

import shutil
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from catalog.database import schema
from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.database.schema import FORMAT_VERSION, Coverage
from catalog.errors import InputError
from generator.bulk.source import Source
from generator.parallel.crew import Crew
from generator.pipeline.compiling import ALL_PROGRAMS, RESTORING, prepare
from generator.pipeline.restore import load_lists
from generator.pipeline.rows import RowWriter
from generator.pipeline.search import Step, job_name, run_steps, with_lower_dimensions
from generator.store import space
from generator.store.draft import Draft, open_draft
from generator.store.workspace import Workspace, open_workspace


@dataclass(frozen=True)
class Job:
    """The dimensions whose rows are computed, and those whose rows are taken over from the catalog `old`.

    A dimension whose limit is raised is both. A catalog of an older format gives no rows, but must agree with them.
    With a `source`, its lists take the place of the search.
    """

    computed: Mapping[int, Step]
    kept: Mapping[int, Coverage]
    old: Path | None
    is_upgrade: bool
    source: Source | None

    @classmethod
    def of(cls, wanted: Mapping[int, Step], catalog: Path, source: Source | None = None) -> "Job":
        """What is to do for a catalog, which need not exist, to hold some dimensions up to their limits."""
        held: Mapping[int, Coverage] = {}
        is_upgrade = False
        if catalog.exists():
            with Reader(catalog) as reader:
                held, is_upgrade = reader.coverage, reader.version < FORMAT_VERSION
        computed = {d: Step(each.limit, each.method) for d, each in held.items() if is_upgrade}
        computed |= {d: step for d, step in wanted.items() if d not in held or held[d].limit < step.limit}
        kept = {} if is_upgrade else held
        return cls(dict(sorted(computed.items())), kept, catalog if held else None, is_upgrade, source)

    @property
    def name(self) -> str:
        """Work is resumed only by the same job and the same code, since both decide what a unit and a row are."""
        origin = [program.fingerprint for program in ALL_PROGRAMS], self.source and self.source.digest
        return job_name(self.computed, sorted(self.kept.items()), origin)


def write_catalog(job: Job, work: Path, crew: Crew) -> Path:
    """Do what is left of a job in a folder, and return the finished catalog there."""
    scratch, path = work / f"{job.name}.search.sqlite", work / f"{job.name}.draft.sqlite"
    fetched, steps = work / f"{job.name}.lists", with_lower_dimensions(job.computed)
    if not path.exists():
        found = {d: space.expected_entries(d, step.limit) for d, step in steps.items()}
        records = sum(space.scratch_bytes(d, count) for d, count in found.items())
        rows = _catalog_bytes(job, {d: {steps[d].limit * 9 // 10: found[d]} for d in job.computed})
        space.require(work, rows + max(0, records - _size(scratch)))
    if not (path.exists() and _is_finished(path)):
        compiled = prepare(RESTORING if job.source else ALL_PROGRAMS, max(step.limit for step in steps.values()), crew)
        with open_workspace(scratch) as workspace:
            if job.source:
                fetched.mkdir(exist_ok=True)
                load_lists(job.source, steps, fetched, workspace, crew, compiled)
            run_steps(steps, workspace, crew, compiled)
            counts = {d: workspace.counts(d, step.limit) for d, step in job.computed.items()}
            space.require(work, _catalog_bytes(job, counts) - _size(path))
            with open_draft(path, job.old) as draft:
                _fill(draft, job, workspace, crew, compiled)
                coverage = {d: Coverage(d, *step, sum(counts[d].values())) for d, step in job.computed.items()}
                draft.finish({**job.kept, **coverage}.values(), _minimal_fan_rows())
    scratch.unlink(missing_ok=True)
    shutil.rmtree(fetched, ignore_errors=True)
    return path


def _size(path: Path | None) -> int:
    return path.stat().st_size if path and path.exists() else 0


def _catalog_bytes(job: Job, counts: Mapping[int, Mapping[int, int]]) -> int:
    """An estimate from the numbers of entries by points. A raised dimension's old rows are in the old file's size."""
    total = _size(job.old) if job.kept else 0
    for d, by_points in counts.items():
        old_share = job.kept[d].n_polytopes / max(1, sum(by_points.values())) if d in job.kept else 0
        total += round(space.expected_bytes(d, by_points) * max(0, 1 - old_share))
    return total


def _is_finished(path: Path) -> bool:
    with open_draft(path, None) as draft:
        return draft.is_finished


def _fill(draft: Draft, job: Job, workspace: Workspace, crew: Crew, compiled: bool) -> None:
    for d in sorted({*job.kept, *job.computed}):
        if d in job.kept:
            if d in job.computed:
                _check_old_counts(job, d, workspace)
            with crew.reporter.task(f"Keeping the rows of dimension {d}", job.kept[d].limit) as task:
                for n in range(1, job.kept[d].limit + 1):
                    draft.copy(d, n)
                    task.advance()
        if d in job.computed:
            writer = RowWriter(d, job.computed[d].limit, workspace, draft, crew, compiled)
            writer.write(draft.old_fans(d) if d in job.kept else [])
    if job.is_upgrade and (label := draft.first_change()):
        raise _disagreement(job, label)


def _check_old_counts(job: Job, dimension: int, workspace: Workspace) -> None:
    assert job.old is not None
    with Reader(job.old) as reader:
        held = reader.tally("n_lattice_points", [Condition("dimension", "=", dimension)])
    for n, count in workspace.counts(dimension, job.kept[dimension].limit).items():
        if held.get(n, 0) != count:
            raise _disagreement(job, f"the number of entries S{dimension}.{n}.*")


def _disagreement(job: Job, place: str) -> InputError:
    return InputError(
        f"{job.old} differs from what this program computes, at {place}, and is left alone; "
        "check it with polytope-catalog verify, or choose another --output"
    )


def _minimal_fan_rows() -> list[schema.Row]:
    from generator.blowup.minimal_fans import describe_minimal_fans

    return [schema.fan_row(family) for family in describe_minimal_fans()]
