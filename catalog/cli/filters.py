"""The options that filter, sample and sort entries."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from difflib import get_close_matches
from typing import Any, TypeVar

import click

from catalog.cli import options
from catalog.cli.options import Command
from catalog.errors import InputError
from catalog.fields.declaration import NUMBER_KINDS, Field
from catalog.fields.record import FIELDS
from catalog.questions.conditions import option_conditions
from catalog.questions.selecting import impossible_term, select
from catalog.questions.selection import Selection
from catalog.questions.subject import Subject
from catalog.storage.query import SIZE_TERMS, Condition
from catalog.storage.reader import Reader

Item = TypeVar("Item")

_FLAGGED = [field for field in FIELDS.values() if field.option]


_SAMPLING = [
    click.option("--sample", type=options.Integer(1, None), help="Only so many of the entries, at random."),
    click.option("--seed", type=options.Integer(0, None), default=0, help="Which random sample."),
]


def filter_options(command: Command) -> Command:
    """Add the filters. The command takes them as keywords for `selection_from`."""
    flags = map(_option, sorted(_FLAGGED, key=lambda field: field.kind not in NUMBER_KINDS))
    where = click.option("--where", metavar="EXPRESSION", multiple=True, help="As in 'volume > 2*n_lattice_points'.")
    varieties = click.option("--varieties", is_flag=True, help="Keep one entry for each fan: the first that passes.")
    return options.with_all([where, varieties, *flags], command)


def sample_options(command: Command) -> Command:
    """Add `sample` and `seed`."""
    return options.with_all(_SAMPLING, command)


def order_options(command: Command) -> Command:
    """Add `sort` and `first`."""
    sort = click.option(
        "--sort", metavar="FORMULAS", multiple=True, help="Fields or formulas to sort by; a minus reverses one."
    )
    first = click.option("--first", type=options.Integer(0, None), help="Stop after this many entries.")
    return options.with_all([sort, first], command)


def _option(field: Field) -> Callable[[Command], Command]:
    if field.kind == "boolean":
        return click.option(f"{field.option}/--no{field.option[1:]}", field.name, default=None, help=field.meaning)
    metavar = "RANGE" if field.kind in NUMBER_KINDS else "|".join(field.choices) or field.kind.upper()
    return click.option(field.option, field.name, metavar=metavar, multiple=True, help=f"{field.title}.")


def has_filters(given: Mapping[str, Any]) -> bool:
    """Whether any filter was given."""
    return given["varieties"] or any(
        given[name] not in (None, ()) for name in ("where", *(field.name for field in _FLAGGED))
    )


def selection_from(subject: Subject, given: Mapping[str, Any], **options: bool) -> Selection:
    """The entries that pass the filters that the options give; all must hold. The `options` are those of `select`."""
    conditions: list[Condition] = []
    for field in _FLAGGED:
        values = given[field.name] if isinstance(given[field.name], tuple) else [given[field.name]]
        own = [each for value in values if value is not None for each in option_conditions(field.name, str(value))]
        if impossible_term(own) or len({each.value for each in own if each.operator == "="}) > 1:
            advice = f"for several, give a range such as 2..3, or --where '{field.name} in (...)'"
            raise InputError(f"all filters must hold, and no value passes each {field.option}; {advice}")
        conditions += own
    return select(subject, conditions, given["where"], varieties=given["varieties"], **options)


def noting_absence(selection: Selection, found: Iterable[Item]) -> Iterator[Item]:
    """Pass the results through. If there are none, remind the user that the catalog has a limit."""
    is_empty, extent = True, selection.subject.extent
    for item in found:
        is_empty = False
        yield item
    if is_empty:
        extent.check_whole()
    if is_empty and any(isinstance(each, Condition) and each.term == "variety" for each in selection.asked):
        near = ", ".join(map(repr, _near_names(selection)))
        hint = f"the nearest that occur are {near}" if near else "stats --by variety lists them"
        click.echo(f"Note: a variety has one name, though others may fit it; {hint}", err=True)
    if is_empty and not extent.is_bounded(selection.asked):
        click.echo(f"Note: no entry passes the filters, but {extent.holdings()}", err=True)


def _near_names(selection: Selection) -> list[str]:
    """If the filters name a variety that no entry of their sizes has, the names there that are most like it."""
    reader, conditions = selection.subject.collection, [x for x in selection.stored if isinstance(x, Condition)]
    wanted = next((value for term, sign, value in conditions if (term, sign) == ("variety", "=")), None)
    if not wanted or not isinstance(reader, Reader):
        return []
    names = [name for name in reader.tally("variety", [x for x in conditions if x.term in SIZE_TERMS]) if name]
    return [] if wanted in names else get_close_matches(wanted, names, n=4, cutoff=0)


def print_caption(caption: str, style: str) -> None:
    """Print what a table shows, below it. CSV and JSON Lines stay bare."""
    if style in ("table", "latex"):
        print(f"\n{caption}" if style == "table" else "\n".join(f"% {line}" for line in caption.splitlines()))


def names_in(lists: tuple[str, ...]) -> list[str]:
    """The fields and formulas in some lists. A comma in brackets or in quotes parts none.

    >>> names_in(("label, gcd(volume, 2)", "variety == 'a,b'"))
    ['label', 'gcd(volume, 2)', "variety == 'a,b'"]
    """
    names: list[str] = []
    for text in lists:
        start, depth = 0, 0
        for mark in re.finditer(r"""'[^']*'|"[^"]*"|[][(){},]""", text):
            depth += (mark[0] in ("(", "[", "{")) - (mark[0] in (")", "]", "}"))
            if mark[0] == "," and depth <= 0:
                names, start = [*names, text[start : mark.start()].strip()], mark.end()
        names.append(text[start:].strip())
    return names
