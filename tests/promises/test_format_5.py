"""What release 5 stores and publishes. These records may gain entries, and must never change.

A catalog with all sevenfolds is too large to keep here. So the second sample was made from a search that found only the
projective spaces up to dimension 6, and two sevenfolds. Its rows are as in a true catalog, but for their labels.
"""

import hashlib

import pytest

from catalog import open_catalog
from tests.generator.search.test_fano import COUNTS, classified
from tests.helpers import DATA, run, sql

FROZEN, PUBLISHED = DATA / "catalog-v5.sqlite", DATA / "published-v5"
SEVENFOLDS, PUBLISHED_SEVENFOLDS = DATA / "sevenfolds-v5.sqlite", DATA / "sevenfolds-v5"
RAYS_IN_THE_ORDER_OF_THE_LABELS = {
    6: "f80c81290a872ec8d8ca508c6fe77a2d2c04822129e566f0ffe99ab8e8b26f9b",
    7: "2db848dd524f5d7f47d559e1c49cef07b49a8d62097d64ca05ab334afcd93722",
}


def test_the_values_of_format_5_are_unchanged(fano_catalog):
    """The first collection has no new column. The S labels of facets depend on its limits."""
    names = (row[1] for row in sql(FROZEN, "PRAGMA table_info(fano_polytopes)") if row[1] != "facet_labels")
    query = f"SELECT {', '.join(names)} FROM fano_polytopes WHERE dimension <= 3 ORDER BY position"
    assert "mabuchi_constant" in query and sql(FROZEN, query) == sql(fano_catalog, query)


@pytest.mark.slow
@pytest.mark.parametrize("dimension", RAYS_IN_THE_ORDER_OF_THE_LABELS)
def test_r_labels_are_unchanged(dimension):
    found = classified(dimension)
    assert len(found) == COUNTS[dimension]
    assert hashlib.sha256(repr(found).encode()).hexdigest() == RAYS_IN_THE_ORDER_OF_THE_LABELS[dimension]


def test_the_file_and_the_tables_open_whole():
    with open_catalog(PUBLISHED) as tables, open_catalog(FROZEN) as file:
        assert (tables.limits, len(tables), len(tables.fano)) == ({2: 10, 3: 10, 4: 9}, 45, 23)
        assert tables.records() == file.records() and tables.fano.records() == file.fano.records()
        assert str(tables["R2.1"].mabuchi_constant) == "304/409"


def test_the_sevenfolds_open_whole_and_with_no_certificate():
    with open_catalog(PUBLISHED_SEVENFOLDS) as tables, open_catalog(SEVENFOLDS) as file:
        assert tables.fano.records() == file.fano.records()
        for fano in (tables.fano, file.fano):
            example, other = fano.filter(dimension=7)
            assert (example.anticanonical_degree, example.is_kaehler_einstein) == (675_456, True)
            assert len(example.lattice_points) == example.n_lattice_points
            assert other.mabuchi_constant.denominator > 2**64
            with pytest.warns(match="have no certificate"):
                verdict = fano.conjecture("is_idp", jobs=1)
            assert (verdict.n_checked, verdict.n_undecided) == (7, 2)


@pytest.mark.slow
@pytest.mark.parametrize(("lists", "frozen"), [(PUBLISHED, FROZEN), (PUBLISHED_SEVENFOLDS, SEVENFOLDS)])
def test_the_lists_are_restored(lists, frozen, tmp_path):
    run("polytope-catalog", "restore", lists, "--output", tmp_path)
    with open_catalog(tmp_path / "catalog.sqlite") as restored, open_catalog(frozen) as file:
        assert restored.records(columns=file.records()[0]) == file.records()
        columns = file.fano.records()[-1]
        assert restored.fano.records(columns=columns) == file.fano.records(columns=columns)
