"""polymake's JSON, in which it saves since version 4.0."""

import json
from collections.abc import Iterable, Iterator
from typing import Any

from catalog.fields import json_text
from catalog.writing.polymake import BigObject, Generators

_NAMESPACE = {"_ns": {"polymake": ["https://polymake.org", "4.0"]}}


def _members(item: BigObject) -> dict[str, Any]:
    properties = {
        name: [value.points, *[[{"cols": len(value.points[0])}]] * 2] if isinstance(value, Generators) else value
        for name, value in item.properties.items()
    }
    return {"_type": item.type, "_id": item.name, "_info": {"description": item.description}, **properties}


def write_one(item: BigObject) -> str:
    """A file with one object."""
    return json_text(_NAMESPACE | _members(item)) + "\n"


def write_list(items: Iterable[BigObject], type_name: str) -> Iterator[str]:
    """A file with an array of objects, for `load_data`."""
    yield json.dumps(_NAMESPACE | {"_type": f"common::Array<{type_name}>"})[:-1] + ', "data": ['
    for position, item in enumerate(items):
        yield ("," if position else "") + "\n" + json_text(_members(item))
    yield "\n]}\n"
