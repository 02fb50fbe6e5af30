"""The main job: search, store, render, and publish the results together."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from catalog.fields.record import FORMAT_VERSION
from catalog.limits import MAX_CERTIFIED_FANO_DIMENSION
from catalog.runtime.engine import LARGEST_PLAIN_LIMIT
from catalog.runtime.executor import Executor
from catalog.runtime.progress import Reporter
from catalog.storage.file_reader import FileReader
from catalog.storage.published import Published
from catalog.storage.query import Condition
from catalog.storage.reader import Reader
from catalog.storage.schema import Coverage
from generator.pipeline.fano import write_catalog
from generator.pipeline.job import Job
from generator.pipeline.render import SITE_MODULES, stage_site
from generator.search.steps import Step, choose_method
from generator.site.settings import SiteSettings
from generator.store.additions import check_additions
from generator.store.output import CATALOG, SITE, open_output


@dataclass(frozen=True)
class Request:
    """What `generate-catalog` is asked for: a limit for each dimension. Without `site`, none is made."""

    limits: Mapping[int, int]
    method: str
    folder: Path
    site: SiteSettings | None
    jobs: int | None = None
    scheduler: str | None = None
    fano_dimension: int = 0


class Holdings(NamedTuple):
    """What a catalog holds: the first collection, and the size of the Fano collection in each dimension."""

    coverage: list[Coverage]
    fano_counts: Mapping[int, int]


def generate(request: Request, reporter: Reporter) -> Holdings:
    """Bring the output up to the request, keeping all that it holds, and return what it then holds."""
    wanted = {d: Step(limit, choose_method(d, limit, request.method)) for d, limit in request.limits.items()}
    with Executor(reporter, request.jobs, request.scheduler) as executor:
        return update_output(request.folder, wanted, None, request.site, executor, request.fano_dimension)


def update_output(
    folder: Path,
    wanted: Mapping[int, Step],
    source: Published | None,
    site: SiteSettings | None,
    executor: Executor,
    fano_dimension: int = 0,
) -> Holdings:
    """Make the output hold some dimensions, by a search or from the lists of a source."""
    reporter = executor.reporter
    with open_output(folder, writes_catalog=True, writes_site=site is not None) as output:
        catalog = output.folder / CATALOG
        job = Job.of(wanted, catalog, source, fano_dimension)
        if job.is_upgrade:
            reporter.say(f"Upgrading {catalog} to format version {FORMAT_VERSION}; its rows are computed again.")
        elif job.lacks_fano_fields:
            reporter.say(
                f"Upgrading {catalog} to format version {FORMAT_VERSION}; its Fano collection gets more fields."
            )
        if job.old and job.adds_anything:
            check_additions(job.old)
        is_large = job.fano_dimension or any(step.limit > LARGEST_PLAIN_LIMIT for step in job.computed.values())
        if site and not is_large:  # A small search leaves the other cores idle.
            executor.workers.preload(SITE_MODULES)
        new = write_catalog(job, output.work, executor) if job.adds_anything else None
        if is_large:
            executor.workers.stop()  # They hold machine code, which the site does not need.
        if not new:
            reporter.say("The catalog holds all of this already; nothing is searched.")
        if site:
            stage_site(new or catalog, output, site, executor.workers, reporter)
        elif new and (output.folder / SITE).exists():
            reporter.say("The site is left as it was; polytope-catalog render brings it up to date.")
        output.publish(new)
        with FileReader(catalog) as reader:
            for collection in [reader, reader.fano] if reader.fano_counts else [reader]:
                _name_the_uncertified(collection, reporter)
            return Holdings(list(reader.coverage.values()), reader.fano_counts)


def _name_the_uncertified(reader: Reader, reporter: Reporter) -> None:
    searched = [Condition("dimension", "<=", MAX_CERTIFIED_FANO_DIMENSION)] if reader.is_fano else []
    for value, verdict in (
        (None, "is undecided: no quadratic triangulation was found"),
        (False, "has no quadratic triangulation"),
    ):
        for entry in reader.entries([*searched, Condition("has_quadratic_triangulation", "=", value)]):
            tests = f"is_idp={entry.is_idp}, is_quadratic={entry.is_quadratic}"
            reporter.say(f"{entry.label} {verdict} ({tests}). It stays in the catalog; please report it.")
