"""The catalog as data for the browser. The files are scripts, because a page under file:// may load no other."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from catalog import limits
from catalog.database.query import Condition, conditions_on
from catalog.database.reader import Reader
from catalog.drawing import picture
from catalog.drawing.basis import drawing_basis
from catalog.drawing.view import into_space
from catalog.entry import FIELDS
from catalog.fields import json_text, to_json_value
from catalog.writing import code
from generator.render.target import Target

SHARD_SIZE = 1000


class Shard(NamedTuple):
    """The entries of one dimension and a range of lattice points, from one index to another."""

    dimension: int
    points: tuple[int, int]
    positions: tuple[int, int]
    size: int

    @property
    def name(self) -> str:
        """The name of its file."""
        return f"shard-{self.dimension}-{self.points[0]}-{self.positions[0]}"


def _columns(reader: Reader) -> list[str]:
    """The browser lists lattice points itself. After these columns a row has the basis to draw in."""
    return [name for name in reader.fields if name != "lattice_points"]


def counts_by_points(reader: Reader) -> dict[int, dict[int, int]]:
    """For each dimension, how many entries have each number of lattice points."""
    return {d: reader.tally("n_lattice_points", [Condition("dimension", "=", d)]) for d in reader.coverage}


def _plan(reader: Reader) -> list[Shard]:
    """Small groups of entries share a shard, and a large group is cut into several."""
    shards: list[Shard] = []
    for d, counts in counts_by_points(reader).items():
        for n, count in counts.items():
            last = shards[-1] if shards and shards[-1].dimension == d and shards[-1].positions[0] == 1 else None
            if last and last.size + count <= SHARD_SIZE:
                shards[-1] = Shard(d, (last.points[0], n), (1, SHARD_SIZE), last.size + count)
            else:
                for start in range(0, count, SHARD_SIZE):
                    shards.append(Shard(d, (n, n), (start + 1, start + SHARD_SIZE), min(SHARD_SIZE, count - start)))
    return shards


def jobs(reader: Reader, target: Target) -> list[Callable[[], object]]:
    """A job for each shard."""
    return [partial(_write_shard, target, shard) for shard in _plan(reader)]


def _rows(reader: Reader, shard: Shard) -> Iterator[list[object]]:
    conditions = [
        Condition("dimension", "=", shard.dimension),
        *conditions_on("n_lattice_points", shard.points if shard.points[0] < shard.points[1] else shard.points[0]),
        *conditions_on("position", shard.positions),
    ]
    columns = _columns(reader)
    for row in reader.values(columns, conditions):
        yield [
            *(to_json_value(FIELDS[name].kind, row[name]) for name in columns),
            drawing_basis(row["vertices"]),
        ]


def _write_shard(target: Target, shard: Shard) -> None:
    with Reader(target.catalog) as reader:
        rows = json_text(list(_rows(reader, shard)))
    target.write(f"data/{shard.name}.js", f'Smooth.data.receive("{shard.name}",{rows});\n')


def write_index(reader: Reader, target: Target) -> None:
    """Write what every script needs to know: the fields, the counts, the shards, the limits and the styles."""
    index = {
        "fields": {name: FIELDS[name]._asdict() for name in _columns(reader)},
        "limits": {d: held.limit for d, held in reader.coverage.items()},
        "counts": counts_by_points(reader),
        "pageLimit": target.settings.page_limit,
        "shards": [{"name": shard.name, **shard._asdict()} for shard in _plan(reader)],
        "inputLimits": {name: value for name, value in vars(limits).items() if name.isupper()},
        "intoSpace": {d: into_space(d).round(6).tolist() for d in reader.coverage if d > 2},
        "languages": {name: language._asdict() for name, language in code.LANGUAGES.items()},
        "style": {
            "face": picture.FACE_COLOUR,
            "strokes": {name: stroke._asdict() for name, stroke in picture.STROKES.items()},
            "dots": {name: mark._asdict() for name, mark in picture.DOTS.items()},
        },
    }
    target.write("data/index.js", f"Smooth.index = {json_text(index)};\n")
