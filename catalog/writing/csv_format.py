"""CSV with a polytope on each row and its lists as JSON text."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from catalog.fields.record import FIELDS
from catalog.fields.values import json_text, to_json_value


def cell_text(name: str, value: Any) -> str:
    """A field's value as text: JSON, except that strings are bare and a missing value is empty."""
    plain = to_json_value(FIELDS[name].kind, value)
    return "" if plain is None else plain if isinstance(plain, str) else json_text(plain)


def write(rows: Iterable[Mapping[str, Any]], names: Sequence[str]) -> Iterator[str]:
    """A header and a line for each row. Text that a spreadsheet would run as a formula gets an apostrophe."""
    yield ",".join(names) + "\n"
    for row in rows:
        cells = (cell_text(name, row[name]) for name in names)
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerow(
            "'" * (cell.startswith(tuple("=+-@\t\r")) and not cell[1:].isdigit()) + cell for cell in cells
        )
        yield buffer.getvalue()
