"""polymake's XML, the format of the thesis."""

import io
import re
from xml.etree.ElementTree import Element

from defusedxml import DefusedXmlException, ElementTree

from catalog.errors import InputError
from catalog.limits import MAX_NESTING
from catalog.reading.point_lists import PointList, TokenRow
from catalog.reading.polymake import dense_row, read_shape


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
