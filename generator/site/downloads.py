"""The bulk downloads: compact lists of all entries, a database and full lists as far as they fit, and the appendix."""

import gzip
import hashlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple

from catalog.runtime.workers import batches
from catalog.storage.query import Condition
from catalog.storage.reader import Reader
from catalog.writing import templates
from catalog.writing.exports import FORMATS
from generator.lists import manifest
from generator.site.data.ranks import Ranks
from generator.site.target import Target
from generator.store.excerpt import write_excerpt

LIST_FORMATS = ("jsonl", "csv", "palp", "polymake-json")
APPENDIX = ("appendix.tex", "polygons.tex", "polytopes.tex")
DATABASE = "catalog.sqlite"
LARGEST_FILE = 90_000_000
"""Hosts that keep a site in git take no file over 100 MB."""


class Download(NamedTuple):
    """A file in downloads/."""

    name: str
    size: int
    sha256: str


def list_name(dimension: int, format_name: str) -> str:
    """The name of the list of a dimension in a format."""
    return f"dimension-{dimension}.{FORMATS[format_name].suffix}.gz"


def jobs(reader: Reader, target: Target, ranks: Ranks) -> Iterator[Callable[[], object]]:
    """Write the database, and give a job for each other file, the longest first."""
    write_excerpt(target.catalog, target.path(f"downloads/{DATABASE}"), LARGEST_FILE)
    yield from (partial(_write_appendix, target, name) for name in reversed(APPENDIX))
    yield from (partial(_write_list, target, d, name) for d in reader.coverage for name in LIST_FORMATS)
    for part in manifest.parts(reader.coverage, ranks.counts):
        yield partial(manifest.write_part, target.catalog, part, target.path(f"downloads/{part.name}"))


def _write_list(target: Target, dimension: int, format_name: str) -> None:
    """A list with all fields. It goes as far as the database beside it."""
    write = FORMATS[format_name].write_list
    assert write is not None
    path = target.path(f"downloads/{list_name(dimension, format_name)}")
    with Reader(path.with_name(DATABASE)) as reader, gzip.GzipFile(path, "wb", compresslevel=6, mtime=0) as file:
        pieces = write(reader.entries([Condition("dimension", "=", dimension)]))
        file.writelines("".join(batch).encode() for batch in batches(pieces, 1000))


def _write_appendix(target: Target, name: str) -> None:
    with Reader(target.catalog) as reader:
        tables = [
            {
                "dimension": d,
                "limit": min(held.limit, target.settings.page_limit),
                "count": reader.count(selection),
                "entries": reader.entries(selection),
            }
            for (d, held), selection in zip(reader.coverage.items(), target.paged(reader))
            if (d == 2) == (name == "polygons.tex")
        ]
        with target.path(f"downloads/{name}").open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(templates.fill(name if name == "appendix.tex" else "list.tex", lists=tables))


def finish(reader: Reader, target: Target, ranks: Ranks) -> dict[str, Any]:
    """Write the manifest and SHA256SUMS for the files that the jobs wrote, and return the variables of their page."""
    folder = target.source / "downloads"
    files = {path.name: _described(target, path.name) for path in folder.iterdir()}
    parts = manifest.parts(reader.coverage, ranks.counts)
    target.write(
        f"downloads/{manifest.MANIFEST}", manifest.manifest(reader.coverage, {p: files[p.name].sha256 for p in parts})
    )
    files[manifest.MANIFEST] = _described(target, manifest.MANIFEST)
    target.write("downloads/SHA256SUMS", "".join(f"{files[name].sha256}  {name}\n" for name in sorted(files)))
    with Reader(folder / DATABASE) as excerpt:
        return {
            "files": files,
            "parts_of_lists": parts,
            "excerpt": excerpt.coverage,
            "database_size": target.catalog.stat().st_size,
            "lists": {d: [(FORMATS[f].title, list_name(d, f)) for f in LIST_FORMATS] for d in reader.coverage},
        }


def _described(target: Target, name: str) -> Download:
    path = target.source / "downloads" / name
    with path.open("rb") as file:
        return Download(name, path.stat().st_size, hashlib.file_digest(file, "sha256").hexdigest())
