"""What a user has added to a catalog's file. A catalog that grows is a new file, which must take all that over."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from catalog.errors import CatalogError, InputError
from catalog.storage.connection import address, open_for_reading, open_for_writing, reading
from catalog.storage.schema import INDEXES, columns_of, create_entry_tables, finish_schema

_SIDE_FILES = ("-wal", "-shm", "-journal")


class Addition(NamedTuple):
    """A table, index, view or trigger, the table that it belongs to, and the statement that makes it."""

    kind: str
    name: str
    table: str
    sql: str


def our_parts(db: sqlite3.Connection, schema: str = "main") -> set[tuple[str, str, str]]:
    """The kind, the name and the table of each part that a catalog of this one's format version has."""
    tables = columns_of(db.execute(f"PRAGMA {schema}.user_version").fetchone()[0])
    indexes = (("index", name, index.split()[0]) for name, index in INDEXES.items())
    return {*(("table", name, name) for name in tables), *(each for each in indexes if each[2] in tables)}


def _additions(db: sqlite3.Connection, schema: str = "main") -> list[Addition]:
    """Tables come first, and triggers last, so that copying rows sets off none."""
    order = "type <> 'table', type = 'trigger', rowid"
    rows = db.execute(f"SELECT type, name, tbl_name, sql FROM {schema}.sqlite_master ORDER BY {order}")
    found = (each for each in map(Addition._make, rows) if not each.name.startswith("sqlite_"))
    ours = our_parts(db, schema)
    return [each for each in found if each[:3] not in ours]


def check_additions(catalog: Path) -> None:
    """Refuse what could not be taken over. It is tried on an empty catalog."""
    with reading(catalog), closing(open_for_reading(catalog)) as old, closing(open_for_writing(None)) as trial:
        for table, columns in columns_of(old.execute("PRAGMA user_version").fetchone()[0]).items():
            if extra := [row[1] for row in old.execute(f"PRAGMA table_xinfo({table})") if row[1] not in columns]:
                raise _refusal(catalog, f"column {table}.{extra[0]}", "move it to a table of your own")
        create_entry_tables(trial)
        finish_schema(trial)
        for kind, name, table, sql in _additions(old):
            if sql.upper().startswith("CREATE VIRTUAL"):
                raise _refusal(catalog, f"virtual table {name}", "drop it, and make it again afterwards")
            if sql.upper().startswith("CREATE UNIQUE") and ("table", table, table) in our_parts(old):
                raise _refusal(catalog, f"unique index {name}", "new rows might break it, so drop it for now")
            try:
                trial.execute(sql)
            except sqlite3.Error as error:
                raise _refusal(catalog, f"{kind} {name}", f"{error}; rename or drop it") from error


def _refusal(catalog: Path, addition: str, advice: str) -> InputError:
    return InputError(
        f"{catalog} is left alone, since a new catalog cannot take over your {addition}: {advice}, "
        "or choose another --output"
    )


def make_way(old: Path, new: Path) -> None:
    """Get ready to rename a new catalog over an old one, which need not exist.

    The new one takes over the additions as they are now. SQLite's files beside the old one are emptied into it and
    removed, since SQLite would apply them to whatever file has that name.
    """
    if old.exists():
        try:
            with _held(old):
                check_additions(old)
                with closing(open_for_writing(new)) as db:
                    _take_over(db.conn, old)
        except sqlite3.Error as error:
            advice = "close the program that has it open" if "locked" in str(error) else "it is left alone. Mend that"
            raise CatalogError(f"cannot replace {old}: {error}; {advice}, and run the same command again") from error
    for suffix in _SIDE_FILES:
        old.with_name(old.name + suffix).unlink(missing_ok=True)


@contextmanager
def _held(catalog: Path) -> Iterator[None]:
    """Keep other writers out of a file, with all that they have committed in the file itself."""
    with closing(open_for_writing(catalog)) as db:
        db.execute("PRAGMA journal_mode = DELETE")
        try:
            db.conn.execute("BEGIN IMMEDIATE")
        except sqlite3.OperationalError as error:
            if error.sqlite_errorcode != sqlite3.SQLITE_READONLY:
                raise
        yield


def _take_over(db: sqlite3.Connection, old: Path) -> None:
    db.execute("ATTACH ? AS old", [address(old.resolve()) + "?mode=ro"])
    with db:
        db.execute("BEGIN")
        drop_additions(db)  # A run that was cut short has left them.
        additions = _additions(db, "old")
        for kind, name, _, sql in additions:
            db.execute(sql)
            if kind == "table":
                _copy_rows(db, _quoted(name))
        if additions:
            with suppress(sqlite3.OperationalError):  # Only a file with an AUTOINCREMENT column has this table.
                db.execute("DELETE FROM main.sqlite_sequence")
                db.execute("INSERT INTO main.sqlite_sequence SELECT * FROM old.sqlite_sequence")


def drop_additions(db: sqlite3.Connection) -> None:
    """Remove the additions from a new catalog. `make_way` takes them from the old one, as they are at the end."""
    for kind, name, _, _ in _additions(db):
        db.execute(f"DROP {kind} IF EXISTS main.{_quoted(name)}")


def _quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _copy_rows(db: sqlite3.Connection, table: str) -> None:
    columns = [_quoted(row[1]) for row in db.execute(f"PRAGMA old.table_info({table})")]
    with suppress(sqlite3.OperationalError):  # A table WITHOUT ROWID has none.
        db.execute(f"SELECT _rowid_ FROM old.{table} LIMIT 0")
        columns.insert(0, "_rowid_")
    db.execute(f"INSERT INTO main.{table} ({', '.join(columns)}) SELECT {', '.join(columns)} FROM old.{table}")


def has_additions(catalog: Path) -> bool:
    """Whether a copy of the file would hold more than the catalog, or less."""
    with reading(catalog), closing(open_for_reading(catalog)) as db:
        return bool(_additions(db)) or db.execute("PRAGMA journal_mode").fetchone()[0] == "wal"
