"""The main job: search, store, render, and publish the results together."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from catalog.database import schema
from catalog.database.reader import Reader
from catalog.database.schema import Coverage
from catalog.database.workspace import open_workspace
from catalog.database.writer import assemble
from catalog.version import __version__
from generator.growth.engine import source_fingerprint
from generator.output import CATALOG, SITE, SOURCE, Output, open_output
from generator.pipeline.rows import write_rows
from generator.pipeline.search import plan, run_steps
from generator.progress import Reporter
from generator.render.settings import SiteSettings
from generator.workers import Workers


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
    plan(request.dimensions, request.limit, request.method)  # Refuse a bad request before anything is touched.
    with (
        open_output(request.folder, writes_catalog=True, writes_site=request.site is not None) as output,
        Workers(request.jobs) as workers,
    ):
        catalog = output.folder / CATALOG
        held = _coverage(catalog)
        missing = sorted({d for d in request.dimensions if d not in held or held[d].limit < request.limit})
        scratch = output.work / _scratch_name(missing, request)
        if missing:
            sources = {coverage: catalog for coverage in held.values() if coverage.dimension not in missing}
            sources |= dict.fromkeys(_search(missing, request, scratch, workers, reporter), scratch)
            catalog = output.stage / CATALOG
            assemble(catalog, sources, _minimal_fan_rows())
        else:
            reporter.say("The catalog holds all of this already; nothing is searched.")
        if request.site:
            _stage_site(catalog, output, request.site, workers, reporter)
        elif missing and (output.folder / SITE).exists():
            reporter.say("The site is left as it was; polytope-catalog render brings it up to date.")
        output.publish()
        scratch.unlink(missing_ok=True)
        return list(_coverage(output.folder / CATALOG).values())


def render(catalog: Path, folder: Path, settings: SiteSettings, jobs: int | None, reporter: Reporter) -> None:
    """Make the site of a catalog, in an output folder."""
    Reader(catalog).close()
    with open_output(folder, writes_catalog=False, writes_site=True) as output, Workers(jobs) as workers:
        _stage_site(catalog, output, settings, workers, reporter)
        output.publish()


def _coverage(catalog: Path) -> Mapping[int, Coverage]:
    if not catalog.exists():
        return {}
    with Reader(catalog) as reader:
        return reader.coverage


def _scratch_name(dimensions: Sequence[int], request: Request) -> str:
    """Work is resumed only by the same job and the same code, since both decide what a unit is."""
    job = f"dim-{'-'.join(map(str, dimensions))}-limit-{request.limit}-{request.method}"
    return f"{job}-{__version__}-{source_fingerprint()}.sqlite"


def _search(
    dimensions: Sequence[int], request: Request, scratch: Path, workers: Workers, reporter: Reporter
) -> list[Coverage]:
    steps = plan(dimensions, request.limit, request.method)
    with open_workspace(scratch) as workspace:
        run_steps(steps, workspace, workers, reporter, request.scheduler)
        workers.stop()
        return [
            Coverage(d, request.limit, steps[d].method, write_rows(d, request.limit, workspace, workers, reporter))
            for d in dimensions
        ]


def _minimal_fan_rows() -> list[schema.Row]:
    from generator.blowup.minimal_fans import describe_minimal_fans

    return [schema.fan_row(family) for family in describe_minimal_fans()]


def _stage_site(catalog: Path, output: Output, settings: SiteSettings, workers: Workers, reporter: Reporter) -> None:
    from generator.render.site import render_site

    render_site(catalog, output.stage / SOURCE, output.stage / SITE, settings, workers, reporter)
