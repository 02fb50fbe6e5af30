"""`polytope-catalog`."""

import click

from generator.cli import options
from generator.cli.identifying import identify
from generator.cli.publishing import render, restore, serve
from generator.cli.querying import export, list_entries, show
from generator.cli.searching import count, fan
from generator.cli.triangulating import triangulate
from generator.cli.verifying import verify


@click.group(
    context_settings=options.CONTEXT,
    commands=[count, list_entries, show, export, identify, triangulate, fan, verify, render, serve, restore],
    epilog="""\b
Examples:
  polytope-catalog show S3.8.3
  polytope-catalog list --dim 3 --points 8..10
  echo '(0,0),(2,0),(0,2)' | polytope-catalog identify -""",
)
@options.version
def command() -> None:
    """Query, export and check a catalog of smooth lattice polytopes, which generate-catalog makes.

    Facet normals are inner normals, and volumes are normalized so that the unit simplex has volume 1.
    """
