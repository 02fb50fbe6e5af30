"""The Fano collection as data for the browser. Its files have the form of the others, and its ranks follow theirs."""

from collections import defaultdict
from typing import NamedTuple

from more_itertools import chunked

from catalog.fields.record import FANO_FIELDS, STORED_FIELDS, polytope_of
from catalog.fields.values import json_text
from catalog.storage.file_reader import FileReader
from catalog.storage.query import Condition
from generator.site.data import chunks
from generator.site.data.packing import write_packed
from generator.site.data.ranks import CHUNK_SIZE, SHARD_SIZE, Ranks
from generator.site.target import Target

_COLUMNS_AT_ONCE = 8
_MODULUS = 2**31 - 19
"""A prime. Modulo 2³¹ − 1, the powers of 256 would repeat after 31 characters."""


class Twin(NamedTuple):
    """The S labels of a Fano entry's polytope and of its fan, as far as the first collection holds them."""

    polytope: str | None = None
    fan: str | None = None


def twins(target: Target, dimension: int, numbers: list[int]) -> dict[str, Twin]:
    """The twin of each Fano entry that has one of some numbers."""
    with FileReader(target.catalog) as reader:
        wanted = [Condition("dimension", "=", dimension), Condition("position", "in", numbers)]
        return {
            entry.label: Twin(
                reader.find(entry.vertices, entry.n_lattice_points, entry.volume),
                reader.find_fan(polytope_of(entry).fan),
            )
            for entry in reader.fano.entries(wanted)
        }


def checksum(vertices: str) -> int:
    """The number by which the browser finds a normal form, from its cell. `data/fano.js` computes the same."""
    return int.from_bytes(vertices.encode()) % _MODULUS


def write_fano_data(target: Target, ranks: Ranks, known: dict[str, Twin]) -> None:
    """Write all files of the collection. `known` has the entries that may have a twin."""
    further = [name for name in FANO_FIELDS if name not in (*STORED_FIELDS, "fano_label")]
    with FileReader(target.catalog) as reader:
        reader.fano.check_whole()
        _write_shards(reader, target, ranks.fano_start, known, further)
        for names in chunked(["n_lattice_points", *chunks.column_names(), *further], _COLUMNS_AT_ONCE):
            _write_columns(reader, target, ranks.fano_start, names)
    write_packed(target, "fano-fans", json_text({twin.fan: label for label, twin in known.items() if twin.fan}))


def _write_shards(reader: FileReader, target: Target, first: int, known: dict[str, Twin], further: list[str]) -> None:
    """A shard has the facets and their labels too, which are slow to work out."""
    names = ["dimension", "label", "vertices", *chunks.given_names(), *further, "facets", "facet_labels"]
    checksums = defaultdict(list)
    for k, rows in enumerate(chunked(reader.fano.stored(names), SHARD_SIZE)):
        part = dict(zip(names, zip(*rows)))
        part["fan"] = (0,) * len(rows)
        for dimension, vertices in zip(part.pop("dimension"), part["vertices"]):
            checksums[dimension].append(checksum(vertices))
        shard_twins = [known.get(label, Twin()) for label in part["label"]]
        chunks.write_shard(target, first + k * SHARD_SIZE, part, on_fan=[[1]] * len(rows), twin=shard_twins)
    for dimension, numbers in checksums.items():
        write_packed(target, f"fano-checksums-{dimension}", json_text(numbers))


def _write_columns(reader: FileReader, target: Target, first: int, names: list[str]) -> None:
    for k, rows in enumerate(chunked(reader.fano.stored(names), CHUNK_SIZE)):
        start = first + k * CHUNK_SIZE
        for name, cells in zip(names, zip(*rows)):
            chunks.write_column(
                target, name, range(start, start + len(rows)), (0,) * len(rows) if name == "fan" else cells
            )
