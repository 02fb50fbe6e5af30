"""Options that several commands share."""

from pathlib import Path
from typing import Any

import click

from catalog.api import DEFAULT_PATH
from catalog.limits import MAX_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from catalog.version import __version__
from generator.render.settings import DEFAULT_PAGE_LIMIT

MAX_JOBS = 1024


class Integer(click.IntRange):
    """An integer in a range, under a name that reads well in an error message."""

    name = "integer"


CONTEXT: dict[str, Any] = {
    "help_option_names": ["-h", "--help"],
    "max_content_width": 100,
    "show_default": True,
}
DIMENSION = Integer(MIN_DIMENSION, MAX_DIMENSION)
LIMIT = Integer(1, MAX_LIMIT)
PATH = click.Path(path_type=Path, readable=False)
LIMIT_HELP = "The largest number of lattice points."

version = click.version_option(__version__, message="%(prog)s %(version)s")
catalog = click.option("--catalog", "path", type=PATH, default=DEFAULT_PATH, help="The catalog file.")
optional_catalog = click.option(
    "--catalog",
    "path",
    type=PATH,
    default=DEFAULT_PATH,
    help="The catalog file, for labels. The default may be absent.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON, one line for each answer.")
method = click.option(
    "--method",
    type=click.Choice(["auto", "blowup", "growth"]),
    default="auto",
    help="auto is Lorenz's blow-up method up to limit 12 in dimensions 2 and 3, and the growth search otherwise.",
)
jobs = click.option(
    "--jobs", type=Integer(1, MAX_JOBS), show_default="all cores", help="The number of worker processes."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Do the work on this dask scheduler.")
page_limit = click.option(
    "--page-limit",
    type=Integer(0, None),
    default=DEFAULT_PAGE_LIMIT,
    help="Entries with more lattice points get no static page; the browser makes theirs.",
)
site_url = click.option(
    "--site-url", metavar="URL", help="Where the site will be published, for citations and the sitemap."
)
