"""A future catalog. Its rows are appended in label order, and a last transaction marks the file as a catalog.

So the last row of a table says how far the work has come, and the finished file needs only to be renamed.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from operator import itemgetter
from pathlib import Path
from typing import Any, Literal

from sqlite_utils import Database

from catalog.database.connection import address, open_for_writing, writing
from catalog.database.schema import (
    APPLICATION_ID,
    FAN_COLUMNS,
    POLYTOPE_COLUMNS,
    Coverage,
    Row,
    create_entry_tables,
    finish_schema,
)
from catalog.labels import Label

Table = Literal["polytopes", "fans"]
_COLUMNS: dict[Table, dict[str, type]] = {"polytopes": POLYTOPE_COLUMNS, "fans": FAN_COLUMNS}


class Draft:
    """The file that is being written, and the catalog that it will replace, if there is one."""

    def __init__(self, db: Database, old: Path | None) -> None:
        self._db, self._old = db, old
        with db.atomic():
            create_entry_tables(db)
        if old:
            db.execute("ATTACH ? AS old", [address(old.resolve()) + "?mode=ro"])

    @property
    def is_finished(self) -> bool:
        """Whether the file is a catalog."""
        return bool(self._db.execute("PRAGMA main.application_id").fetchone()[0] == APPLICATION_ID)

    def last_label(self, table: Table, dimension: int) -> Label:
        """The label after which a table goes on in a dimension; it is a higher dimension's if that one is done."""
        row = self._db.execute(f"SELECT label FROM main.{table} ORDER BY rowid DESC LIMIT 1").fetchone()
        return max(Label.parse(row[0]) if row else Label(0, 0, 0), Label(dimension, 0, 0))

    def add(self, table: Table, names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        """Append all of some rows or none. Of a row's values, those are stored whose names are columns."""
        pick, places = itemgetter(*map(names.index, _COLUMNS[table])), ", ".join("?" * len(_COLUMNS[table]))
        with self._db.atomic():
            self._db.conn.executemany(f"INSERT INTO main.{table} VALUES ({places})", map(pick, rows))

    def copy(self, dimension: int, n_points: int) -> None:
        """Take over the old catalog's polytopes and fans of one size, unless that is done."""
        selections: dict[Table, str] = {
            "polytopes": f"dimension = {dimension} AND n_lattice_points = {n_points} ORDER BY position",
            "fans": f"label GLOB 'S{dimension}.{n_points}.*' ORDER BY rowid",
        }
        for table, selection in selections.items():
            if self.last_label(table, dimension)[:2] < (dimension, n_points):
                with self._db.atomic():
                    columns = ", ".join(_COLUMNS[table])
                    self._db.execute(f"INSERT INTO main.{table} SELECT {columns} FROM old.{table} WHERE {selection}")

    def old_fans(self, dimension: int) -> list[Label]:
        """The names of the old catalog's fans, in order."""
        rows = self._db.execute(f"SELECT label FROM old.fans WHERE label GLOB 'S{dimension}.*'")
        return sorted(Label.parse(row[0]) for row in rows)

    def first_change(self) -> str | None:
        """The label of a row of the old catalog that is not here, with the same value in each of its columns."""
        for table, columns in _COLUMNS.items():
            shared = [row[1] for row in self._db.execute(f"PRAGMA old.table_info({table})") if row[1] in columns]
            differs = " OR ".join(f"theirs.{column} IS NOT ours.{column}" for column in shared)
            joined = f"old.{table} theirs LEFT JOIN main.{table} ours ON ours.label = theirs.label"
            if row := self._db.execute(f"SELECT theirs.label FROM {joined} WHERE {differs} LIMIT 1").fetchone():
                return str(row[0])
        return None

    def finish(self, coverage: Iterable[Coverage], minimal_fans: Iterable[Row]) -> None:
        """Make the file a catalog."""
        if self._old:
            self._db.execute("DETACH old")
        with self._db.atomic():
            finish_schema(self._db)
            self._db.conn.executemany("INSERT INTO coverage VALUES (?, ?, ?, ?)", sorted(coverage))
            self._db.table("minimal_fans").insert_all(minimal_fans)


@contextmanager
def open_draft(path: Path, old: Path | None) -> Iterator[Draft]:
    """The draft in a file, as far as it has come."""
    with writing(path), closing(open_for_writing(path)) as db:
        yield Draft(db, old)
