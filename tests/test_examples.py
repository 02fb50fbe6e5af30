"""The functions in docs/examples, as the manual runs them; and that each of them can fail."""

import json
import runpy
from itertools import product
from types import SimpleNamespace

import pytest

from catalog.fields.record import polytope_of
from catalog.geometry.fan import edge_length
from catalog.geometry.hull import convex_hull
from catalog.geometry.lattice_points import lattice_points
from tests.helpers import ROOT, toolkit

EXAMPLES = ROOT / "docs" / "examples"


@pytest.mark.parametrize("function", ["ewald.py:has_symmetric_bases", "oda.py:sums_are_onto"])
def test_the_examples_hold_for_the_thesis(function, thesis_catalog):
    verdict = json.loads(toolkit(thesis_catalog, "conjecture", "--function", EXAMPLES / function, "--json").stdout)
    assert (verdict["holds"], verdict["n_checked"]) == (True, 74)


def singular(*points):
    vertices, facets = convex_hull(points)
    inside = lattice_points(vertices, facets)
    return SimpleNamespace(
        dimension=len(points[0]), vertices=sorted(vertices), facets=facets, lattice_points=inside, n_interior_points=1
    )


def test_ewalds_property_fails_for_a_singular_triangle():
    claim = runpy.run_path(EXAMPLES / "ewald.py")["has_symmetric_bases"]
    assert not claim(singular((1, 0), (0, 1), (-1, -1))) and claim(singular((1, 0), (0, 1), (-1, 0), (0, -1)))


def test_odas_property_fails_for_a_reeve_tetrahedron():
    names = runpy.run_path(EXAMPLES / "oda.py")
    reeve = singular((0, 0, 0), (1, 0, 0), (0, 1, 0), (1, 1, 2))
    names["sums_are_onto"].__globals__["summands"] = lambda entry: [[facet[0] for facet in entry.facets]]
    assert not names["sums_are_onto"](reeve)


def test_the_summands_are_all_offsets_with_short_edges(thesis_entries):
    summands = runpy.run_path(EXAMPLES / "oda.py")["summands"]
    for entry in thesis_entries:
        polytope = polytope_of(entry)
        edges = list(zip(polytope.fan.walls, polytope.edge_lengths))
        offsets = product(*(range(c + 1) for c in polytope.offsets))
        wanted = [list(c) for c in offsets if all(0 <= edge_length(wall, c) <= most for wall, most in edges)]
        assert sorted(summands(entry)) == wanted
