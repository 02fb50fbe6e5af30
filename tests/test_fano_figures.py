"""The figures on Fano varieties that docs/results.md states, each from one command."""

import csv
from fractions import Fraction

import pytest

from catalog import open_catalog
from tests.helpers import ROOT, toolkit

BONDAL = "all(min(w) >= -1 and sum(a == -1 for a in w) <= 1 for w in wall_relations)"
THOMSEN = ROOT / "docs" / "examples" / "thomsen.py"
COUNTS = {
    "least_ch2 > 0": (1, 1, 1, 1),
    "least_ch2 >= 0": (3, 8, 25, 85),
    "mabuchi_constant < 1": (5, 12, 49, 166),
    "is_kaehler_einstein": (3, 5, 12, 23),
    "is_symmetric": (3, 5, 12, 23),
    "mabuchi_constant <= 1": (5, 12, 49, 166),
    "picard_rank * (pseudo_index - 1) <= dimension": (5, 18, 124, 866),
    BONDAL: (5, 16, 72, 300),
}


def table(catalog, *arguments):
    printed = toolkit(catalog, "stats", "--collection", "fano", "--format", "csv", *arguments).stdout
    return [tuple(map(int, row)) for row in list(csv.reader(printed.splitlines()))[1:]]


@pytest.mark.parametrize("condition", COUNTS)
@pytest.mark.slow
def test_how_many_satisfy_a_condition(condition, fivefolds):
    assert table(fivefolds, "--by", "dimension", "--where", condition) == list(zip((2, 3, 4, 5), COUNTS[condition]))


@pytest.mark.parametrize("condition", COUNTS)
def test_how_many_surfaces_and_threefolds_do(condition, fano_catalog):
    with open_catalog(fano_catalog) as catalog:
        assert tuple(catalog.fano.count(dimension=d, where=condition) for d in (2, 3)) == COUNTS[condition][:2]


def test_only_projective_spaces_are_2_fano(fivefolds):
    with open_catalog(fivefolds) as catalog:
        assert catalog.fano.conjecture("(least_ch2 > 0) == (picard_rank == 1)").holds


def test_minimal_bundle_dimensions(fivefolds):
    assert table(fivefolds, "--dim", 4, "--by", "minimal_bundle_dimension") == list(enumerate((107, 15, 1, 1), 1))
    assert table(fivefolds, "--dim", 5, "--by", "minimal_bundle_dimension") == list(enumerate((744, 112, 8, 1, 1), 1))


def test_thomsen_collections(fivefolds):
    options = ("--fields", THOMSEN, "--where", "dimension <= 4", "--by", "dimension")
    assert table(fivefolds, *options, "--where", "is_strong") == [(2, 5), (3, 16), (4, 72)]
    assert table(fivefolds, *options, "--where", f"is_strong != {BONDAL}") == []


def test_the_sizes_of_the_thomsen_collections(fano_catalog):
    with open_catalog(fano_catalog) as catalog:
        varieties = ([entry.normal_fan() for entry in catalog.fano.filter(dimension=d)] for d in (2, 3))
        assert [sum(len(X.thomsen_collection()) for X in each) for each in varieties] == [22, 150]


@pytest.mark.parametrize(
    ("label", "name", "value"),
    [
        ("R2.1", "mabuchi_constant", "304/409"),
        ("R2.3", "mabuchi_constant", "5/11"),
        ("R3.7", "mabuchi_constant", "380/349"),
        ("R2.1", "delta_invariant", "21/25"),
        ("R2.3", "delta_invariant", "6/7"),
        ("R2.5", "alpha_invariant", "1/3"),
    ],
)
def test_known_values(label, name, value, fano_catalog):
    with open_catalog(fano_catalog) as catalog:
        assert getattr(catalog[label], name) == Fraction(value)


@pytest.mark.parametrize(
    "theorem",
    [
        "is_kaehler_einstein == (mabuchi_constant == 0)",
        "is_kaehler_einstein == (delta_invariant == 1)",
        "is_kaehler_einstein or not is_symmetric",
        "(dimension + 1) / dimension * alpha_invariant <= delta_invariant <= (dimension + 1) * alpha_invariant",
        "pseudo_index % fano_index == 0 and picard_rank * (pseudo_index - 1) <= dimension",
        "fano_index == gcd(edge_lengths) and pseudo_index == shortest_edge",
        "betti_numbers == betti_numbers[::-1] and betti_numbers[1] == picard_rank",
        "fano_label == label and len(interior_points) == 1",
    ],
)
def test_theorems_hold(theorem, fano_catalog):
    with open_catalog(fano_catalog) as catalog:
        assert catalog.fano.conjecture(theorem).holds
