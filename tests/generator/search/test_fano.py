"""The search for smooth Fano polytopes, and the certificates of the hardest."""

import json

import pytest

from catalog.fields.computing import Values
from catalog.geometry.normal_form import normal_form
from catalog.runtime.executor import Executor
from catalog.runtime.progress import Reporter
from catalog.triangulation.searching import find_certificate
from generator.rows.fano import decide_directly, polar_of
from generator.search.fano.classify import FanoUnit, candidates, classify, in_order, run_unit
from site_templates.check import check_entry
from tests.helpers import run

COUNTS = {2: 5, 3: 18, 4: 124, 5: 866, 6: 7622, 7: 72256}  # Øbro, arXiv:0704.0049


def classified(dimension):
    with Executor(Reporter(quiet=True)) as executor:
        return classify(dimension, executor).polytopes


@pytest.mark.parametrize("dimension", [2, 3, 4, *(pytest.param(d, marks=pytest.mark.slow) for d in (5, 6))])
def test_the_published_counts(dimension):
    """The sevenfolds are counted in tests/promises, with their labels."""
    printed = run("polytope-catalog", "count", "--collection", "fano", "--dim", dimension, "--json").stdout
    answer = json.loads(printed)
    assert answer["total"] == sum(answer["by_picard_rank"].values()) == COUNTS[dimension]


@pytest.mark.slow
def test_the_fourfolds_are_different_and_in_the_order_of_the_graded_ring_database(no_negative_indices):
    found = classified(4)
    assert len({normal_form(polar_of(rays)).polytope.vertices for rays in found}) == 124
    assert found[0][4:] == ((-1, -1, -1, 3), (0, 0, 1, -1), (0, 0, 0, -1))
    assert found[-1][4:] == ((-1, -1, -1, -1),)


def test_the_candidates_are_as_many_as_in_the_proof():
    assert [len(candidates(d)) for d in range(2, 7)] == [5, 31, 207, 1991, 23013]


def test_the_result_does_not_depend_on_the_units():
    parts = [run_unit(FanoUnit(3, number, 7, False)) for number in range(7)]
    assert in_order(rays for part in parts for rays in part.polytopes) == run_unit(FanoUnit(3, 0, 1, False)).polytopes


@pytest.mark.parametrize(
    ("options", "message"),
    [(["--dim", 8], "up to dimension 7"), (["--dim", 3, "--limit", 9], "--limit has no meaning")],
)
def test_what_a_count_refuses(options, message):
    assert message in run("polytope-catalog", "count", "--collection", "fano", *options, status=2).stderr


@pytest.mark.slow
def test_the_two_sixfolds_that_were_left_open_are_certified():
    """Haase, Paffenholz, Piechnik and Santos, arXiv:1405.1687, leave these undecided."""
    found = classified(6)
    for number, n_points in ((1895, 424), (5817, 415)):
        values = Values.of_normal_form(normal_form(polar_of(found[number - 1014])).polytope)
        certificate = find_certificate(values["facets"], values["lattice_points"], values["h_star"])
        assert values["n_lattice_points"] == n_points
        entry = {"label": f"R6.{number}", "vertices": values["vertices"], "certificate": certificate}
        check_entry(json.loads(json.dumps(entry)), may_compile=True)


def test_a_large_polytope_with_no_certificate_is_undecided(monkeypatch):
    monkeypatch.setattr("generator.rows.fano.MAX_TESTED_POINTS", 5)
    decide_directly(values := Values.of_normal_form(normal_form(polar_of(((1, 0), (0, 1), (-1, -1)))).polytope))
    assert [values[name] for name in ("is_idp", "is_quadratic", "has_quadratic_triangulation")] == [True, None, None]
