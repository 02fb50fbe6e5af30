import json
from dataclasses import replace
from functools import cache

import pytest

from catalog import CatalogError, open_catalog
from catalog.geometry.ehrhart import sizes
from generator.kernels import arithmetic
from generator.search.growth.kernels import hull
from generator.search.growth.kernels.rules import ALL_RULES, LARGEST_FACET, PRISMS, RULES
from generator.search.growth.unit import Unit, search_unit
from generator.store import records
from tests.helpers import all_rows, generate, run, search, sql

POLYGONS = "1 1 1 3 3 4 5 7 6 10 10 12 13 17 16 21 21 27 26 35 31 41 43 50 54"  # from 3 points, in Balletti's list
HUANG = (
    "1 0 1 1 3 4 6 5 12 10 17 14 29 21 39 30 54 42 63 56 94 75 113 91 154 103 186 140 247 180 292 227 353 256 411 "
    "335 541 431 651 556 817 652 903 772 1188 978 1435"
)
A366409 = (
    "1 1 1 3 2 4 4 6 5 7 7 9 7 12 12 15 9 15 16 18 13 23 21 24 19 26 25 30 22 39 34 34 27 46 42 41 35 60 53 56 41 "
    "63 61 62 61 91 66 72 78 111 87 86 83 135 123 111 97 142 135 156 146 176 148 186 194 206 169 200 242 313"
)


@pytest.mark.parametrize(("dimension", "limit", "published"), [(2, 27, POLYGONS), (3, 50, HUANG)])
@pytest.mark.slow
def test_published_counts(dimension, limit, published):
    counts = {str(n): int(count) for n, count in enumerate(published.split(), dimension + 1)}
    printed = json.loads(run("polytope-catalog", "count", "--dim", dimension, "--limit", limit, "--json").stdout)
    assert printed == {
        "dimension": dimension,
        "limit": limit,
        "total": sum(counts.values()),
        "counts": counts,
    }


@pytest.mark.slow
def test_polygons_by_volume_are_rotes_sequence(generated):
    catalog = generated("polygons", "--dim", 2, "--limit", 72, "--no-site") / "catalog.sqlite"
    volumes = dict(sql(catalog, "SELECT volume, count(*) FROM polytopes GROUP BY 1"))
    assert [volumes[v] for v in range(1, 71)] == list(map(int, A366409.split()))


def test_huangs_interior_points(record_catalog):
    with open_catalog(record_catalog) as catalog:
        counts = [catalog.count(dimension=3, n_interior_points=k) for k in range(11)]
    assert counts == [10519, 61, 227, 607, 564, 321, 221, 55, 13, 1, 0]


@pytest.mark.parametrize(("dimension", "limit"), [(2, 40), (3, 36), (4, 32), (6, 26), (8, 23)])
@pytest.mark.slow
def test_the_optional_rules_lose_nothing(dimension, limit):
    assert search(dimension, limit, rules=0) == search(dimension, limit)


@pytest.fixture(scope="module")
def searched(unit):
    """The results of three small searches under some rules."""
    units = [
        replace(unit, dimension=d, limit=limit, bases=bases_of(d, limit), compiled=True)
        for d, limit in ((3, 36), (4, 27), (5, 24))
    ]
    return cache(lambda rules: [search_unit(replace(each, rules=rules)) for each in units])


@pytest.mark.parametrize("rule", RULES.values(), ids=RULES)
@pytest.mark.slow
def test_each_rule_cuts_nodes_and_no_polytope(rule, searched):
    pairs = [(searched(others), searched(others ^ rule)) for others in (ALL_RULES, LARGEST_FACET | PRISMS)]
    for _, switched in pairs:
        assert [result.runs for result in switched] == [result.runs for result in searched(ALL_RULES)]
    assert any(before != switched for before, switched in pairs)


def test_both_methods_give_the_same_rows(thesis_catalog, tmp_path):
    generate(tmp_path, "--limit", 12, "--method", "growth", "--no-site")
    assert all_rows(tmp_path / "catalog.sqlite") == all_rows(thesis_catalog)
    assert sql(tmp_path / "catalog.sqlite", "SELECT DISTINCT method FROM coverage") == [("growth",)]


def test_rows_do_not_depend_on_the_limit(thesis_catalog, record_catalog):
    query = "SELECT * FROM polytopes WHERE n_lattice_points <= 12"
    assert sql(record_catalog, query) == sql(thesis_catalog, query)


@pytest.mark.slow
def test_results_do_not_depend_on_the_workers():
    assert search(3, 44, jobs=1) == search(3, 44, jobs=3)


def bases_of(dimension, limit):
    return b"".join(records.encode(base, sizes(base)[0]) for base in search(dimension - 1, limit - 1))


@pytest.fixture(scope="module")
def unit():
    return Unit(0, 3, 18, bases_of(3, 18), 0, 1, compiled=False, rules=ALL_RULES)


@pytest.mark.slow
def test_compiled_and_plain_runs_walk_the_same_tree(unit, no_negative_indices):
    assert search_unit(unit) == search_unit(replace(unit, compiled=True))


@pytest.mark.parametrize(("module", "bound", "value"), [(arithmetic, "MAGNITUDE", 5), (hull, "MAX_HULL_ROWS", 30)])
def test_an_overflow_is_an_error(module, bound, value, unit, monkeypatch):
    monkeypatch.setattr(module, bound, value)
    with pytest.raises(CatalogError, match="outgrew"):
        search_unit(unit)


def test_small_jobs_compile_nothing(tmp_path, monkeypatch):
    monkeypatch.setenv("SMOOTH_CATALOG_CACHE", str(tmp_path / "cache"))
    result = generate(tmp_path / "output", "--limit", 16, "--no-site")
    assert "103 smooth 3-polytopes" in result.stdout and "Compiling" not in result.stderr
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.slow
def test_masks_that_span_several_words(unit, monkeypatch):
    units = [unit, replace(unit, dimension=4, bases=bases_of(4, 18))]
    expected = list(map(search_unit, units))
    monkeypatch.setattr(hull, "WORD_BITS", 5)
    assert list(map(search_unit, units)) == expected
