"""A polytope in normal form as a byte string, the form in which both searches hand over their results.

A record is a run of big-endian 16-bit integers: the number of lattice points, the number of vertices, the
vertices, the number of facets, the facets. A normal form has no negative coordinate, so the records of one
dimension sort as bytes in the order of their labels.
"""

import struct
from collections.abc import Iterator
from itertools import chain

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


def n_lattice_points(record: bytes) -> int:
    """The number of lattice points of a record's polytope."""
    return _entry(record, 0)


def segment(length: int) -> bytes:
    """The record of a lattice segment."""
    return encode(Polytope(((0,), (length,)), ((0, 1), (length, -1))), length + 1)


def split(data: bytes, dimension: int) -> Iterator[bytes]:
    """The records that follow one another in `data`."""
    start = 0
    while start < len(data):
        middle = start + _ENTRY_SIZE * (2 + dimension * _entry(data, start + _ENTRY_SIZE))
        end = middle + _ENTRY_SIZE * (1 + (dimension + 1) * _entry(data, middle))
        yield data[start:end]
        start = end
