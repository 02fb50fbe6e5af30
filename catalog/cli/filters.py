"""The options that select and sort entries."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

from catalog.cli import options
from catalog.fields.declaration import NUMBER_KINDS, Field
from catalog.fields.record import FIELDS
from catalog.storage.query import Condition, parse_conditions

Command = TypeVar("Command", bound=Callable[..., Any])

_FLAGGED = [field for field in FIELDS.values() if field.option]


def filter_options(command: Command) -> Command:
    """Add the options. The command takes `sort`, `first`, and the rest as keywords for `conditions_from`."""
    decorators: list[Callable[[Command], Command]] = [
        *map(_option, sorted(_FLAGGED, key=lambda field: field.kind not in NUMBER_KINDS)),
        click.option("--where", metavar="CONDITION", multiple=True, help="On any field, as in 'h_star[1]>=3'."),
        click.option("--sort", metavar="FIELDS", multiple=True, help="Fields to sort by; a minus reverses one."),
        click.option("--first", type=options.Integer(0, None), help="Stop after this many entries."),
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def _option(field: Field) -> Callable[[Command], Command]:
    if field.kind == "boolean":
        return click.option(f"{field.option}/--no{field.option[1:]}", field.name, default=None, help=field.meaning)
    metavar = "RANGE" if field.kind in NUMBER_KINDS else field.kind.upper()
    return click.option(field.option, field.name, metavar=metavar, multiple=True, help=f"{field.title}.")


def conditions_from(filters: Mapping[str, Any]) -> list[Condition]:
    """The conditions that the filter options give; all of them must hold."""
    texts = list(filters["where"])
    for field in _FLAGGED:
        given = filters[field.name]
        texts += [
            f"{field.name}={each}" for each in (given if isinstance(given, tuple) else [given]) if each is not None
        ]
    return [condition for text in texts for condition in parse_conditions(text)]


def names_in(lists: tuple[str, ...]) -> list[str]:
    """The names in some comma-separated lists."""
    return [name.strip() for text in lists for name in text.split(",")]
