"""What release 4 stores and publishes. These records may gain entries, and must never change."""

import hashlib

import pytest

from catalog import open_catalog
from tests.helpers import DATA, run, sql

FROZEN, PUBLISHED = DATA / "catalog-v4.sqlite", DATA / "published-v4"
R_LABELS_UP_TO_DIMENSION_5 = "c172d9c8284a0df40450137e03db4e6b4ec6ae73a4fb8a6b060a6d4e6d978582"


@pytest.mark.parametrize("table", ["polytopes", "fans", "fano_polytopes"])
def test_the_values_of_format_4_are_unchanged(table, wide_catalog, fano_catalog):
    columns = ", ".join(row[1] for row in sql(FROZEN, f"PRAGMA table_info({table})"))
    query = f"SELECT {columns} FROM {table}"
    if table == "fano_polytopes":  # The S labels of its facets depend on the first collection's limits.
        query = query.replace(" facet_labels,", "")
    assert (
        set() < set(sql(FROZEN, query)) <= set(sql(fano_catalog if table == "fano_polytopes" else wide_catalog, query))
    )


def test_r_labels_are_unchanged(fivefolds):
    rows = sql(fivefolds, "SELECT label, vertices FROM fano_polytopes ORDER BY dimension, position")
    assert hashlib.sha256(repr(rows).encode()).hexdigest() == R_LABELS_UP_TO_DIMENSION_5


def test_the_file_and_the_tables_open_whole():
    with open_catalog(PUBLISHED) as tables, open_catalog(FROZEN) as file:
        assert (tables.limits, len(tables), len(tables.fano)) == ({2: 10, 3: 10, 4: 9}, 45, 23)
        assert tables.records() == file.records() and tables.fano.records() == file.fano.records()
        assert tables.fan("R3.7").as_dict() == file.fan("R3.7").as_dict()


@pytest.mark.slow
def test_the_lists_are_restored(tmp_path):
    run("polytope-catalog", "restore", PUBLISHED, "--output", tmp_path)
    with open_catalog(tmp_path / "catalog.sqlite") as restored, open_catalog(FROZEN) as file:
        assert restored.records(columns=file.records()[0]) == file.records()
        assert restored.fano.records(columns=file.records()[0]) == file.fano.records()
