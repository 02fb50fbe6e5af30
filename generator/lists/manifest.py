"""The format of the lists and of their manifest; docs/publishing.md describes it."""

import gzip
import json
import re
from collections.abc import Mapping
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from catalog.errors import InputError
from catalog.limits import MAX_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from catalog.runtime.workers import batches
from catalog.storage.query import Condition, conditions_on
from catalog.storage.reader import Reader
from catalog.storage.schema import Coverage

MANIFEST = "lists.json"
LIST_FORMAT = 1
MOST_ENTRIES = 400_000
"""A file holds no more, unless they all have the same number of lattice points."""


class Part(NamedTuple):
    """A file, with all the entries of a dimension from some number of lattice points to another."""

    name: str
    dimension: int
    first_points: int
    last_points: int
    n_polytopes: int


class Manifest(NamedTuple):
    """What the lists cover, and the SHA-256 of each file, in label order."""

    coverage: dict[int, Coverage]
    checksums: dict[Part, str]


def parts(coverage: Mapping[int, Coverage], counts: Mapping[int, Mapping[int, int]]) -> list[Part]:
    """The files of a catalog, given its numbers of entries by dimension and lattice points."""
    found = []
    for d, held in coverage.items():
        first = d + 1
        while first <= held.limit:
            totals = list(accumulate(counts[d].get(n, 0) for n in range(first, held.limit + 1)))
            span = max(1, sum(total <= MOST_ENTRIES for total in totals))
            last = first + span - 1
            found.append(Part(f"list-dim{d}-points{first}-{last}.jsonl.gz", d, first, last, totals[span - 1]))
            first = last + 1
    return found


def write_part(catalog: Path, part: Part, path: Path) -> None:
    """Write a line for each entry. A catalog of format version 1 gives no certificates."""
    points = conditions_on("n_lattice_points", (part.first_points, part.last_points))
    with Reader(catalog) as reader, gzip.GzipFile(path, "wb", compresslevel=6, mtime=0) as file:
        names = [name for name in ("label", "vertices", "certificate") if name in reader.fields]
        line = '{{"label":"{}","vertices":{}' + ',"certificate":{}' * (len(names) > 2) + "}}\n"
        for rows in batches(reader.stored(names, [Condition("dimension", "=", part.dimension), *points]), 1000):
            file.write("".join([line.format(*row) for row in rows]).replace(":None}", ":null}").encode())


def manifest(coverage: Mapping[int, Coverage], checksums: Mapping[Part, str]) -> str:
    """The text of the manifest."""
    content = {
        "list_format": LIST_FORMAT,
        "coverage": [held._asdict() for held in coverage.values()],
        "files": [part._asdict() | {"sha256": checksum} for part, checksum in checksums.items()],
    }
    return json.dumps(content, indent=1) + "\n"


def read_manifest(text: str, place: str) -> Manifest:
    """The content of a manifest, whose files must add up to what it says that they cover."""
    try:
        content = json.loads(text)
        if content["list_format"] > LIST_FORMAT:
            raise InputError(f"{place} has a newer format than this program reads; upgrade smooth-polytope-catalog")
        coverage = {held.dimension: held for held in (Coverage(**each) for each in content["coverage"])}
        checksums = {Part(*map(each.__getitem__, Part._fields)): str(each["sha256"]) for each in content["files"]}
        for held in coverage.values():
            _check(held, [part for part in checksums if part.dimension == held.dimension])
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        raise InputError(f"{place} is not the manifest of a catalog's lists ({error!r}); fetch it again") from error
    return Manifest(coverage, checksums)


def _check(held: Coverage, files: list[Part]) -> None:
    sizes = [n for part in files for n in range(part.first_points, min(part.last_points, MAX_LIMIT + 1) + 1)]
    is_supported = MIN_DIMENSION <= held.dimension <= MAX_DIMENSION and 0 <= held.limit <= MAX_LIMIT
    is_whole = is_supported and sizes == list(range(held.dimension + 1, held.limit + 1))
    if (
        not is_whole
        or sum(part.n_polytopes for part in files) != held.n_polytopes
        or held.method not in ("blowup", "growth")
    ):
        raise ValueError(f"the files of dimension {held.dimension} do not fit its coverage")
    if not all(re.fullmatch(r"\w[\w.-]*", part.name) for part in files):
        raise ValueError("a file's name is not plain")
