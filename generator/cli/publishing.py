"""`render` and `serve`."""

from pathlib import Path

import click

from catalog.database.reader import Reader
from generator.cli import options
from generator.render.settings import SiteSettings

_output = click.option(
    "--output", type=options.PATH, show_default="the catalog's folder", help="The folder that holds site/."
)


@click.command(epilog="Example: polytope-catalog render --site-url https://example.org/polytopes/")
@_output
@options.page_limit
@options.site_url
@options.jobs
@options.catalog
def render(output: Path | None, page_limit: int, site_url: str | None, jobs: int | None, path: Path) -> None:
    """Make the static site from a catalog."""
    from generator.parallel.progress import Reporter
    from generator.pipeline import generate
    from generator.store.output import SITE

    folder = output or path.parent
    generate.render(path, folder, SiteSettings(page_limit, site_url), jobs, Reporter())
    print(f"Site: open {folder / SITE / 'index.html'} in a browser")


@click.command(epilog="Example: polytope-catalog serve --port 8080")
@_output
@click.option("--host", default="127.0.0.1", help="The address to listen on.")
@click.option("--port", type=options.Integer(0, 65535), default=8000, help="The port; 0 picks a free one.")
@options.catalog
def serve(output: Path | None, host: str, port: int, path: Path) -> None:
    """Serve the site until Ctrl-C. It is rendered first if there is none."""
    from generator.parallel.progress import Reporter
    from generator.pipeline import generate
    from generator.render.server import open_server
    from generator.store.output import SITE

    folder = output or path.parent
    Reader(path).close()
    if not (folder / SITE / "index.html").exists():
        generate.render(path, folder, SiteSettings(), None, Reporter())
    with open_server(folder / SITE, host, port) as server:
        print(f"Serving {folder / SITE} at http://{host}:{server.server_address[1]}/", flush=True)
        server.serve_forever()
