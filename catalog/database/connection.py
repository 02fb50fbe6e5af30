"""Opening SQLite files, and turning SQLite's errors into ours."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sqlite_utils import Database

from catalog.database.schema import APPLICATION_ID, FORMAT_VERSION
from catalog.errors import CatalogError, InputError

_HEADER_SIZE = 100
_MAGIC = b"SQLite format 3\0"


def read_only_address(path: Path) -> str:
    """The address under which SQLite neither creates nor changes a file."""
    return path.resolve().as_uri() + "?mode=ro"


def open_for_reading(path: Path) -> Database:
    """Open a catalog of a format that this version reads."""
    _check_header(path)
    with reading(path):
        return Database(sqlite3.connect(read_only_address(path), uri=True), execute_plugins=False)


def open_for_writing(path: Path | None) -> Database:
    """Open or create a file; without a path, a temporary one that vanishes with the process."""
    return Database(sqlite3.connect(path.resolve().as_uri() if path else "", uri=True), execute_plugins=False)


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
        raise InputError(f"{path} is damaged or truncated; fetch it again, or remove it and generate it anew")


@contextmanager
def reading(path: Path) -> Iterator[None]:
    """Report what goes wrong while rows are read as damage to the file."""
    try:
        yield
    except sqlite3.ProgrammingError as error:
        raise CatalogError(f"cannot read {path}: {error}") from error
    except (sqlite3.Error, ValueError, TypeError, ZeroDivisionError) as error:
        raise InputError(f"{path} is damaged ({error}); fetch it again, or remove it and generate it anew") from error


@contextmanager
def writing(path: Path | None) -> Iterator[None]:
    """Report what goes wrong while rows are written."""
    try:
        yield
    except sqlite3.Error as error:
        damaged = error.sqlite_errorname in ("SQLITE_CORRUPT", "SQLITE_NOTADB")
        advice = "remove it to start afresh" if damaged else "check the free space, then run the same command again"
        raise CatalogError(f"cannot write {path or 'a temporary file'}: {error}; {advice}") from error
