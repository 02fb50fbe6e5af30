"""Options that the commands which search or publish share."""

import click

from catalog.cli.options import Integer
from catalog.limits import MAX_LIMIT
from generator.site.settings import DEFAULT_PAGE_LIMIT

LIMIT = Integer(1, MAX_LIMIT)
LIMIT_HELP = "The largest number of lattice points."

method = click.option(
    "--method",
    type=click.Choice(["auto", "blowup", "growth"]),
    default="auto",
    help="auto is Lorenz's blow-up method up to limit 12 in dimensions 2 and 3, and the growth search otherwise.",
)
page_limit = click.option(
    "--page-limit",
    type=Integer(0, None),
    default=DEFAULT_PAGE_LIMIT,
    help="Entries with more lattice points get no static page; the browser makes theirs.",
)
site_url = click.option(
    "--site-url", metavar="URL", help="Where the site will be published, for citations and the sitemap."
)
