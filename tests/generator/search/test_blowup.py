"""The figures of Lorenz's thesis, arXiv:1001.0514."""

from collections import Counter
from itertools import product

import pytest

from catalog.geometry.fan_checks import checked_fan
from catalog.geometry.fan_normal_form import fan_normal_form
from catalog.geometry.linear import scaled_dual_basis
from generator.search.blowup.classify import minima_of
from generator.search.blowup.criteria import passes_polygon_criterion
from generator.search.blowup.minimal_fans import minimal_fans
from generator.search.blowup.tree import blow_up_tree
from generator.store import records
from tests.helpers import search


@pytest.fixture(scope="module")
def minima(thesis_entries):
    polygons = (entry for entry in thesis_entries if entry.dimension == 2)
    return minima_of(records.encode(polygon, polygon.n_lattice_points) for polygon in polygons)


def test_counts_by_vertices(thesis_entries):
    counts = Counter((entry.dimension, entry.n_vertices) for entry in thesis_entries)
    assert counts == {
        (2, 3): 3,
        (2, 4): 30,
        (2, 5): 3,
        (2, 6): 4,
        (2, 8): 1,
        (3, 4): 2,
        (3, 6): 25,
        (3, 8): 6,
    }
    assert not any(entry.n_interior_points for entry in thesis_entries if entry.dimension == 3)


def test_minima(minima):
    assert minima == {3: (3, 0, 3), 4: (4, 0, 4), 5: (8, 1, 7), 6: (7, 1, 6), 8: (12, 4, 8)}


def test_sizes_of_the_unpruned_trees():
    assert [sum(1 for _ in blow_up_tree(root, 12)) for root in minimal_fans(2)] == [58_785, 35_072]


@pytest.mark.parametrize("family", minimal_fans(2) + minimal_fans(3), ids=lambda family: family.name)
def test_minimal_fans_are_smooth_and_complete_for_all_parameters(family):
    for cone in family.fan.cones:
        assert scaled_dual_basis([family.fan.rays[ray] for ray in cone])[0] in (1, -1)
    for values in product((-3, 0, 4), repeat=len(family.domain)):
        fan = family.at(values)
        assert checked_fan(fan.rays, fan.cones) == fan


def test_ordering_the_tree_loses_no_fan():
    root = minimal_fans(3)[0]
    level = {fan_normal_form(root.fan)}
    everything = set(level)
    for _ in range(3):
        level = {fan_normal_form(fan.blow_up(centre)) for fan in level for centre in fan.centres()}
        everything |= level
    assert {fan_normal_form(node.fan) for node in blow_up_tree(root, 10)} == everything


def test_parameter_bounds_and_how_they_loosen():
    hirzebruch = minimal_fans(2)[1]
    assert hirzebruch.bounds(-12, None) == [(0, 12)]
    assert {hirzebruch.blow_up(cone).bounds(-12, None)[0] for cone in hirzebruch.fan.cones} == {
        (0, 12),
        (0, 13),
    }
    assert [family.bounds(-12, None) for family in minimal_fans(3)] == [
        [],
        [(0, 12)],
        [(-12, 12)] * 2,
        [(-12, 12)] * 3,
        [(-6, 5)],
    ]


def test_the_polygon_criterion(minima):
    """A cube with a corner cut off has 10 vertices and three pentagons: 10 + (7 - 5) + 3 points at least."""
    cube = minimal_fans(3)[3].fan
    cut = cube.blow_up(cube.cones[0])
    assert [passes_polygon_criterion(cube.cones, minima, limit) for limit in (7, 8)] == [False, True]
    assert [passes_polygon_criterion(cut.cones, minima, limit) for limit in (14, 15)] == [False, True]


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.slow
def test_every_smaller_limit(dimension, thesis_entries):
    for limit in range(1, 12):
        expected = [e.vertices for e in thesis_entries if e.dimension == dimension and e.n_lattice_points <= limit]
        for method in ("blowup", "growth"):
            assert [polytope.vertices for polytope in search(dimension, limit, method)] == expected


@pytest.mark.slow
def test_polygons_past_the_thesis():
    assert search(2, 22, "blowup") == search(2, 22, "growth")


@pytest.mark.parametrize("n_shares", [2, 5])
def test_the_shares_of_a_tree_make_up_the_tree(n_shares):
    root = minimal_fans(3)[1]
    shares = (node.fan for k in range(n_shares) for node in blow_up_tree(root, 12, share=k, n_shares=n_shares))
    assert Counter(shares) == Counter(node.fan for node in blow_up_tree(root, 12))
