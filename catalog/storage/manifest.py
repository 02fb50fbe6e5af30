"""The manifests of a site's compact lists and of its tables; docs/publishing.md describes them."""

import json
import re
from collections.abc import Mapping
from itertools import accumulate
from typing import Any, NamedTuple

from catalog.errors import InputError, excerpt
from catalog.fields.record import FORMAT_VERSION
from catalog.limits import (
    MAX_BYTES_PER_LISTED_ENTRY,
    MAX_DIMENSION,
    MAX_FANO_DIMENSION,
    MAX_FANO_LINE_BYTES,
    MAX_LIMIT,
    MAX_LINE_BYTES,
    MAX_PUBLISHED_BYTES,
    MAX_PUBLISHED_ROWS,
    MIN_DIMENSION,
)
from catalog.storage.query import Condition, between
from catalog.storage.schema import Coverage

MOST_ENTRIES = 400_000
"""A file holds no more, unless they all have the same number of lattice points."""


class Series(NamedTuple):
    """A kind of published files: the name of their manifest, its key for their format, and the newest format."""

    manifest: str
    format_key: str
    format: int
    file_name: str
    fano_name: str


LISTS = Series("lists.json", "list_format", 1, "list-dim{}-points{}-{}.jsonl.gz", "fano-dim{}.jsonl.gz")
TABLES = Series("tables.json", "table_format", 1, "polytopes-dim{}-points{}-{}.parquet", "fano-dim{}.parquet")


class Part(NamedTuple):
    """A file with all the entries, or all the fans, of a dimension from some number of lattice points to another.

    One of the Fano collection has a whole dimension, and 0 for both numbers.
    """

    name: str
    dimension: int
    first_points: int
    last_points: int
    n_rows: int
    size: int | None = None
    sha256: str = ""

    @property
    def points(self) -> range:
        """The numbers of lattice points that the file covers."""
        return range(self.first_points, self.last_points + 1)

    @property
    def conditions(self) -> list[Condition]:
        """The conditions for its entries."""
        points = between("n_lattice_points", self.first_points, self.last_points)
        return [Condition("dimension", "=", self.dimension), *([] if self.is_fano else points)]

    @property
    def is_fano(self) -> bool:
        """Whether it is a file of the Fano collection."""
        return self.first_points == 0

    @property
    def most_line_bytes(self) -> int:
        """The limit for a line of a list. A certificate may correct each of thousands of points."""
        return MAX_FANO_LINE_BYTES if self.is_fano else MAX_LINE_BYTES

    @property
    def most_unpacked_bytes(self) -> int:
        """The limit for a list's lines together."""
        return self.most_line_bytes + MAX_BYTES_PER_LISTED_ENTRY * self.n_rows

    @property
    def most_bytes(self) -> int:
        """The limit for the file. A manifest of lists need not give sizes."""
        return min(self.most_unpacked_bytes, MAX_PUBLISHED_BYTES) if self.size is None else self.size


class Manifest(NamedTuple):
    """What the files cover, and the files in label order. Only tables have files of fans, and a format version."""

    coverage: dict[int, Coverage]
    parts: tuple[Part, ...]
    fans: tuple[Part, ...] = ()
    version: int = 0
    fano: tuple[Part, ...] = ()

    @property
    def files(self) -> tuple[Part, ...]:
        """The files of all kinds."""
        return (*self.parts, *self.fans, *self.fano)


def fano_parts(series: Series, counts: Mapping[int, int]) -> list[Part]:
    """The files of a Fano collection, given its size in each dimension."""
    return [Part(series.fano_name.format(d), d, 0, 0, count) for d, count in counts.items()]


def parts(series: Series, coverage: Mapping[int, Coverage], counts: Mapping[int, Mapping[int, int]]) -> list[Part]:
    """The files of a catalog, given its numbers of entries by dimension and lattice points."""
    found = []
    for d, held in coverage.items():
        first = d + 1
        while first <= held.limit:
            totals = list(accumulate(counts[d].get(n, 0) for n in range(first, held.limit + 1)))
            span = max(1, sum(total <= MOST_ENTRIES for total in totals))
            last = first + span - 1
            found.append(Part(series.file_name.format(d, first, last), d, first, last, totals[span - 1]))
            first = last + 1
    return found


def manifest_text(series: Series, manifest: Manifest) -> str:
    """The text of a manifest."""

    def files(given: tuple[Part, ...], count_key: str) -> list[dict[str, Any]]:
        keys = [count_key if key == "n_rows" else key for key in Part._fields]
        return [dict(zip(keys, part)) for part in given]

    content = {
        series.format_key: series.format,
        "coverage": [held._asdict() for held in manifest.coverage.values()],
        "files": files(manifest.parts, "n_polytopes"),
    }
    if manifest.fano:
        content["fano_files"] = files(manifest.fano, "n_polytopes")
    if series == TABLES:
        content |= {"fan_files": files(manifest.fans, "n_fans"), "format_version": manifest.version}
    return json.dumps(content, indent=1) + "\n"


def read_manifest(series: Series, data: bytes, place: str) -> Manifest:
    """The content of a manifest, whose files must add up to what it says that they cover."""
    try:
        content = json.loads(data, parse_int=lambda digits: int(digits[:30]))  # Longer ones are past every limit too.
        is_tables = series == TABLES
        is_newer = _number(content, series.format_key, 1) > series.format
        if is_newer or (version := _number(content, "format_version", 1) if is_tables else 0) > FORMAT_VERSION:
            raise InputError(f"{place} has a newer format than this program reads; upgrade smooth-polytope-catalog")
        coverage = {held.dimension: held for held in sorted(map(_coverage, content["coverage"]))}
        files = tuple(sorted((_part(each, "n_polytopes", is_tables) for each in content["files"]), key=_range))
        fans = tuple(_part(each, "n_fans", True) for each in content["fan_files"]) if is_tables else ()
        files = tuple(part for part in files if part.dimension in coverage)
        fano = tuple(sorted((_part(x, "n_polytopes", is_tables) for x in content.get("fano_files", ())), key=_range))
        _check_whole(coverage, files)
        if [part.dimension for part in fano] != list(range(MIN_DIMENSION, MAX_FANO_DIMENSION + 1))[
            : len(fano)
        ] or not all(part.n_rows for part in fano):
            raise ValueError("the Fano collection must have one file for each dimension from 2 on")
        if is_tables and sorted(part.dimension for part in fans) != list(coverage):
            raise ValueError("each dimension must have one file of fans")
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        cause = f"it lacks {error}" if isinstance(error, KeyError) else error
        raise InputError(f"{place} is not the manifest of a catalog ({cause}); fetch it again") from error
    return Manifest(coverage, files, fans, version, fano)


def _range(part: Part) -> tuple[int, int]:
    return part.dimension, part.first_points


def _number(content: Any, key: str, least: int, most: int = MAX_PUBLISHED_ROWS) -> int:
    value = content[key]
    if type(value) not in (int, float) or not least <= value <= most or value % 1:
        raise ValueError(f"{key} is {excerpt(value)}, and must be an integer from {least:,} to {most:,}")
    return int(value)


def _coverage(content: Any) -> Coverage:
    if content["method"] not in ("blowup", "growth"):
        raise ValueError(f"there is no method {excerpt(content['method'])}")
    dimension = _number(content, "dimension", MIN_DIMENSION, MAX_DIMENSION)
    limit = _number(content, "limit", 0, MAX_LIMIT)
    return Coverage(dimension, limit, content["method"], _number(content, "n_polytopes", 0))


def _part(content: Any, count_key: str, needs_size: bool) -> Part:
    if not re.fullmatch(r"\w[\w.-]{0,99}", content["name"]):
        raise ValueError(f"{excerpt(content['name'])} is not a plain file name")
    if not re.fullmatch(r"[0-9a-f]{64}", content["sha256"]):
        raise ValueError(f"the checksum of {content['name']} is no SHA-256")
    return Part(
        content["name"],
        _number(content, "dimension", MIN_DIMENSION, MAX_DIMENSION),
        first_points=_number(content, "first_points", 0, MAX_LIMIT),
        last_points=_number(content, "last_points", 0, MAX_LIMIT),
        n_rows=_number(content, count_key, 0),
        size=_number(content, "size", 0, MAX_PUBLISHED_BYTES) if needs_size else None,
        sha256=content["sha256"],
    )


def _check_whole(coverage: Mapping[int, Coverage], files: tuple[Part, ...]) -> None:
    if len({part.name for part in files}) < len(files):
        raise ValueError("a file is named twice")
    for d, held in coverage.items():
        own = [part for part in files if part.dimension == d]
        is_whole = [n for part in own for n in part.points] == list(range(d + 1, held.limit + 1))
        if not is_whole or sum(part.n_rows for part in own) != held.n_polytopes:
            raise ValueError(f"the files of dimension {d} do not fit its coverage")
