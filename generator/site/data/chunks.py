"""The files of a chunk of entries: a column for each field, and for each shard its vertices and its other values."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from catalog.fields.record import FIELDS, STORED_FIELDS
from catalog.fields.values import json_text
from catalog.storage.connection import reading
from catalog.storage.file_reader import FileReader
from catalog.storage.schema import DamageError
from generator.site.data.packing import json_list, json_object, planes, write_packed
from generator.site.data.ranks import CHUNK_SIZE, SHARD_SIZE, Ranks
from generator.site.data.statistics import COUNTED, Statistics
from generator.site.settings import MOST_ON_A_FAN
from generator.site.target import Target

IN_THE_LABEL = ("label", "dimension", "n_lattice_points", "position")
DERIVED = [
    "lattice_points",
    "facets",
    "facet_labels",
    "f_vector",
    "edge_lengths",
    "ehrhart",
    "n_vertices",
    "n_edges",
    "n_facets",
    "n_interior_points",
    "n_boundary_points",
    "volume",
    "degree",
    "shortest_edge",
    "picard_rank",
]
"""The browser works these out from the vertices and h*. It is given the other fields."""
WIDE = tuple(name for name, field in STORED_FIELDS.items() if field.is_varied)
MOST_WIDE_ENTRIES = 200_000
"""These columns would be larger than all others together, so they cover only the start of each dimension."""


class Written(NamedTuple):
    """What the pages need to know of a chunk: its statistics, and the normal form with which each shard starts."""

    statistics: Statistics
    first_vertices: list[str]


def column_names() -> list[str]:
    """The fields that have columns."""
    return [name for name, field in STORED_FIELDS.items() if field.kind != "matrix" and name not in IN_THE_LABEL]


def given_names() -> list[str]:
    """The fields that a shard has beside the vertices."""
    return [name for name in STORED_FIELDS if name not in (*IN_THE_LABEL, *DERIVED, "vertices")]


def has_wide_columns(ranks: Ranks, chunk: range) -> bool:
    """Whether a chunk holds one of the first entries of a dimension."""
    starts = (ranks.rank(f"S{d}.{min(by_points)}.1") for d, by_points in ranks.counts.items() if by_points)
    return any(start < chunk.stop and chunk.start < start + MOST_WIDE_ENTRIES for start in starts)


def write_chunk(target: Target, ranks: Ranks, chunk: range) -> Written:
    """Write all files of a chunk."""
    with FileReader(target.catalog) as reader, reading(target.catalog):
        columns = [name for name in column_names() if name not in WIDE or has_wide_columns(ranks, chunk)]
        given = given_names()
        ends = (ranks.label(rank) for rank in (chunk[0], chunk[-1]))
        dimensions = range(max(3, next(ends).dimension), next(ends).dimension + 1)
        if not all(reader.covers(d - 1, reader.coverage[d].limit - 1) for d in dimensions if d in reader.coverage):
            given.append("facet_labels")  # The browser could not look them up.
        names = list(dict.fromkeys(["label", "vertices", *columns, *given]))
        rows = [row for selection in ranks.selections(chunk) for row in reader.stored(names, selection)]
        values: dict[str, Sequence[Any]] = dict(zip(names, zip(*rows)))
        del rows
        if list(map(ranks.rank, values.get("label", ()))) != list(chunk):
            raise DamageError(f"the labels from {ranks.label(chunk.start)} on skip or repeat")
        # A fan is written as the distance back to its first polytope.
        distances = np.array(chunk) - np.array(list(map(ranks.rank, values["fan"])))
        if distances.min() < 0:
            raise DamageError("a fan is not named after its first polytope")
        values["fan"] = distances.tolist()
        statistics = Statistics(ranks, chunk, distances == 0)
        for name in columns:
            distinct, codes = write_column(target, name, chunk, values[name])
            if STORED_FIELDS[name].kind == "boolean" or STORED_FIELDS[name].choices or name in COUNTED:
                statistics.add(name, distinct, codes)
        for start in range(0, len(chunk), SHARD_SIZE):
            part = {name: values[name][start : start + SHARD_SIZE] for name in ("label", "vertices", *given)}
            write_shard(target, chunk.start + start, part, on_fan=_members(reader, ranks, part))
        return Written(statistics.finished(), list(values["vertices"][::SHARD_SIZE]))


def write_column(target: Target, name: str, chunk: range, stored: Sequence[Any]) -> tuple[list[Any], NDArray[np.int64]]:
    """Write and return the distinct values, and each entry's number in that list. A fan's distance is its number."""
    distinct, codes = list(dict.fromkeys(stored)), np.array(stored if name == "fan" else [], np.int64)
    if name != "fan":
        numbers = dict(zip(distinct, range(len(distinct))))
        codes = np.fromiter(map(numbers.__getitem__, stored), np.int64, len(stored))
    values = "null" if name == "fan" else json_list(FIELDS[name], distinct)
    write_packed(target, f"column-{name}-{chunk.start // CHUNK_SIZE}", values, planes(codes))
    return distinct, codes


def _members(reader: FileReader, ranks: Ranks, part: Mapping[str, Sequence[Any]]) -> list[list[int]]:
    """For the first polytope of a fan, how many it has and the steps in rank to the next ones; else nothing."""
    firsts = [label for label, distance in zip(part["label"], part["fan"]) if not distance]
    on_fan: dict[str, list[int]] = {label: [] for label in firsts}
    for fan, label in reader.fan_members(firsts):
        on_fan[fan].append(ranks.rank(label))
    lists = (on_fan.get(label) for label in part["label"])
    return [[len(each), *(b - a for a, b in pairwise(each[:MOST_ON_A_FAN]))] if each else [] for each in lists]


def write_shard(target: Target, first_rank: int, part: Mapping[str, Sequence[Any]], **further: Sequence[Any]) -> None:
    """Write the cells of some fields for a shard, and further lists that are no fields."""
    number = first_rank // SHARD_SIZE
    write_packed(target, f"vertices-{number}", json_list(STORED_FIELDS["vertices"], part["vertices"]))
    texts = [(name, json_list(FIELDS[name], part[name])) for name in part if name not in ("label", "vertices")]
    texts += [(name, json_text(values)) for name, values in further.items()]
    write_packed(target, f"values-{number}", json_object(texts))
