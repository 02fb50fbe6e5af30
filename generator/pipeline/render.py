"""Making the site of a catalog, and putting it into place."""

from pathlib import Path

from catalog.runtime.executor import Executor
from catalog.runtime.progress import Reporter
from catalog.runtime.workers import Workers
from catalog.storage.file_reader import FileReader
from generator.pipeline.fano import write_catalog
from generator.pipeline.job import Job
from generator.site.settings import SiteSettings
from generator.store.output import SITE, SOURCE, Output, open_output

SITE_MODULES = ("generator.site.rendering", "catalog.writing.charts")
"""What every worker needs for a site, and is slow to import."""


def render(catalog: Path, folder: Path, settings: SiteSettings, jobs: int | None, reporter: Reporter) -> None:
    """Make the site of a catalog, in an output folder. One of an older format is upgraded in a passing copy."""
    with FileReader(catalog) as reader:
        is_old = bool(reader.missing_fields or (reader.fano_counts and reader.fano.missing_fields))
    with open_output(folder, writes_catalog=False, writes_site=True) as output, Executor(reporter, jobs) as executor:
        if is_old:
            reporter.say(
                f"{catalog} stores fewer fields than a site has, so they are computed; the file is not changed."
            )
            catalog = write_catalog(Job.of({}, catalog), output.stage, executor)
        stage_site(catalog, output, settings, executor.workers, reporter)
        output.publish()


def stage_site(catalog: Path, output: Output, settings: SiteSettings, workers: Workers, reporter: Reporter) -> None:
    """Make the site where `publish` will find it."""
    from generator.site.rendering import render_site

    with workers:  # After a failure or Ctrl-C they must not write on while the stage is removed.
        render_site(catalog, output.stage / SOURCE, output.stage / SITE, settings, workers, reporter)
