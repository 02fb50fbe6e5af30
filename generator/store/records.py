"""A polytope in normal form as a byte string, the form in which both searches hand over their results.

A record is a run of big-endian 16-bit integers: the number of lattice points, the number of vertices, the
vertices, the number of facets, the facets. A normal form has no negative coordinate, so the records of one
dimension sort as bytes in the order of their labels.
"""

import struct
from collections.abc import Iterable, Iterator
from itertools import chain, groupby

from catalog.geometry.linear import Matrix
from catalog.geometry.polytope import Polytope

ENTRY = ">i2"
_ENTRY_SIZE = 2


def _counted(rows: Matrix) -> bytes:
    return struct.pack(f">{1 + len(rows) * len(rows[0])}h", len(rows), *chain.from_iterable(rows))


def _entry(data: bytes, offset: int) -> int:
    return data[offset] << 8 | data[offset + 1]


def encode(polytope: Polytope, n_lattice_points: int) -> bytes:
    """The record of a polytope in normal form. An entry that does not fit raises `struct.error`."""
    return struct.pack(">h", n_lattice_points) + _counted(polytope.vertices) + _counted(polytope.facets)


def decode(record: bytes, dimension: int) -> Polytope:
    """The polytope of a record.

    >>> decode(segment(3), 1)
    Polytope(vertices=((0,), (3,)), facets=((0, 1), (3, -1)))
    """
    _, n_vertices, *entries = struct.unpack(f">{len(record) // _ENTRY_SIZE}h", record)
    end = n_vertices * dimension
    vertices = zip(*[iter(entries[:end])] * dimension)
    facets = zip(*[iter(entries[end + 1 :])] * (dimension + 1))
    return Polytope(tuple(vertices), tuple(facets))


def vertices(record: bytes, dimension: int) -> Matrix:
    """The vertices of a record, which may end with them."""
    entries = struct.unpack_from(f">{_entry(record, _ENTRY_SIZE) * dimension}h", record, 2 * _ENTRY_SIZE)
    return tuple(zip(*[iter(entries)] * dimension))


def n_lattice_points(record: bytes) -> int:
    """The number of lattice points of a record's polytope."""
    return _entry(record, 0)


def sizes(record: bytes) -> tuple[int, int]:
    """The numbers of lattice points and of vertices of the first record in some bytes."""
    return _entry(record, 0), _entry(record, _ENTRY_SIZE)


def runs(found: Iterable[bytes]) -> list[bytes]:
    """Join the records that have the same `sizes` into one byte string each."""
    return [b"".join(run) for _, run in groupby(sorted(found), key=lambda record: record[: 2 * _ENTRY_SIZE])]


def segment(length: int) -> bytes:
    """The record of a lattice segment."""
    return encode(Polytope(((0,), (length,)), ((0, 1), (length, -1))), length + 1)


def split(data: bytes, dimension: int) -> Iterator[bytes]:
    """The records that follow one another in `data`."""
    start, vertex_size, facet_size = 0, _ENTRY_SIZE * dimension, _ENTRY_SIZE * (dimension + 1)
    while start < len(data):
        middle = start + 4 + vertex_size * (data[start + 2] << 8 | data[start + 3])
        end = middle + 2 + facet_size * (data[middle] << 8 | data[middle + 1])
        yield data[start:end]
        start = end
