"""`export`."""

import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from catalog.cli import options
from catalog.cli.filters import conditions_from, filter_options, names_in
from catalog.fields.record import Record
from catalog.storage.query import Condition
from catalog.storage.reader import Reader
from catalog.writing.exports import FORMATS
from catalog.writing.saving import save, stream


@click.command(
    epilog="""\b
Examples:
  polytope-catalog export S3.8.3 --format polymake-xml > cube.xml
  polytope-catalog export --dim 3 --reflexive --format palp
  polytope-catalog export --dim 2 --points ..8 --format svg --output pictures/"""
)
@click.argument("labels", nargs=-1)
@click.option(
    "--format",
    "format_name",
    type=click.Choice(list(FORMATS)),
    default="json",
    metavar="FORMAT",
    help=f"{', '.join(FORMATS)}.",
)
@click.option("--output", "-o", metavar="PATH", help="A new file, or a folder (ending in /) for a file per entry.")
@click.option("--all", "everything", is_flag=True, help="Export the whole catalog.")
@filter_options
@options.catalog
def export(
    labels: tuple[str, ...],
    format_name: str,
    output: str | None,
    everything: bool,
    path: Path,
    sort: tuple[str, ...],
    first: int | None,
    **filters: Any,
) -> None:
    """Write entries for another system. Give their labels, or the filters of `list`."""
    conditions = conditions_from(filters)
    if bool(labels) == bool(conditions or everything or first is not None):
        raise click.UsageError("give either labels, or filters, or --all")
    if format_name == "png" and output is None and sys.stdout.isatty():
        raise click.UsageError("a PNG image is not for a terminal; give --output")
    with Reader(path) as reader:
        entries = _named(reader, labels, names_in(sort)) or reader.entries(conditions, names_in(sort), first)
        if output is None or output == "-":
            sys.stdout.buffer.writelines(stream(entries, FORMATS[format_name]))
        else:
            count = save(entries, FORMATS[format_name], output)
            click.echo(f"Wrote {count:,} file{'s' * (count != 1)} to {output}", err=True)


def _named(reader: Reader, labels: Sequence[str], sort: Sequence[str]) -> list[Record]:
    """The entries with some labels, in the order given unless they are sorted."""
    entries = list(map(reader.get, labels))
    if entries and sort:
        rows = reader.values(["label"], [Condition("label", "in", labels)], sort)
        ranks = {row["label"]: rank for rank, row in enumerate(rows)}
        entries.sort(key=lambda entry: ranks[entry.label])
    return entries
