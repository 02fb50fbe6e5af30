"""JSON and JSON Lines: an object for each entry."""

from collections.abc import Iterable, Iterator
from typing import Any

from catalog.entry import Entry
from catalog.fields import json_text


def line(values: Any) -> str:
    """A value as one line of JSON."""
    return json_text(values) + "\n"


def write_lines(entries: Iterable[Entry]) -> Iterator[str]:
    """An object for each entry, one to a line."""
    return (line(entry.as_dict()) for entry in entries)


def write_one(entry: Entry) -> str:
    """An object with a field on each line."""
    fields = (f' "{name}": {json_text(value)}' for name, value in entry.as_dict().items())
    return "{\n" + ",\n".join(fields) + "\n}\n"


def write_list(entries: Iterable[Entry]) -> Iterator[str]:
    """An array of objects."""
    yield "["
    for position, entry in enumerate(entries):
        yield ("," if position else "") + "\n" + json_text(entry.as_dict())
    yield "\n]\n"
