"""The command `show`."""

import sys
from collections.abc import Callable, Iterator
from typing import Any, cast

import click

from catalog.any_polytope.constructing import n_cuts
from catalog.api.entry import Entry
from catalog.cli import fan_report, inputs, options, sources
from catalog.errors import PastLimitError
from catalog.fields.record import FAN_FIELDS, FIELDS, json_values, name_of, usual_fields, usual_values, values_of
from catalog.fields.values import json_text
from catalog.questions.ordering import Order
from catalog.questions.selection import Selection
from catalog.writing.rows import cell_text

CONVENTIONS = "A facet [c, n] is c + <n, x> >= 0 with n the inner normal. The unit simplex has volume 1."
_MOST_WORK_ON_CUTS = 20_000
"""With no label, or for a sevenfold, blow-ups are listed only if their number times that of the vertices is no more."""


@click.command(
    epilog="""\b
Examples:
  polytope-catalog show S3.8.3
  polytope-catalog show S3.8.2 --fan --json
  echo '(0,0), (100,0), (0,100)' | polytope-catalog show --input -"""
)
@sources.source_options
@inputs.ORIENTATION_OPTION
@click.option("--fan", "of_fan", is_flag=True, help="Print the normal fan, as a toric variety, instead.")
@options.as_json
def show(of_fan: bool, as_json: bool, **given: Any) -> None:
    """Print all fields of some entries, or of your own polytopes, or their fans."""
    if not given["labels"] and not given["files"]:
        raise click.UsageError("give a label, such as S3.8.3 or R4.24, or --input")
    with sources.opened(given) as subject:
        needed = list(FAN_FIELDS) if of_fan else [*usual_fields(is_shown=True), *subject.shown]
        for number, entry in enumerate(cast("Iterator[Entry]", Order(Selection(subject)).entries(needed))):
            if as_json and of_fan:
                print(json_text(entry.normal_fan().as_dict()))
            elif as_json:
                print(json_text(json_values(entry, is_shown=True)))
            else:
                lines = fan_report.report(entry) if of_fan else _report(entry)
                sys.stdout.write(("\n" if number else "") + "".join(f"{line}\n" for line in lines))
    if not as_json:
        print(f"\n{fan_report.CONVENTIONS if of_fan else CONVENTIONS}")


def _report(entry: Entry) -> Iterator[str]:
    texts = {}
    values, given = usual_values(entry, is_shown=True), values_of(entry)
    for name in [*usual_fields(given.further, given.left_out, is_shown=True), *given.own]:
        texts[name] = cell_text(FIELDS[name].kind if name in FIELDS else "any", values.get(name, "?"))
    texts |= {"label": name_of(entry), "blow_ups": _listed(lambda: _blow_ups(entry))}
    texts["blow_downs"] = _listed(entry.blow_downs)
    width = max(map(len, texts))
    return (f"{name:{width}}  {text or '-'}" for name, text in texts.items())


def _blow_ups(entry: Entry) -> tuple[Entry, ...]:
    may_be_slow = not entry.label or values_of(entry).left_out
    if may_be_slow and (count := n_cuts(entry)) * entry.n_vertices > _MOST_WORK_ON_CUTS:
        raise PastLimitError(f"there are {count:,} ways to cut off a face")
    return entry.blow_ups()


def _listed(relatives: Callable[[], tuple[Entry, ...]]) -> str:
    """The labels of some relatives, and how many have none."""
    try:
        found = relatives()
    except PastLimitError as error:
        return f"not listed: {error}"
    labels = [each.label for each in found if each.label]
    return ", ".join([*labels, f"{len(found) - len(labels):,} with no label"] if len(labels) < len(found) else labels)
