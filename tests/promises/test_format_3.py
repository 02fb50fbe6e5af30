"""What release 3 stores and publishes. These records may gain entries, and must never change."""

import pyarrow.parquet
import pytest

from catalog import open_catalog
from tests.helpers import DATA, run, sql

FROZEN, PUBLISHED = DATA / "catalog-v3.sqlite", DATA / "published-v3"


def test_the_values_of_format_3_are_unchanged(wide_catalog):
    for table in ("polytopes", "fans"):
        columns = ", ".join(row[1] for row in sql(FROZEN, f"PRAGMA table_info({table})"))
        query = f"SELECT {columns} FROM {table}"
        assert set() < set(sql(FROZEN, query)) <= set(sql(wide_catalog, query))


def test_tables_of_format_1_open_whole():
    with open_catalog(PUBLISHED) as tables, open_catalog(FROZEN) as file:
        assert tables.limits == {2: 10, 3: 10, 4: 9} and len(tables) == 45
        assert tables.records() == file.records()
        assert tables.fan("S3.8.3").as_dict() == file.fan("S3.8.3").as_dict()


@pytest.mark.parametrize("kind", ["polytopes", "fans"])
def test_new_tables_keep_each_column_and_its_type(kind, thesis_output):
    folders = (PUBLISHED, thesis_output / "site" / "downloads")
    old, new = (pyarrow.parquet.read_schema(next(folder.glob(f"{kind}-dim3*.parquet"))) for folder in folders)
    assert set() < set(zip(old.names, old.types)) <= set(zip(new.names, new.types))


def test_lists_of_format_1_are_restored(tmp_path):
    run("polytope-catalog", "restore", PUBLISHED, "--output", tmp_path)
    with open_catalog(tmp_path / "catalog.sqlite") as restored, open_catalog(FROZEN) as file:
        assert restored.records(columns=file.records()[0]) == file.records()
