"""The order in which a site is made."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from catalog.runtime.progress import Reporter
from catalog.runtime.workers import Workers, batches
from catalog.storage.reader import Reader
from generator.site import builder, downloads, overview_pages, polytope_pages
from generator.site.data.chunks import write_chunk
from generator.site.data.index import write_index
from generator.site.data.ranks import Ranks
from generator.site.data.statistics import Statistics
from generator.site.settings import SiteSettings
from generator.site.target import Target

PAGES_IN_A_BATCH = 10


def _run(job: Callable[[], object]) -> None:
    job()


def render_site(
    catalog: Path, source: Path, site: Path, settings: SiteSettings, workers: Workers, reporter: Reporter
) -> None:
    """Write the pages' source, and build the site from it. Both folders are new."""
    target = Target(catalog, source, settings)
    with Reader(catalog) as reader:
        with reporter.task("Drawing polytopes", sum(map(reader.count, target.paged(reader)))) as task:
            labels = (label for selection in target.paged(reader) for label in reader.labels(selection))
            for n_written in workers.map(
                partial(polytope_pages.write_pages, target), batches(labels, PAGES_IN_A_BATCH), ordered=False
            ):
                task.advance(n_written)
        ranks = Ranks.of(reader)
        statistics, first_vertices = Statistics(ranks), []
        with reporter.task("Writing data files", len(ranks.chunks())) as task:
            for written in workers.map(partial(write_chunk, target, ranks), ranks.chunks()):
                statistics.extend(written.statistics)
                first_vertices += written.first_vertices
                task.advance()
        write_index(reader, target, ranks, first_vertices)
        jobs = list(downloads.jobs(reader, target, ranks))
        with reporter.task("Writing downloads", len(jobs)) as task:
            for _ in workers.map(_run, jobs, ordered=False):
                task.advance()
        workers.stop()
        overview_pages.write_pages(reader, target, ranks, statistics)
    reporter.say("Building the site.")
    builder.build(source, site, settings)
