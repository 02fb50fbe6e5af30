"""The scratch database of a search: what has been found, and which units of work are finished.

A unit's findings and its mark are committed together, so a run that is cut short loses only open units.
"""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from sqlite_utils import Database

from catalog.database.connection import open_for_writing, writing

N_BUCKETS = 2**12
"""Records are spread over buckets by a hash, so that any run of buckets is a fair sample of them."""

_TABLES = """
CREATE TABLE IF NOT EXISTS found (
    dimension INTEGER, bucket INTEGER, record BLOB, n_points INTEGER, PRIMARY KEY (dimension, bucket, record)
) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS units (
    dimension INTEGER, unit INTEGER, lift_nodes INTEGER, grow_nodes INTEGER, PRIMARY KEY (dimension, unit)
);
"""


class Nodes(NamedTuple):
    """The size of a search tree."""

    lift: int
    grow: int


class Workspace:
    """Records are opaque byte strings here; they sort in the order of their labels."""

    def __init__(self, db: Database) -> None:
        self.db = db
        db.execute("PRAGMA cache_size = -65536")
        db.executescript(_TABLES)

    def finished_units(self, dimension: int) -> set[int]:
        """The numbers of the units that need not run again."""
        return {row[0] for row in self.db.execute("SELECT unit FROM units WHERE dimension = ?", [dimension])}

    def finish_unit(self, dimension: int, unit: int, found: Iterable[tuple[int, bytes]], nodes: Nodes) -> None:
        """Store a unit's records, each after its number of lattice points. Duplicates are dropped."""
        rows = ((dimension, zlib.crc32(record) % N_BUCKETS, record, n_points) for n_points, record in found)
        with self.db.atomic():
            self.db.conn.executemany("INSERT OR IGNORE INTO found VALUES (?, ?, ?, ?)", rows)
            self.db.execute("INSERT OR REPLACE INTO units VALUES (?, ?, ?, ?)", [dimension, unit, *nodes])

    def counts(self, dimension: int, limit: int) -> dict[int, int]:
        """How many polytopes were found with each possible number of lattice points."""
        found = dict(
            self.db.execute("SELECT n_points, count(*) FROM found WHERE dimension = ? GROUP BY 1", [dimension])
        )
        return {n: found.get(n, 0) for n in range(dimension + 1, limit + 1)}

    def nodes(self) -> Nodes:
        """The nodes of all finished units."""
        sql = "SELECT coalesce(sum(lift_nodes), 0), coalesce(sum(grow_nodes), 0) FROM units"
        return Nodes(*self.db.execute(sql).fetchone())

    def sample(self, dimension: int, limit: int, part: int, n_parts: int) -> list[bytes]:
        """One of `n_parts` like parts of the records within a limit."""
        low, high = (N_BUCKETS * k // n_parts for k in (part, part + 1))
        sql = "SELECT record FROM found WHERE dimension = ? AND bucket >= ? AND bucket < ? AND n_points <= ?"
        return [row[0] for row in self.db.execute(sql, [dimension, low, high, limit])]

    def records(self, dimension: int, limit: int, skip: int = 0) -> Iterator[bytes]:
        """The records within a limit, in order."""
        sql = "SELECT record FROM found WHERE dimension = ? AND n_points <= ? ORDER BY record LIMIT -1 OFFSET ?"
        return (row[0] for row in self.db.execute(sql, [dimension, limit, skip]))


@contextmanager
def open_workspace(path: Path | None = None) -> Iterator[Workspace]:
    """The workspace in a file, or a temporary one."""
    with writing(path):
        db = open_for_writing(path)
        try:
            yield Workspace(db)
        finally:
            db.close()
