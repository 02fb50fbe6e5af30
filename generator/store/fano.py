"""Where the search and the rows of the Fano collection wait, and putting the rows into a new catalog.

They are slow to compute, and do not depend on the rest of the request. So they have a scratch file of their own, from
which any later run resumes. A dimension enters the catalog in one transaction, with its row of coverage.
"""

import json
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from sqlite_utils import Database

from catalog.fields.record import FANO_FIELDS
from catalog.fields.values import from_json_value, json_text
from catalog.geometry.linear import Matrix
from catalog.storage.connection import open_for_writing, writing
from catalog.storage.schema import FANO_COVERAGE, FANO_TABLE, StoredRow


class FanoScratch:
    """The units of the search and the rows that are finished, by their numbers."""

    def __init__(self, db: Database) -> None:
        self._db = db
        db.execute("CREATE TABLE IF NOT EXISTS rows (position INTEGER PRIMARY KEY, dimension INTEGER, cells TEXT)")
        db.execute("CREATE TABLE IF NOT EXISTS units (dimension INTEGER, number INTEGER, found TEXT, nodes INTEGER)")

    def units(self, dimension: int) -> dict[int, tuple[list[Matrix], int]]:
        """The polytopes and the number of nodes of each unit that has finished, by its number."""
        rows = self._db.execute("SELECT number, found, nodes FROM units WHERE dimension = ?", [dimension])
        return {k: ([from_json_value("matrix", x) for x in json.loads(found)], nodes) for k, found, nodes in rows}

    def add_unit(self, dimension: int, number: int, result: tuple[list[Matrix], int]) -> None:
        """Keep the result of a unit."""
        with self._db.atomic():
            self._db.execute(
                "INSERT INTO units VALUES (?, ?, ?, ?)", [dimension, number, json_text(result[0]), result[1]]
            )

    def finished(self) -> set[int]:
        """The numbers of the rows that need not be computed again."""
        return {row[0] for row in self._db.execute("SELECT position FROM rows")}

    def add(self, rows: Iterable[StoredRow]) -> None:
        """Keep all of some rows or none."""
        with self._db.atomic():
            packed = ((row["position"], row["dimension"], json_text(row)) for row in rows)
            self._db.conn.executemany("INSERT INTO rows VALUES (?, ?, ?)", packed)

    def rows(self, dimension: int) -> Iterator[StoredRow]:
        """The rows of a dimension, in order."""
        found = self._db.execute("SELECT cells FROM rows WHERE dimension = ? ORDER BY position", [dimension])
        return (json.loads(cells) for (cells,) in found)


@contextmanager
def open_fano_scratch(path: Path) -> Iterator[FanoScratch]:
    """The scratch file, as far as it has come."""
    with writing(path), closing(open_for_writing(path)) as db:
        yield FanoScratch(db)


def add_dimension(catalog: Path, dimension: int, rows: Iterable[StoredRow]) -> None:
    """Append a dimension of the Fano collection to a catalog that is not yet in use."""
    with writing(catalog), closing(open_for_writing(catalog)) as db, db.atomic():
        cells = ([row[name] for name in FANO_FIELDS] for row in rows)
        count = db.conn.executemany(
            f"INSERT INTO {FANO_TABLE} VALUES ({', '.join('?' * len(FANO_FIELDS))})", cells
        ).rowcount
        db.execute(f"INSERT INTO {FANO_COVERAGE} VALUES (?, ?)", [dimension, count])
