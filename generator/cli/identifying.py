"""`identify`."""

import sys
from pathlib import Path

import click

from catalog.database.reader import Reader
from catalog.errors import InputError
from catalog.identification import Identification, identify_points
from catalog.reading.point_lists import Orientation
from catalog.reading.polytopes import InputFormat, read_polytopes
from catalog.reading.text import read_text
from catalog.writing import json_format
from generator.cli import options


@click.command(
    epilog="""\b
Examples:
  polytope-catalog identify points.csv
  echo '(0,0),(2,0),(0,1),(2,1)' | polytope-catalog identify - --json"""
)
@click.argument("file")
@click.option("--points", type=click.Choice(["rows", "columns"]), help="Say which of the two are the points.")
@click.option(
    "--input-format",
    type=click.Choice(["auto", "rows", "palp"]),
    default="auto",
    help="Say whether rows of numbers have a PALP header.",
)
@click.option("--split/--no-split", default=None, help="Say whether a blank line starts another polytope.")
@options.as_json
@options.catalog
def identify(
    file: str,
    points: Orientation | None,
    input_format: InputFormat,
    split: bool | None,
    as_json: bool,
    path: Path,
) -> None:
    """Find the label of a polytope, with a lattice map as proof.

    FILE, or - for standard input, holds one polytope or many: JSON, Python, Sage, Macaulay2, Julia or Magma
    literals, plain rows, CSV, PALP, Normaliz, or polymake XML or JSON.
    """
    with Reader(path) as reader:
        inputs = read_polytopes(read_text(file), points, input_format, split)
        told: set[str] = set()
        for number, each in enumerate(inputs, 1):
            try:
                answer = identify_points(each.rows, reader, each.notes)
            except InputError as error:
                raise InputError(f"polytope {number}: {error}" if len(inputs) > 1 else str(error)) from error
            for note in (note for note in answer.notes if note not in told):
                told.add(note)
                click.echo(f"Note: {note}", err=True)
            sys.stdout.write(json_format.line(answer.as_dict()) if as_json else _report(answer))


def _report(answer: Identification) -> str:
    if not answer.smooth:
        return f"not smooth: {answer.reason}\n"
    return (
        f"{answer.label or f'smooth, but {answer.reason}'}\n"
        f"  dimension {answer.dimension}, {answer.n_lattice_points} lattice points, normalized volume {answer.volume}\n"
        f"  normal form  {json_format.line(answer.normal_form)}"
        f"  matrix       {json_format.line(answer.matrix)}"
        f"  translation  {json_format.line(answer.translation)}"
    )
