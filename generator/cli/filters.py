"""The options that select and sort entries."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

from catalog.database.query import Condition, parse_conditions
from catalog.entry import FIELDS
from generator.cli import options

Command = TypeVar("Command", bound=Callable[..., Any])

_RANGES = {
    "--dim": "dimension",
    "--points": "n_lattice_points",
    "--interior": "n_interior_points",
    "--boundary": "n_boundary_points",
    "--vertices": "n_vertices",
    "--edges": "n_edges",
    "--facets": "n_facets",
    "--volume": "volume",
    "--degree": "degree",
    "--width": "width",
    "--gorenstein-index": "gorenstein_index",
    "--automorphisms": "n_automorphisms",
    "--picard-rank": "picard_rank",
    "--shortest-edge": "shortest_edge",
    "--nef-value": "nef_value",
    "--anticanonical-degree": "anticanonical_degree",
    "--demazure-roots": "n_demazure_roots",
}
_PROPERTIES = [field for field in FIELDS.values() if field.kind == "boolean"]


def filter_options(command: Command) -> Command:
    """Add the options. The command takes `sort`, `first`, and the rest as keywords for `conditions_from`."""
    decorators = [
        click.option(flag, name, metavar="RANGE", multiple=True, help=f"{FIELDS[name].title}.")
        for flag, name in _RANGES.items()
    ]
    for field in _PROPERTIES:
        word = field.name.removeprefix("is_").removeprefix("has_").replace("_", "-")
        decorators.append(click.option(f"--{word}/--no-{word}", field.name, default=None, help=field.meaning))
    decorators += [
        click.option("--fan", "fan", metavar="LABEL", multiple=True, help="The name of the normal fan."),
        click.option("--where", metavar="CONDITION", multiple=True, help="On any field, as in 'h_star[1]>=3'."),
        click.option("--sort", metavar="FIELDS", multiple=True, help="Fields to sort by; a minus reverses one."),
        click.option("--first", type=options.Integer(0, None), help="Stop after this many entries."),
    ]
    for decorator in reversed(decorators):
        command = decorator(command)
    return command


def conditions_from(filters: Mapping[str, Any]) -> list[Condition]:
    """The conditions that the filter options give; all of them must hold."""
    texts = list(filters["where"])
    texts += [f"{name}={value}" for name in (*_RANGES.values(), "fan") for value in filters[name]]
    texts += [f"{field.name}={filters[field.name]}" for field in _PROPERTIES if filters[field.name] is not None]
    return [condition for text in texts for condition in parse_conditions(text)]


def names_in(lists: tuple[str, ...]) -> list[str]:
    """The names in some comma-separated lists."""
    return [name.strip() for text in lists for name in text.split(",")]
