"""Opening a catalog, wherever it is."""

import os
from pathlib import Path

from catalog.errors import InputError
from catalog.storage.file_reader import FileReader
from catalog.storage.reader import Reader

Place = str | os.PathLike[str]


def open_reader(place: Place) -> Reader:
    """The reader of a SQLite file, of a site's folder, or of a site's address."""
    text = os.fspath(place)
    if Path(text).is_file() and text.lower().endswith(".parquet"):
        raise InputError(
            f"{text} is one table, and not a whole catalog; name the folder that has the tables and tables.json, "
            f"such as {Path(text).parent}"
        )
    if Path(text).is_file() and not text.endswith(("tables.json", ".html")):
        return FileReader(Path(text))
    from catalog.storage.manifest import TABLES
    from catalog.storage.published import Published, is_site

    if not is_site(text):
        return FileReader(Path(text))
    if (inside := Path(text, "catalog.sqlite")).is_file() and not Path(text, TABLES.manifest).exists():
        raise InputError(f"{text} is not a site's folder; name its catalog, {inside}")
    published = Published(text, TABLES)
    from catalog.storage.table_reader import TableReader

    return TableReader(published)
