"""The figures of Lorenz's thesis, arXiv:1001.0514."""

from collections import Counter
from itertools import product
from unittest.mock import Mock

import pytest

from catalog.fields.record import polytope_of
from catalog.geometry.fan_checks import checked_fan
from catalog.geometry.fan_normal_form import fan_normal_form
from catalog.geometry.linear import scaled_dual_basis
from generator.search.blowup import classify
from generator.search.blowup.classify import Share, classify_share, minima_of
from generator.search.blowup.criteria import (
    length_range,
    most_vertices,
    passes_polygon_criterion,
    room_for_a_thickened_edge,
)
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


def test_the_bound_on_the_vertices(minima):
    assert [most_vertices(minima, limit) for limit in (6, 8, 9, 10, 12)] == [6, 8, 8, 9, 11]
    assert most_vertices({k: minima[k] for k in (3, 4)}, 12) == 8


def test_every_polytope_keeps_the_bounds_for_its_own_size(wide_entries):
    minima = minima_of(records.encode(e, e.n_lattice_points) for e in wide_entries if e.dimension == 2)
    for entry in wide_entries:
        polytope = polytope_of(entry)
        room = room_for_a_thickened_edge(polytope.fan, entry.n_lattice_points)
        for wall, length in zip(polytope.fan.walls, polytope.edge_lengths):
            assert length in length_range(wall.parameters, room)
        assert entry.dimension != 3 or entry.n_vertices <= most_vertices(minima, entry.n_lattice_points)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("dimension", "rule_off", "n_nodes", "n_fans_tried"),
    [
        (2, None, 91, 287),
        (2, "room_for_a_thickened_edge", 91, 403),
        (3, None, 2_556, 1_080),
        (3, "room_for_a_thickened_edge", 2_556, 3_703),
        (3, "most_vertices", 40_778, 1_080),
    ],
)
def test_how_much_is_visited(dimension, rule_off, n_nodes, n_fans_tried, thesis_entries, monkeypatch):
    """The figures of docs/blowup-method.md. No rule changes the list."""
    known = {d: [records.encode(e, e.n_lattice_points) for e in thesis_entries if e.dimension == d] for d in (2, 3)}
    monkeypatch.setattr(classify, "right_hand_sides", trying := Mock(wraps=classify.right_hand_sides))
    if rule_off:
        monkeypatch.setattr(classify, rule_off, lambda _, limit: limit)
    assert classify_share(Share(dimension, 12, known[2])) == (known[dimension], n_nodes)
    assert trying.call_count == n_fans_tried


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
