"""Options that several commands share."""

from pathlib import Path
from typing import Any

import click

from catalog.api.catalog import DEFAULT_PATH
from catalog.limits import MAX_DIMENSION, MIN_DIMENSION
from catalog.version import __version__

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
PATH = click.Path(path_type=Path, readable=False)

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
jobs = click.option(
    "--jobs", type=Integer(1, MAX_JOBS), show_default="all cores", help="The number of worker processes."
)
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Do the work on this dask scheduler.")
