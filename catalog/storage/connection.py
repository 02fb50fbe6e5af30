"""Opening SQLite files, and turning SQLite's errors into ours."""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePath
from typing import TYPE_CHECKING
from urllib.parse import quote

from catalog.errors import CatalogError, InputError
from catalog.fields.record import FORMAT_VERSION
from catalog.storage.schema import APPLICATION_ID, REPLACE, DamageError

if TYPE_CHECKING:
    from sqlite_utils import Database

LOCK_SECONDS = 5.0
_HEADER_SIZE = 100
_MAGIC = b"SQLite format 3\0"
_DAMAGE = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
_BAD_CELLS = ("malformed JSON", "Could not decode")
_LOCKS = (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
_LOCKED = "another program is writing to it, so try again when that one has finished"
_NO_ROOM = (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN, sqlite3.SQLITE_READONLY)
_OUR_FAULT = "this is a fault of the program and not of the file, so please report it"
_TEMPORARY = "check the free space in the temporary folder (SQLITE_TMPDIR or TMPDIR)"


def address(path: PurePath) -> str:
    """An absolute path as SQLite's URI, which has no host part even for a Windows share.

    >>> from pathlib import PureWindowsPath
    >>> address(PureWindowsPath("//server/share/a?.sqlite")), address(PureWindowsPath("C:/a.sqlite"))
    ('file:////server/share/a%3F.sqlite', 'file:///C:/a.sqlite')
    """
    text = path.as_posix()
    return "file://" + ("" if text.startswith("/") else "/") + quote(os.fsencode(text), safe="/:")


def _connect(uri: str) -> sqlite3.Connection:
    connection = sqlite3.connect(uri, uri=True, timeout=LOCK_SECONDS, check_same_thread=False)
    # Python sees Ctrl-C only while it runs. In this handler it does, and SQLite then stops with SQLITE_INTERRUPT.
    connection.set_progress_handler(lambda: None, 1_000_000)
    return connection


def open_for_reading(path: Path) -> sqlite3.Connection:
    """Open a catalog of a format that this version reads. The file is neither created nor changed."""
    _check_header(path)
    with reading(path):
        return _connect(address(path.resolve()) + "?mode=ro")


def open_for_writing(path: Path | None) -> "Database":
    """Open or create a file; without a path, a temporary one that vanishes with the process."""
    from sqlite_utils import Database  # It loads pandas if that is installed, which would treble the time of a query.

    db = Database(_connect(address(path.resolve()) if path else ""), execute_plugins=False)
    for setting in ("page_size = 16384", "cache_size = -65536", "secure_delete = OFF"):
        db.execute(f"PRAGMA {setting}")
    return db


def _check_header(path: Path) -> None:
    if not path.exists():
        raise InputError(f"there is no catalog at {path}; make one with generate-catalog, or name another")
    if not path.is_file():
        raise InputError(f"{path} is not a file; a catalog is a file such as output/catalog.sqlite")
    try:
        with path.open("rb") as file:
            header = file.read(_HEADER_SIZE)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if not header.startswith(_MAGIC) or int.from_bytes(header[68:72]) != APPLICATION_ID:
        raise InputError(f"{path} is not a catalog of smooth polytopes")
    version = int.from_bytes(header[60:64])
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} has format version {version}, and this program reads up to {FORMAT_VERSION}; "
            "upgrade smooth-polytope-catalog"
        )
    page_size, n_pages = int.from_bytes(header[16:18]), int.from_bytes(header[28:32])
    if version < 1 or path.stat().st_size < page_size * n_pages:
        raise InputError(f"{path} is damaged or truncated; {REPLACE}")


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Report what goes wrong while rows are read. Only a fault of the content is called damage."""
    try:
        yield
    except (sqlite3.Error, DamageError) as error:
        code = _code(error)
        if code in _DAMAGE or isinstance(error, DamageError) or str(error).startswith(_BAD_CELLS):
            raise DamageError(error).told(path) from error
        if code in _LOCKS:
            advice = _LOCKED
        elif code not in (None, sqlite3.SQLITE_ERROR):
            advice = f"{_TEMPORARY}, and the file's permissions"
        elif "closed" in str(error):
            advice = "open it again"
        else:
            advice = _OUR_FAULT
        raise CatalogError(f"cannot read {path}: {error}; {advice}") from error


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    """Report what goes wrong while rows are written to a scratch file."""
    try:
        yield
    except sqlite3.Error as error:
        code = _code(error)
        room = f"{_TEMPORARY}{' and beside this file' if path else ''}, then run the same command again"
        if path and code in _DAMAGE:
            advice = f"remove {path.parent} to start afresh"
        else:
            advice = _LOCKED if code in _LOCKS else room if code in _NO_ROOM else _OUR_FAULT
        raise CatalogError(f"cannot write {path or 'a temporary file'}: {error}; {advice}") from error


def _code(error: Exception) -> int | None:
    """SQLite's primary result code, if the error is SQLite's. An interrupt is raised as such."""
    code: int | None = getattr(error, "sqlite_errorcode", None)
    if code == sqlite3.SQLITE_INTERRUPT:
        raise KeyboardInterrupt from error
    return code and code & 0xFF
