"""polymake's XML, the format of the thesis."""

import io
import re
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

from defusedxml import DefusedXmlException, ElementTree

from catalog.errors import InputError
from catalog.formats.point_lists import PointList, TokenRow
from catalog.formats.polymake import BigObject, Generators, dense_row, read_shape
from catalog.limits import MAX_NESTING

_DECLARATION = '<?xml version="1.0" encoding="utf-8"?>\n'
_ROOT_ATTRIBUTES = ' version="3.0" xmlns="http://www.math.tu-berlin.de/polymake/#3"'


def recognizes(text: str) -> bool:
    """Whether a text starts like XML."""
    return re.match(r"\s*<[?!a-zA-Z]", text) is not None


def read_objects(text: str) -> list[dict[str, Element]]:
    """The properties of each outermost object. A document type, and so any entity, is refused."""
    body = re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", text)  # The text is decoded already.
    objects, depth, object_depth = [], 0, None
    try:
        for event, element in ElementTree.iterparse(io.StringIO(body), ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            element.tag = element.tag.rpartition("}")[2]
            if depth > MAX_NESTING:
                raise InputError(f"XML elements are nested more than {MAX_NESTING} deep, the limit")
            if event == "start" and element.tag == "object" and object_depth is None:
                object_depth = depth
            elif object_depth is not None and depth < object_depth:
                objects.append({child.get("name", ""): child for child in element if child.tag == "property"})
                object_depth = None
    except DefusedXmlException as error:
        raise InputError("XML with a document type or entities is refused") from error
    except (ElementTree.ParseError, UnicodeError) as error:
        raise InputError(f"the XML is not well formed: {error}") from error
    if not objects:
        raise InputError("the XML holds no polymake object")
    return objects


def read_matrix(element: Element, name: str) -> list[TokenRow]:
    """The rows of a property that is a dense or sparse matrix."""
    rows = []
    for matrix in element:
        for number, vector in enumerate(matrix, 1):
            place = f"{name}, row {number}"
            entries = [(entry.get("i"), entry.text) for entry in vector]
            words = (vector.text or "").split()
            length = vector.get("dim") or matrix.get("cols")
            rows.append(dense_row(entries, length, place) if entries or (length and not words) else (place, words))
    return rows


def read(text: str) -> list[PointList]:
    """The polytopes of a file."""
    return [read_shape(properties, read_matrix) for properties in read_objects(text)]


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
