"""The order in which a site is made."""

from collections.abc import Callable
from functools import partial
from operator import call
from pathlib import Path

from more_itertools import chunked

from catalog.errors import CatalogError
from catalog.runtime.progress import Reporter
from catalog.runtime.workers import Workers
from catalog.storage.file_reader import FileReader
from generator.site import builder, downloads, fano_pages, overview_pages, plots, polytope_pages
from generator.site.data.chunks import write_chunk
from generator.site.data.fano import write_fano_data
from generator.site.data.index import write_index
from generator.site.data.ranks import Ranks
from generator.site.data.statistics import Statistics
from generator.site.settings import SiteSettings
from generator.site.target import Target
from generator.site.templates import file_size
from generator.store.output import published_size

PAGES_IN_A_BATCH = 5


def render_site(
    catalog: Path, source: Path, site: Path, settings: SiteSettings, workers: Workers, reporter: Reporter
) -> None:
    """Write the pages' source, and build the site from it. Both folders are new."""

    def run(title: str, jobs: list[Callable[[], object]]) -> None:
        with reporter.task(title, len(jobs)) as task:
            for _ in workers.map(call, jobs, ordered=False):
                task.advance()

    with FileReader(catalog) as reader:
        target = Target.of(catalog, reader, source, settings)
        polytope_pages.write_forwarding_pages(reader, target)
        paged = (label for selection in target.paged() for label in reader.labels(selection))
        groups = list(chunked(paged, PAGES_IN_A_BATCH))
        run("Writing pages", [partial(polytope_pages.write_pages, target, labels) for labels in groups])
        ranks = Ranks.of(reader)
        statistics, first_vertices = Statistics(ranks), []
        with reporter.task("Writing data files", len(ranks.chunks())) as task:
            for written in workers.map(partial(write_chunk, target, ranks), ranks.chunks()):
                statistics.extend(written.statistics)
                first_vertices += written.first_vertices
                task.advance()
        twins = fano_pages.find_twins(reader, target, workers, reporter)
        fano_pages.write_tables(reader, target, twins)
        fano_data = [partial(write_fano_data, target, ranks, twins)] if twins else []
        write_index(reader, target, ranks, first_vertices)
        plotting = plots.jobs(reader, target, ranks, statistics)
        run("Writing downloads", [*fano_data, *downloads.jobs(reader, target, ranks)])
        overview_pages.write_pages(reader, target, ranks, statistics, list(plotting))
    # The builder takes one core, and needs none of the pictures. So they are drawn meanwhile.
    files = [partial(polytope_pages.write_files, target, labels) for labels in groups]
    run("Building the site and drawing", [partial(builder.build, source, site, settings), *plotting.values(), *files])
    builder.add_files(source, site)
    n_bytes = published_size(site)
    if settings.most_megabytes and n_bytes > settings.most_megabytes * 10**6:
        raise CatalogError(
            f"the site has {file_size(n_bytes)}, more than the {settings.most_megabytes:,} MB of --size-limit, "
            "and is not put in place; lower --page-limit"
        )
    reporter.say(f"The site has {file_size(n_bytes)}.")
