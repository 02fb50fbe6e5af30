"""A future catalog. Rows are appended in label order, and a last transaction marks the file as a catalog."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from sqlite_utils import Database

from catalog.fields.record import FORMAT_VERSION
from catalog.fields.values import json_text
from catalog.labels import Label
from catalog.storage.connection import address, open_for_reading, open_for_writing, writing
from catalog.storage.schema import (
    APPLICATION_ID,
    ENTRY_TABLES,
    FANO_COVERAGE,
    FANO_TABLE,
    Coverage,
    StoredRow,
    create_entry_tables,
    finish_schema,
)
from generator.store.additions import drop_additions

_PAGES_IN_A_STEP = 4096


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

    def last_label(self, table: str, dimension: int) -> Label:
        """The label after which a table goes on in a dimension; it is a higher dimension's if that one is done."""
        row = self._db.execute(f"SELECT label FROM main.{table} ORDER BY rowid DESC LIMIT 1").fetchone()
        return max(Label.parse(row[0]) if row else Label(0, 0, 0), Label(dimension, 0, 0))

    def add(self, table: str, columns: Mapping[str, Sequence[Any]]) -> None:
        """Append all of some rows or none."""
        rows = zip(*(columns[name] for name in ENTRY_TABLES[table]), strict=True)
        with self._db.atomic():
            places = ", ".join("?" * len(ENTRY_TABLES[table]))
            self._db.conn.executemany(f"INSERT INTO main.{table} VALUES ({places})", rows)

    def copy(self, dimension: int, n_points: int) -> None:
        """Take over the old catalog's polytopes and fans of one size, unless that is done."""
        selections = {
            "polytopes": f"dimension = {dimension} AND n_lattice_points = {n_points} ORDER BY position",
            "fans": f"label GLOB 'S{dimension}.{n_points}.*' ORDER BY rowid",
        }
        for table, selection in selections.items():
            if self.last_label(table, dimension)[:2] < (dimension, n_points):
                with self._db.atomic():
                    columns = ", ".join(ENTRY_TABLES[table])
                    self._db.execute(f"INSERT INTO main.{table} SELECT {columns} FROM old.{table} WHERE {selection}")

    def old_fans(self, dimension: int) -> list[Label]:
        """The names of the old catalog's fans, in order."""
        rows = self._db.execute(f"SELECT label FROM old.fans WHERE label GLOB 'S{dimension}.*'")
        return sorted(Label.parse(row[0]) for row in rows)

    def first_change(self) -> str | None:
        """The label of a row of the old catalog that is not here, with the same value in each of its columns.

        An undecided triangulation is no value: this program may decide it.
        """
        for table, columns in reversed(ENTRY_TABLES.items()):
            shared = [row[1] for row in self._db.execute(f"PRAGMA old.table_info({table})") if row[1] in columns]
            known = {name: f"theirs.{name} IS NOT NULL AND " for name in ("certificate", "has_quadratic_triangulation")}
            differs = " OR ".join(f"{known.get(name, '')}theirs.{name} IS NOT ours.{name}" for name in shared)
            joined = f"old.{table} theirs LEFT JOIN main.{table} ours ON ours.label = theirs.label"
            if row := self._db.execute(f"SELECT theirs.label FROM {joined} WHERE {differs} LIMIT 1").fetchone():
                return str(row[0])
        return None

    def finish(self, coverage: Iterable[Coverage], minimal_fans: Iterable[StoredRow]) -> None:
        """Make the file a catalog."""
        if self._old:
            self._db.execute("DETACH old")
        with self._db.atomic():
            finish_schema(self._db)
            self._db.conn.executemany("INSERT INTO coverage VALUES (?, ?, ?, ?)", sorted(coverage))
            self._db.table("minimal_fans").insert_all(
                {name: value if isinstance(value, str | int) else json_text(value) for name, value in row.items()}
                for row in minimal_fans
            )


def copy_as_draft(old: Path, path: Path) -> None:
    """Make a finished draft of a catalog whose first collection stays as it is. Its pages are copied, not its rows.

    A Fano collection of an older format is left out.
    """
    unfinished = path.with_suffix(".partial")
    unfinished.unlink(missing_ok=True)
    with writing(unfinished), closing(open_for_reading(old)) as source, closing(open_for_writing(unfinished)) as db:
        source.backup(db.conn, pages=_PAGES_IN_A_STEP, progress=lambda *_: None)  # Ctrl-C is seen between the steps.
        db.execute("PRAGMA journal_mode = DELETE")
        with db.atomic():
            drop_additions(db.conn)
            if db.execute("PRAGMA user_version").fetchone()[0] < FORMAT_VERSION:
                for table in (FANO_TABLE, FANO_COVERAGE):
                    db.execute(f"DROP TABLE IF EXISTS {table}")
            create_entry_tables(db)
            finish_schema(db)
    unfinished.replace(path)


@contextmanager
def open_draft(path: Path, old: Path | None) -> Iterator[Draft]:
    """The draft in a file, as far as it has come."""
    with writing(path), closing(open_for_writing(path)) as db:
        yield Draft(db, old)
