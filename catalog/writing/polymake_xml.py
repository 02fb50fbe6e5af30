"""polymake's XML, the format of the thesis."""

from collections.abc import Iterable, Iterator
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from catalog.writing.polymake import BigObject, Generators

_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'
_ROOT_ATTRIBUTES = ' version="3.0" xmlns="http://www.math.tu-berlin.de/polymake/#3"'


def _property(name: str, value: Any) -> str:
    if isinstance(value, int):
        return f' <property name="{name}" value="{str(value).lower()}"/>\n'
    if isinstance(value, Generators):
        empty = f'  <m cols="{len(value.points[0])}"/>\n'
        return f' <property name="{name}">\n  <m>\n{_matrix(value.points)}{empty}{empty}  </m>\n </property>\n'
    return f' <property name="{name}">\n{_matrix(value)} </property>\n'


def _matrix(rows: Iterable[Iterable[int]]) -> str:
    return "  <m>\n" + "".join(f"   <v>{' '.join(map(str, row))}</v>\n" for row in rows) + "  </m>\n"


def _object(item: BigObject, attributes: str = "") -> str:
    head = f"<object name={quoteattr(item.name)} type={quoteattr(item.type)}{attributes}>\n"
    properties = "".join(_property(name, value) for name, value in item.properties.items())
    return f"{head} <description>{escape(item.description)}</description>\n{properties}</object>\n"


def write_one(item: BigObject) -> str:
    """A file with one object."""
    return _DECLARATION + _object(item, _ROOT_ATTRIBUTES)


def write_list(items: Iterable[BigObject], type_name: str) -> Iterator[str]:
    """A file with an array of objects, for `load_data`."""
    yield f"{_DECLARATION}<data type={quoteattr(f'common::Array<{type_name}>')}{_ROOT_ATTRIBUTES}>\n<m>\n"
    yield from map(_object, items)
    yield "</m>\n</data>\n"
