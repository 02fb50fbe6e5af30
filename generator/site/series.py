"""The two series of files that hold every entry: the compact lists, and the tables."""

import zlib
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from more_itertools import chunked

from catalog.fields.record import FAN_COLUMNS
from catalog.storage.connection import reading
from catalog.storage.file_reader import FanoFileReader, FileReader
from catalog.storage.manifest import LISTS, TABLES, Manifest, Part, Series, fano_parts, manifest_text, parts
from catalog.storage.published import checksum
from catalog.storage.schema import table_fields

Counts = Mapping[int, Mapping[int, int]]


def jobs(reader: FileReader, counts: Counts, folder: Path) -> Iterator[Callable[[], None]]:
    """A job for each file."""
    writers = [
        (_write_table, parts(TABLES, reader.coverage, counts)),
        (_write_list, parts(LISTS, reader.coverage, counts)),
        (_write_fans, _fan_parts(reader)),
        (_write_table, fano_parts(TABLES, reader.fano_counts)),
        (_write_list, fano_parts(LISTS, reader.fano_counts)),
    ]
    return (partial(write, reader.path, part, folder / part.name) for write, files in writers for part in files)


def _fan_parts(reader: FileReader) -> list[Part]:
    counts = reader.fan_counts()
    return [Part(f"fans-dim{d}.parquet", d, d + 1, held.limit, counts.get(d, 0)) for d, held in reader.coverage.items()]


def _holder(catalog: Path, part: Part) -> FileReader:
    return FanoFileReader(catalog) if part.is_fano else FileReader(catalog)


def _write_list(catalog: Path, part: Part, path: Path) -> None:
    """Write a line for each entry."""
    line = '{{"label":"{}","vertices":{},"certificate":{}}}\n'
    packer = zlib.compressobj(level=8, wbits=16 + zlib.MAX_WBITS, strategy=zlib.Z_FILTERED)  # gzip, tuned for numbers
    with _holder(catalog, part) as reader, path.open("wb") as file:
        for rows in chunked(reader.stored(["label", "vertices", "certificate"], part.conditions), 1000):
            text = "".join([line.format(*row) for row in rows]).replace(":None}", ":null}")
            file.write(packer.compress(text.encode()))
        file.write(packer.flush())


def _write_table(catalog: Path, part: Part, path: Path) -> None:
    from catalog.storage.arrow import fields_of, parquet

    with _holder(catalog, part) as reader, path.open("wb") as file:
        names = table_fields(reader.stored_fields)
        file.writelines(parquet(fields_of(names), reader.batches(names, part.conditions)))


def _write_fans(catalog: Path, part: Part, path: Path) -> None:
    from catalog.storage.arrow import batches_of, parquet

    with FileReader(catalog) as reader, reading(catalog), path.open("wb") as file:
        file.writelines(parquet(FAN_COLUMNS, batches_of(FAN_COLUMNS, reader.fan_cells(part.dimension))))


def write_manifest(series: Series, reader: FileReader, counts: Counts, folder: Path) -> Manifest:
    """Write the manifest of the files that the jobs wrote."""

    def described(files: list[Part]) -> tuple[Part, ...]:
        paths = ((part, folder / part.name) for part in files)
        return tuple(part._replace(size=path.stat().st_size, sha256=checksum(path)) for part, path in paths)

    fans = described(_fan_parts(reader) if series == TABLES else [])
    fano = described(fano_parts(series, reader.fano_counts))
    manifest = Manifest(reader.coverage, described(parts(series, reader.coverage, counts)), fans, reader.version, fano)
    (folder / series.manifest).write_text(manifest_text(series, manifest), encoding="utf-8", newline="\n")
    return manifest
