"""`triangulate`."""

import sys
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain
from pathlib import Path
from typing import Any

import click

from catalog.api import DEFAULT_PATH
from catalog.database.reader import Reader
from catalog.errors import InputError
from catalog.fields import json_text
from catalog.triangulating import triangulate_points
from catalog.triangulation.answer import Triangulation
from generator.cli import options


@click.command(
    epilog="""\b
Examples:
  polytope-catalog triangulate S3.8.3 S3.42.253 --json
  echo '(0,0),(3,0),(0,2)' | polytope-catalog triangulate --input -"""
)
@click.argument("labels", nargs=-1)
@click.option("--input", "file", metavar="FILE", help="Polytopes as `identify` reads them; - is standard input.")
@options.as_json
@options.optional_catalog
def triangulate(labels: tuple[str, ...], file: str | None, as_json: bool, path: Path | None, **reading: Any) -> None:
    """Give a regular unimodular flag triangulation, by heights and simplices, or a witness that there is none.

    The polytopes are entries, or any lattice polytopes in a file, which need not be smooth and need no catalog.
    """
    if not labels and file is None:
        raise click.UsageError("give labels, or --input")
    needs_catalog = path or labels or Path(DEFAULT_PATH).exists()
    with Reader(path or Path(DEFAULT_PATH)) if needs_catalog else nullcontext() as reader:
        entries = [reader.get(label) for label in labels] if reader else []
        answers = chain((entry.triangulation() for entry in entries), _of_input(file, reader, reading))
        told: set[str] = set()
        for answer in answers:
            for note in (note for note in answer.notes if note not in told):
                told.add(note)
                click.echo(f"Note: {note}", err=True)
            sys.stdout.write(json_text(vars(answer)) + "\n" if as_json else _report(answer))


def _of_input(file: str | None, reader: Reader | None, reading: dict[str, Any]) -> Iterator[Triangulation]:
    from catalog.reading.polytopes import read_polytopes
    from catalog.reading.text import read_text

    inputs = [] if file is None else read_polytopes(read_text(file), None, "auto", None)
    for number, each in enumerate(inputs, 1):
        try:
            yield triangulate_points(each.rows, reader, each.notes)
        except InputError as error:
            raise InputError(f"polytope {number}: {error}" if len(inputs) > 1 else str(error)) from error


def _report(answer: Triangulation) -> str:
    name = f"{answer.label}: " if answer.label else ""
    if answer.simplices is None:
        verdict = "undecided" if answer.has_quadratic_triangulation is None else "no quadratic triangulation exists"
        return f"{name}{verdict}: {answer.reason}\n"
    count = len(answer.simplices)
    return (
        f"{name}a quadratic triangulation with {count} simpl{'ex' if count == 1 else 'ices'}\n"
        f"  points     {json_text(answer.points)}\n"
        f"  heights    {json_text(answer.heights)}\n"
        f"  simplices  {json_text(answer.simplices)}\n"
    )
