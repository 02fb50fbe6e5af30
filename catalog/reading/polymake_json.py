"""polymake's JSON, in which it saves since version 4.0."""

from typing import Any

from catalog.reading.json_values import matrix_rows
from catalog.reading.point_lists import TokenRow
from catalog.reading.polymake import dense_row


def read_matrix(value: Any, place: str) -> list[TokenRow]:
    """The rows of a dense or sparse matrix, which may end with its number of columns."""
    if not (isinstance(value, list) and value and isinstance(value[-1], dict)):
        return matrix_rows(value, place)
    columns = value[-1].get("cols")
    rows = [
        dense_row(row.items(), columns, place)[1] if isinstance(row, dict) else row
        for row in (value[:-1] if columns else value)
    ]
    return matrix_rows(rows, place)
