"""`list`."""

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import click

from catalog.cli import options
from catalog.cli.filters import conditions_from, filter_options, names_in
from catalog.fields.record import FIELDS
from catalog.fields.values import to_json_value
from catalog.storage.query import field_named
from catalog.storage.reader import Reader
from catalog.writing import csv_format, json_format

_TABLE_COLUMNS = ("label", "n_vertices", "n_facets", "n_interior_points", "volume", "width", "fan", "variety")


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
