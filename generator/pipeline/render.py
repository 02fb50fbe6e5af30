"""Making the site of a catalog, and putting it into place."""

from pathlib import Path

from catalog.runtime.progress import Reporter
from catalog.runtime.workers import Workers
from catalog.storage.file_reader import FileReader
from generator.site.settings import SiteSettings
from generator.store.output import SITE, SOURCE, Output, open_output


def render(catalog: Path, folder: Path, settings: SiteSettings, jobs: int | None, reporter: Reporter) -> None:
    """Make the site of a catalog, in an output folder."""
    FileReader(catalog).close()
    with open_output(folder, writes_catalog=False, writes_site=True) as output:
        stage_site(catalog, output, settings, Workers(jobs), reporter)
        output.publish()


def stage_site(catalog: Path, output: Output, settings: SiteSettings, workers: Workers, reporter: Reporter) -> None:
    """Make the site where `publish` will find it."""
    from generator.site.rendering import render_site

    with workers:  # After a failure or Ctrl-C they must not write on while the stage is removed.
        render_site(catalog, output.stage / SOURCE, output.stage / SITE, settings, workers, reporter)
