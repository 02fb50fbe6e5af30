"""The command `list`."""

import sys
from typing import Any

import click

from catalog.cli import sources
from catalog.cli.filters import filter_options, names_in, noting_absence, order_options, sample_options, selection_from
from catalog.labels import NAME
from catalog.questions.columns import Columns
from catalog.questions.ordering import Order
from catalog.writing.rows import STYLES, lines

_TABLE_COLUMNS = ("label", "n_vertices", "n_facets", "n_interior_points", "volume", "width", "fan", "variety")
_VARIETY_COLUMNS = ("label", "dimension", "picard_rank", "is_fano", "anticanonical_degree", "fan", "variety")


@click.command(
    "list",
    epilog="""\b
A RANGE is 5, 5..8, 5.. or ..8. Examples:
  polytope-catalog list --dim 3 --points 8..10 --no-cayley
  polytope-catalog list --where 'volume > n_lattice_points and not is_cayley' --columns label,vertices
  polytope-catalog list --sort -volume --first 10 --format csv
  polytope-catalog list --sort '-volume/n_lattice_points' --columns 'label,volume/n_lattice_points'""",
)
@sources.source_options
@click.option("--format", "style", type=click.Choice([*STYLES, "labels"]), default="table")
@click.option(
    "--columns", metavar="FORMULAS", multiple=True, help="The fields or formulas to print, with commas between."
)
@order_options
@sample_options
@filter_options
def list_entries(
    style: str,
    columns: tuple[str, ...],
    sort: tuple[str, ...],
    first: int | None,
    sample: int | None,
    seed: int,
    **given: Any,
) -> None:
    """List the entries that pass all the filters: of the catalog, of some labels, or of your own input."""
    with sources.opened(given) as subject:
        texts = names_in(columns)
        if not texts and subject.extent.lacks_polytopes:
            texts = [*_VARIETY_COLUMNS, *subject.shown]
        elif not texts and style not in ("csv", "jsonl"):
            texts = [*_TABLE_COLUMNS, *subject.shown]
        asked, selection = Columns(subject, texts), selection_from(subject, given)
        order = Order(selection.sampled(sample, seed), names_in(sort), first)
        asked = Columns(subject, ["label"]) if style == "labels" else asked if texts else order.usual_columns()
        rows = order.rows(asked)
        if first != 0:
            rows = noting_absence(selection, rows)
        if style == "labels":
            sys.stdout.writelines(f"{row['label'] or row[NAME]}\n" for row in rows)
        else:
            sys.stdout.writelines(lines(rows, asked.kinds, style))
