"""Writing a new catalog for a request, beside the one that the output folder holds."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path

from catalog.errors import InputError
from catalog.limits import MIN_DIMENSION
from catalog.runtime.engine import prepare
from catalog.runtime.executor import Executor
from catalog.storage.file_reader import FileReader
from catalog.storage.published import Published
from catalog.storage.query import Condition
from catalog.storage.schema import Coverage
from generator.lists.listing import load_lists
from generator.lists.loading import COMPLETING
from generator.pipeline.filling import write_rows
from generator.rows.batches import DESCRIBING
from generator.rows.subjects.names import NAMING
from generator.search.blowup.minimal_fans import describe_minimal_fans
from generator.search.growth.unit import SEARCH
from generator.search.steps import Step, run_steps, with_lower_dimensions
from generator.store import space
from generator.store.draft import Draft, copy_as_draft, open_draft
from generator.store.resuming import JobFiles, Ledger, job_name
from generator.store.workspace import Workspace, open_workspace


@dataclass(frozen=True)
class Job:
    """The dimensions whose rows are computed, and those whose rows are taken over from the catalog `old`.

    A dimension whose limit is raised is both. A catalog with fewer fields gives no rows, but must agree with the new.
    With a `source`, its lists take the place of the search. The Fano collection goes up to `fano_dimension`.
    """

    computed: Mapping[int, Step]
    kept: Mapping[int, Coverage]
    old: Path | None
    is_upgrade: bool
    source: Published | None
    fano_dimension: int = 0
    kept_fano: Collection[int] = ()
    lacks_fano_fields: bool = False
    """Whether the Fano collection that is kept has an older format."""

    @property
    def adds_anything(self) -> bool:
        """Whether the old catalog falls short of the request."""
        return bool(self.computed) or self.lacks_fano_fields or self.fano_dimension > max(self.kept_fano, default=0)

    def fano_bytes(self, lowest: int = MIN_DIMENSION) -> int:
        """An estimate of the disk that new Fano rows take from a dimension on, in the catalog and the scratch file."""
        dimensions = range(lowest, self.fano_dimension + 1)
        return 2 * sum(space.fano_bytes(d) for d in dimensions if self.lacks_fano_fields or d not in self.kept_fano)

    @classmethod
    def of(
        cls, wanted: Mapping[int, Step], catalog: Path, source: Published | None = None, fano_dimension: int = 0
    ) -> "Job":
        """The job that makes a catalog, which need not exist yet, hold some dimensions up to their limits."""
        held: Mapping[int, Coverage] = {}
        is_upgrade, fano, lacks_fano_fields = False, list[int](), False
        if catalog.exists():
            with FileReader(catalog) as reader:
                reader.check_whole()
                held, is_upgrade, fano = reader.coverage, bool(reader.missing_fields), list(reader.fano_counts)
                if fano:
                    reader.fano.check_whole()
                    lacks_fano_fields = bool(reader.fano.missing_fields)
        computed = {d: Step(each.limit, each.method) for d, each in held.items() if is_upgrade}
        computed |= {d: step for d, step in wanted.items() if d not in held or held[d].limit < step.limit}
        kept = {} if is_upgrade else held
        old, reach = catalog if held else None, max([fano_dimension, *fano])
        return cls(dict(sorted(computed.items())), kept, old, is_upgrade, source, reach, fano, lacks_fano_fields)


def write_first_collection(job: Job, work: Path, executor: Executor) -> Path:
    """Do what is left of a job in a folder, and return the new catalog there. Its Fano collection may fall short."""
    files = JobFiles(work, job_name(job.computed, job.kept, job.source and job.source.manifest, job.fano_dimension))
    steps = with_lower_dimensions(job.computed)
    if files.is_finished():
        return files.result()
    if job.old and not job.computed:
        space.require(work, space.size(job.old) + job.fano_bytes())
        with executor.reporter.task("Copying the catalog", None):
            copy_as_draft(job.old, files.draft)
        return files.result()
    if not files.draft.exists():
        found = {d: space.expected_entries(d, step.limit) for d, step in steps.items()}
        records = sum(space.scratch_bytes(d, count) for d, count in found.items())
        rows = _catalog_bytes(job, {d: {steps[d].limit * 9 // 10: found[d]} for d in job.computed})
        # The search's records are gone when the work on the Fano collection begins.
        space.require(work, rows + max(0, max(records, job.fano_bytes()) - space.size(files.workspace)))
    programs = (DESCRIBING, NAMING, COMPLETING) if job.source else (DESCRIBING, SEARCH, NAMING)
    compiled = prepare(programs, max((step.limit for step in steps.values()), default=0), executor)
    with open_workspace(files.workspace) as workspace:
        if job.source:
            load_lists(job.source, steps, workspace, executor, compiled)
        run_steps(steps, workspace, executor, compiled)
        counts = {d: workspace.counts(d, step.limit) for d, step in job.computed.items()}
        space.require(work, _catalog_bytes(job, counts) - space.size(files.draft))
        with open_draft(files.draft, job.old) as draft:
            _fill(draft, job, workspace, executor, compiled)
            coverage = {d: Coverage(d, *step, sum(counts[d].values())) for d, step in job.computed.items()}
            draft.finish({**job.kept, **coverage}.values(), describe_minimal_fans())
    return files.result()


def _catalog_bytes(job: Job, counts: Mapping[int, Mapping[int, int]]) -> int:
    """An estimate from the numbers of entries by points. A raised dimension's old rows are in the old file's size."""
    total = space.size(job.old) if job.kept else 0
    for d, by_points in counts.items():
        old_share = job.kept[d].n_polytopes / max(1, sum(by_points.values())) if d in job.kept else 0
        total += round(space.expected_bytes(d, by_points) * max(0, 1 - old_share))
    return total


def _fill(draft: Draft, job: Job, workspace: Workspace, executor: Executor, compiled: bool) -> None:
    for d in sorted({*job.kept, *job.computed}):
        if d in job.kept:
            if d in job.computed:
                _check_old_counts(job, d, workspace)
            with executor.reporter.task(f"Keeping the rows of dimension {d}", job.kept[d].limit) as task:
                for n in range(1, job.kept[d].limit + 1):
                    draft.copy(d, n)
                    task.advance()
        if d in job.computed:
            ledger = Ledger(d, job.computed[d].limit, workspace, draft)
            write_rows(ledger, draft.old_fans(d) if d in job.kept else [], workspace, executor, compiled)
    if job.is_upgrade and (label := draft.first_change()):
        raise _disagreement(job, label)


def _check_old_counts(job: Job, dimension: int, workspace: Workspace) -> None:
    assert job.old is not None
    with FileReader(job.old) as reader:
        held = reader.tally("n_lattice_points", [Condition("dimension", "=", dimension)])
    for n, count in workspace.counts(dimension, job.kept[dimension].limit).items():
        if held.get(n, 0) != count:
            raise _disagreement(job, f"the number of entries S{dimension}.{n}.*")


def _disagreement(job: Job, place: str) -> InputError:
    return InputError(
        f"{job.old} differs from what this program computes, at {place}, and is left alone; "
        "check it with polytope-catalog verify, or choose another --output"
    )
