"""`list`, `show` and `export`."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from catalog.database.query import Condition, field_named
from catalog.database.reader import Reader
from catalog.entry import FIELDS, stored_values
from catalog.fields import json_text, to_json_value
from catalog.normal_fan import fan_of
from catalog.writing import csv_format, json_format
from catalog.writing.exports import FORMATS
from catalog.writing.saving import save, stream
from generator.cli import fan_report, options
from generator.cli.filters import conditions_from, filter_options, names_in

_TABLE_COLUMNS = ("label", "n_vertices", "n_facets", "n_interior_points", "volume", "width", "fan", "variety")
CONVENTIONS = "A facet [c, n] is c + <n, x> >= 0 with n the inner normal. The unit simplex has volume 1."


@click.command(
    "list",
    epilog="""\b
A RANGE is 5, 5..8, 5.. or ..8. Examples:
  polytope-catalog list --dim 3 --points 8..10 --no-cayley
  polytope-catalog list --where 'h_star=[1,4,1,0]' --columns label,vertices
  polytope-catalog list --sort -volume --first 10 --format csv""",
)
@filter_options
@click.option("--format", "style", type=click.Choice(["table", "csv", "jsonl", "labels"]), default="table")
@click.option("--columns", metavar="FIELDS", multiple=True, help="The fields to print, with commas between.")
@options.catalog
def list_entries(
    path: Path, style: str, columns: tuple[str, ...], sort: tuple[str, ...], first: int | None, **filters: Any
) -> None:
    """List the entries that pass all the filters. Volumes are normalized."""
    with Reader(path) as reader:
        default = {"table": _TABLE_COLUMNS, "labels": ["label"]}.get(style, list(reader.fields))
        names = [field_named(name).name for name in names_in(columns) or default]
        rows = reader.values(
            [*names, "label"] if style == "labels" else names, conditions_from(filters), names_in(sort), first
        )
        sys.stdout.writelines(_lines(rows, names, style))


def _lines(rows: Iterable[Mapping[str, Any]], names: Sequence[str], style: str) -> Iterator[str]:
    if style == "csv":
        yield from csv_format.write(rows, names)
    elif style == "jsonl":
        yield from (json_format.line({n: to_json_value(FIELDS[n].kind, row[n]) for n in names}) for row in rows)
    elif style == "labels":
        yield from (f"{row['label']}\n" for row in rows)
    else:
        yield _table_line(names, names)
        yield from (_table_line([csv_format.cell_text(n, row[n]) or "-" for n in names], names) for row in rows)


def _table_line(cells: Sequence[str], names: Sequence[str]) -> str:
    """Widths are fixed beforehand, so that rows can be printed as they come."""
    padded = (
        cell.rjust(len(name)) if FIELDS[name].kind == "integer" else cell.ljust(max(len(name), 13))
        for cell, name in zip(cells, names)
    )
    return "  ".join(padded).rstrip() + "\n"


@click.command(
    epilog="""\b
Examples:
  polytope-catalog show S3.8.3
  polytope-catalog show S3.8.2 --fan --json"""
)
@click.argument("label")
@click.option("--fan", "of_fan", is_flag=True, help="Print its normal fan, as a toric variety, instead.")
@options.as_json
@options.catalog
def show(label: str, of_fan: bool, as_json: bool, path: Path) -> None:
    """Print one entry, or its fan."""
    with Reader(path) as reader:
        entry = reader.get(label)
        if reader.missing_fields:
            click.echo(f"Note: {reader.describe_missing()}", err=True)
        if of_fan:
            fan, count = fan_of(reader, entry), reader.count([Condition("fan", "=", entry.fan)])
            print(json_text(fan.as_dict()) if as_json else "\n".join(fan_report.report(fan, count)))
            return
        if as_json:
            sys.stdout.write(json_format.line(entry.as_dict()))
            return
        description = fan_of(reader, entry).description
    width = max(map(len, FIELDS))
    for name, value in stored_values(entry).items():
        print(f"{name:{width}}  {csv_format.cell_text(name, value) or '-'}")
        if name == "variety":
            print(f"{'description':{width}}  {description or '-'}")
    print(f"\n{CONVENTIONS}")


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
        entries = [reader.get(label) for label in labels] or reader.entries(conditions, names_in(sort), first)
        if output is None or output == "-":
            sys.stdout.buffer.writelines(stream(entries, FORMATS[format_name]))
        else:
            count = save(entries, FORMATS[format_name], output)
            click.echo(f"Wrote {count:,} file{'s' * (count != 1)} to {output}", err=True)
