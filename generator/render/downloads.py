"""The bulk downloads: the catalog itself, compressed lists, and the LaTeX appendix."""

import gzip
import hashlib
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from catalog.database.query import Condition
from catalog.database.reader import Reader
from catalog.writing import latex
from catalog.writing.exports import FORMATS
from generator.render.target import Target

LIST_FORMATS = ("jsonl", "csv", "palp", "polymake-json")
APPENDIX = ("appendix.tex", "polygons.tex", "polytopes.tex")
DATABASE = "catalog.sqlite"


class Download(NamedTuple):
    """A file in downloads/."""

    name: str
    size: int
    sha256: str


def list_name(dimension: int, format_name: str) -> str:
    """The name of the list of a dimension in a format."""
    return f"dimension-{dimension}.{FORMATS[format_name].suffix}.gz"


def jobs(reader: Reader, target: Target) -> Iterator[Callable[[], object]]:
    """A job for each file, the longest first."""
    yield from (partial(_write_appendix, target, name) for name in reversed(APPENDIX))
    yield from (partial(_write_list, target, d, name) for d in reader.coverage for name in LIST_FORMATS)
    yield partial(shutil.copyfile, target.catalog, target.path(f"downloads/{DATABASE}"))


def _write_list(target: Target, dimension: int, format_name: str) -> None:
    write = FORMATS[format_name].write_list
    assert write is not None
    path = target.path(f"downloads/{list_name(dimension, format_name)}")
    with Reader(target.catalog) as reader, gzip.GzipFile(path, "wb", compresslevel=6, mtime=0) as file:
        file.writelines(part.encode() for part in write(reader.entries([Condition("dimension", "=", dimension)])))


def _write_appendix(target: Target, name: str) -> None:
    with Reader(target.catalog) as reader:
        lists = [
            {
                "dimension": d,
                "limit": min(held.limit, target.settings.page_limit),
                "count": reader.count(selection := [Condition("dimension", "=", d), *target.paged]),
                "entries": reader.entries(selection),
            }
            for d, held in reader.coverage.items()
            if (d == 2) == (name == "polygons.tex")
        ]
        with target.path(f"downloads/{name}").open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(latex.fill(name if name == "appendix.tex" else "list.tex", lists=lists))


def write_checksums(target: Target) -> dict[str, Download]:
    """Write SHA256SUMS for the files that the jobs wrote, and describe them."""
    found = {}
    for path in sorted((target.source / "downloads").iterdir()):
        with path.open("rb") as file:
            found[path.name] = Download(path.name, path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())
    target.write("downloads/SHA256SUMS", "".join(f"{each.sha256}  {each.name}\n" for each in found.values()))
    return found
