"""The main job: search, store, render, and publish the results together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.database.schema import FORMAT_VERSION, Coverage
from generator.bulk.source import Source
from generator.parallel.crew import Crew
from generator.parallel.progress import Reporter
from generator.parallel.workers import Workers
from generator.pipeline.restore import steps_from
from generator.pipeline.search import Step, choose_method
from generator.pipeline.writing import Job, write_catalog
from generator.render.settings import SiteSettings
from generator.store.output import CATALOG, SITE, SOURCE, Output, open_output


@dataclass(frozen=True)
class Request:
    """What `generate-catalog` is asked for. Without `site`, none is made."""

    dimensions: Sequence[int]
    limit: int
    method: str
    folder: Path
    site: SiteSettings | None
    jobs: int | None = None
    scheduler: str | None = None


def generate(request: Request, reporter: Reporter) -> list[Coverage]:
    """Bring the output up to the request, keeping all that it holds, and return what it then holds."""
    wanted = {d: Step(request.limit, choose_method(d, request.limit, request.method)) for d in request.dimensions}
    with Crew(reporter, request.jobs, request.scheduler) as crew:
        return _bring_up(request.folder, wanted, None, request.site, crew)


def restore(place: str, dimensions: Sequence[int], limit: int | None, folder: Path, crew: Crew) -> list[Coverage]:
    """Like `generate` with no site, but from the published lists at an address or in a folder."""
    source = Source(place)
    return _bring_up(folder, steps_from(source, dimensions, limit), source, None, crew)


def _bring_up(
    folder: Path, wanted: Mapping[int, Step], source: Source | None, site: SiteSettings | None, crew: Crew
) -> list[Coverage]:
    reporter = crew.reporter
    with open_output(folder, writes_catalog=True, writes_site=site is not None) as output:
        catalog = output.folder / CATALOG
        job = Job.of(wanted, catalog, source)
        if job.is_upgrade:
            reporter.say(f"Upgrading {catalog} to format version {FORMAT_VERSION}; its rows are computed again.")
        new = write_catalog(job, output.work, crew) if job.computed else None
        crew.workers.stop()
        if not new:
            reporter.say("The catalog holds all of this already; nothing is searched.")
        if site:
            _stage_site(new or catalog, output, site, crew.workers, reporter)
        elif new and (output.folder / SITE).exists():
            reporter.say("The site is left as it was; polytope-catalog render brings it up to date.")
        output.publish(new)
        with Reader(catalog) as reader:
            _name_the_uncertified(reader, reporter)
            return list(reader.coverage.values())


def _name_the_uncertified(reader: Reader, reporter: Reporter) -> None:
    for value, verdict in (
        (None, "is undecided: no quadratic triangulation was found"),
        (False, "has no quadratic triangulation"),
    ):
        for entry in reader.entries([Condition("has_quadratic_triangulation", "=", value)]):
            tests = f"is_idp={entry.is_idp}, is_quadratic={entry.is_quadratic}"
            reporter.say(f"{entry.label} {verdict} ({tests}). It stays in the catalog; please report it.")


def render(catalog: Path, folder: Path, settings: SiteSettings, jobs: int | None, reporter: Reporter) -> None:
    """Make the site of a catalog, in an output folder."""
    Reader(catalog).close()
    with open_output(folder, writes_catalog=False, writes_site=True) as output, Workers(jobs) as workers:
        _stage_site(catalog, output, settings, workers, reporter)
        output.publish()


def _stage_site(catalog: Path, output: Output, settings: SiteSettings, workers: Workers, reporter: Reporter) -> None:
    from generator.render.site import render_site

    render_site(catalog, output.stage / SOURCE, output.stage / SITE, settings, workers, reporter)
