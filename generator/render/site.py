"""The order in which a site is made."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from catalog.database.reader import Reader
from generator.parallel.progress import Reporter
from generator.parallel.workers import Workers, batches
from generator.render import builder, downloads, overview_pages, polytope_pages, shards
from generator.render.growth_plot import write_growth_plot
from generator.render.settings import SiteSettings
from generator.render.target import Target

PAGES_IN_A_BATCH = 10


def _run(job: Callable[[], object]) -> None:
    job()


def render_site(
    catalog: Path, source: Path, site: Path, settings: SiteSettings, workers: Workers, reporter: Reporter
) -> None:
    """Write the pages' source, and build the site from it. Both folders are new."""
    target = Target(catalog, source, settings)
    with Reader(catalog) as reader:
        with reporter.task("Drawing polytopes", reader.count(target.paged)) as task:
            work = batches(reader.labels(target.paged), PAGES_IN_A_BATCH)
            for n_written in workers.map(partial(polytope_pages.write_pages, target), work, ordered=False):
                task.advance(n_written)
        jobs: list[Callable[[], object]] = [
            *downloads.jobs(reader, target),
            *shards.jobs(reader, target),
            partial(write_growth_plot, target),
        ]
        with reporter.task("Writing data files", len(jobs)) as task:
            for _ in workers.map(_run, jobs, ordered=False):
                task.advance()
        workers.stop()
        shards.write_index(reader, target)
        overview_pages.write_pages(reader, target)
    reporter.say("Building the site.")
    builder.build(source, site, settings)
