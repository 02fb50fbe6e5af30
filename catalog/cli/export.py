"""The command `export`."""

import sys
from pathlib import Path
from typing import Any

import click

from catalog.cli import sources
from catalog.cli.filters import (
    filter_options,
    has_filters,
    names_in,
    noting_absence,
    order_options,
    sample_options,
    selection_from,
)
from catalog.questions.ordering import Order
from catalog.writing.exports import FORMATS
from catalog.writing.rows import lines
from catalog.writing.saving import create, is_folder, save_each, stream


@click.command(
    epilog="""\b
Examples:
  polytope-catalog export S3.8.3 --format polymake-xml > cube.xml
  polytope-catalog export --dim 3 --reflexive --format palp
  polytope-catalog export --where 'width > 1' --format parquet --output wide.parquet
  polytope-catalog export --dim 2 --points ..8 --format svg --output pictures/"""
)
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
@sources.source_options
@order_options
@sample_options
@filter_options
def export(
    format_name: str,
    output: str | None,
    everything: bool,
    sort: tuple[str, ...],
    first: int | None,
    sample: int | None,
    seed: int,
    **given: Any,
) -> None:
    """Write entries for another system. Give their labels, your own input, or the filters of `list`."""
    form, order, output = FORMATS[format_name], names_in(sort), None if output == "-" else output
    is_own = given["labels"] or given["files"]
    is_whole = everything or given["collection"] == "fano"
    if (is_own and everything) or not (is_own or has_filters(given) or is_whole or first is not None or sample):
        raise click.UsageError("give either labels, --input or filters, or else --all")
    if form.is_binary and output is None and sys.stdout.isatty():
        raise click.UsageError(f"a {form.title} file is not for a terminal; give --output")
    with sources.opened(given) as subject:
        selection = selection_from(subject, given, must_be_whole=True)
        if given["files"] and not given["smooth_only"]:  # A member that is not smooth must come before any output.
            selection = selection.settled()
        ordering = Order(selection.sampled(sample, seed), order, first)
        needed = [*form.needed, *(subject.shown if form.has_all_fields else ())]
        needed = ["label"] if form.of_fan and subject.extent.lacks_polytopes else needed
        if output and is_folder(output):
            count = save_each(noting_absence(selection, ordering.entries(needed)), form, Path(output))
            click.echo(f"Wrote {count:,} file{'' if count == 1 else 's'} to {output}", err=True)
            return
        if format_name == "parquet":  # Whole columns are many times quicker than entries.
            from catalog.storage.arrow import parquet

            columns = ordering.usual_columns(for_table=True)
            content = parquet(columns.fields, noting_absence(selection, ordering.batches(columns)))
        elif format_name == "csv":  # Its heading must suit all entries.
            columns = ordering.usual_columns()
            content = map(str.encode, lines(noting_absence(selection, ordering.rows(columns)), columns.kinds, "csv"))
        else:
            content = stream(noting_absence(selection, ordering.entries(needed)), form)
        if output:
            create(Path(output), content)
            click.echo(f"Wrote 1 file to {output}", err=True)
        else:
            sys.stdout.buffer.writelines(content)
