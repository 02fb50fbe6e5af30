"""Writing a catalog: rows gather in a workspace, and only a whole set of them becomes a catalog."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from catalog.database.connection import open_for_writing, read_only_address, writing
from catalog.database.schema import (
    FAN_COLUMNS,
    POLYTOPE_FIELDS,
    Coverage,
    Row,
    create_entry_tables,
    finish_schema,
)
from catalog.database.workspace import Workspace
from catalog.entry import json_text
from catalog.labels import Label

_POLYTOPE_COLUMNS = [field.name for field in POLYTOPE_FIELDS]
_TABLES = """
CREATE TABLE IF NOT EXISTS form_labels (form TEXT PRIMARY KEY, label TEXT) WITHOUT ROWID;
CREATE TABLE IF NOT EXISTS fan_labels (form TEXT PRIMARY KEY, label TEXT) WITHOUT ROWID;
"""


class UnlabelledRow(NamedTuple):
    """A polytope's columns, its fan's, and as JSON text the normal forms that lead to the missing labels."""

    polytope: Row
    fan: Row
    fan_form: str
    facet_forms: list[str]


def _insertion(table: str, columns: Iterable[str]) -> str:
    return f"INSERT INTO {table} VALUES ({', '.join(f':{name}' for name in columns)})"


class Draft:
    """The rows of a future catalog. Those of one dimension are added in label order."""

    def __init__(self, workspace: Workspace) -> None:
        self._db = workspace.db
        create_entry_tables(self._db)
        self._db.executescript(_TABLES)

    def count(self, dimension: int) -> int:
        """How many rows of a dimension are written."""
        return int(self._db.execute("SELECT count(*) FROM polytopes WHERE dimension = ?", [dimension]).fetchone()[0])

    def last_label(self, dimension: int) -> Label:
        """The last label written in a dimension, or one that comes before all."""
        sql = "SELECT label FROM polytopes WHERE dimension = ? ORDER BY rowid DESC LIMIT 1"
        row = self._db.execute(sql, [dimension]).fetchone()
        return Label.parse(row[0]) if row else Label(dimension, 0, 0)

    def learn_labels(self, labelled_forms: Iterable[tuple[str, str]]) -> None:
        """Note the label of each normal form that may be a facet."""
        with self._db.atomic():
            self._db.conn.executemany("INSERT OR IGNORE INTO form_labels VALUES (?, ?)", labelled_forms)

    def add(self, rows: Iterable[UnlabelledRow], label: Label) -> Label:
        """Label and write the rows that come after `label`, all or none of them; return the last label."""
        execute = self._db.conn.execute
        add_polytope, add_fan = _insertion("polytopes", _POLYTOPE_COLUMNS), _insertion("fans", FAN_COLUMNS)
        with self._db.atomic():
            for row in rows:
                label = label.following(row.polytope["n_lattice_points"])
                if execute("INSERT OR IGNORE INTO fan_labels VALUES (?, ?)", [row.fan_form, str(label)]).rowcount:
                    execute(add_fan, {"label": str(label), **row.fan})
                labels = {
                    "label": str(label),
                    "position": label.position,
                    "fan": self._label_of("fan_labels", row.fan_form),
                    "facet_labels": json_text([self._label_of("form_labels", form) for form in row.facet_forms]),
                }
                execute(add_polytope, row.polytope | labels)
        return label

    def _label_of(self, table: str, form: str) -> str:
        return str(self._db.conn.execute(f"SELECT label FROM {table} WHERE form = ?", [form]).fetchone()[0])


def assemble(target: Path, sources: Mapping[Coverage, Path], minimal_fans: Iterable[Row]) -> None:
    """Make a catalog, taking the rows of each dimension from a draft or from an earlier catalog."""
    with writing(target):
        db = open_for_writing(target)
        try:
            create_entry_tables(db)
            for coverage, source in sorted(sources.items()):
                db.execute("ATTACH ? AS source", [read_only_address(source)])
                with db.atomic():
                    for table, columns in (("fans", FAN_COLUMNS), ("polytopes", _POLYTOPE_COLUMNS)):
                        rows = f"SELECT {', '.join(columns)} FROM source.{table} WHERE +dimension = ? ORDER BY rowid"
                        db.execute(f"INSERT INTO main.{table} {rows}", [coverage.dimension])
                db.execute("DETACH source")
            with db.atomic():
                finish_schema(db)
                db.conn.executemany("INSERT INTO coverage VALUES (?, ?, ?, ?)", sorted(sources))
                db.table("minimal_fans").insert_all(minimal_fans)
        finally:
            db.close()
