"""R labels work wherever a label does, on the file and on a site's tables."""

import json
import pickle
import random
import shutil

import pytest

from catalog import CatalogWarning, InputError, UnknownLabelError, collection, open_catalog
from catalog.writing.exports import FORMATS
from tests.helpers import publish, scrambled, sql, toolkit


@pytest.fixture(scope="module", params=["file", "tables"])
def place(request, fano_catalog, tmp_path_factory):
    return fano_catalog if request.param == "file" else publish(fano_catalog, tmp_path_factory.mktemp("fano") / "site")


@pytest.fixture
def catalog(place):
    with open_catalog(place) as opened:
        yield opened


def test_the_first_collection_is_as_without_it(catalog, thesis_entries):
    assert (len(catalog), list(catalog)) == (74, thesis_entries)


def test_the_numbers_run_through_the_dimensions(catalog):
    labels = [entry.label for entry in catalog.fano.filter(dimension=(2, 3))]
    assert labels == [f"R{2 if number < 6 else 3}.{number}" for number in range(1, 24)]


def test_an_r_label_gives_an_entry_like_any_other(catalog):
    entry = catalog["r3.23"]
    assert (entry.variety, entry.position, entry.fan, entry.n_lattice_points) == ("P^3", 23, "R3.23", 35)
    assert entry == catalog.fano["R3.23"] == pickle.loads(pickle.dumps(entry))
    assert len(entry.triangulation().simplices) == 64
    assert [(each.label, divisor) for each, divisor in entry.normal_fan().polytopes()] == [("R3.23", (0, 0, 0, 4))]
    assert entry.facet_labels == (None,) * 4
    assert entry.facet_entries() == (None,) * 4
    assert {name for name in FORMATS if not entry.export(name)} == set()


def test_each_field_is_that_of_the_polytope_in_any_coordinates(catalog):
    rng = random.Random(1)
    entries = list(catalog.fano.filter(dimension=3))
    computed = collection([scrambled(entry.vertices, rng) for entry in entries])
    for entry, other in zip(entries, computed, strict=True):
        names = entry.as_dict().keys() - {"label", "position", "fan", "facet_labels", "fano_label"}
        assert {name: getattr(entry, name) for name in names} == {name: getattr(other, name) for name in names}


def test_a_polytope_in_both_collections_has_both_labels(catalog):
    found = catalog.identify([(-1, -1), (2, -1), (-1, 2)])
    assert (found.label, found.fano_label) == ("S2.10.1", "R2.5")
    assert catalog.fano["S2.10.1"].label == "R2.5"
    assert catalog["S2.10.1"].certificate == catalog["R2.5"].certificate
    assert catalog.identify([(0, 0), (1, 0), (0, 1)]).fano_label is None
    assert catalog.fan("S2.3.1").fano_label == "R2.5"


def test_membership(catalog):
    assert [label in catalog for label in ("R3.23", "R3.24", "R9.1")] == [True, False, False]
    assert [label in catalog.fano for label in ("R3.23", "S2.10.1", "S2.3.1")] == [True, True, False]


def test_constructions_find_r_labels(catalog):
    assert catalog["S3.4.1"].dilate(4).label == "R3.23"
    assert catalog["S3.4.1"].dilate(5).fan == "S3.4.1"
    assert catalog["R2.5"].product(catalog.smooth_polytope([[0], [2]])).label == "R3.22"
    assert [each.label for each in catalog.fan("R3.20").blow_downs] == ["R3.23"]


def test_a_filter_takes_the_other_collections_labels(catalog):
    assert list(catalog.filter(fan="R2.5")) == list(catalog.filter(fan="S2.3.1"))
    assert catalog.count(where="label == R2.5 or volume < 0") == 1
    assert [entry.label for entry in catalog.fano.filter(fan="S3.4.1")] == ["R3.23"]
    assert catalog.fano.count(where="S2.10.1 in facet_labels") == catalog.fano.count(where="R2.5 in facet_labels") > 0
    with pytest.raises(InputError, match="it is in that of --collection fano"):
        catalog.count(label="R3.23")


@pytest.mark.parametrize("key", ["-label", "ehrhart", "-n_lattice_points"])
def test_all_sources_sort_alike(catalog, key):
    labels = [entry.label for entry in catalog.fano.filter(sort=key)]
    assert labels == [entry.label for entry in collection(catalog.fano).filter(sort=key)]


def test_a_sentence_names_the_collection(catalog):
    verdict = catalog.fano.conjecture("picard_rank < 5", dimension=(2, 3))
    assert (
        "fails for 2 of the 23 smooth reflexive polytopes of dimensions 2 and 3 in the Fano collection ("
        in verdict.statement
    )
    assert verdict.counterexamples == [entry.label for entry in catalog.fano.filter(dimension=3, picard_rank=5)]
    assert catalog.fano.conjecture(lambda entry: entry.facet_entries() is not None, sample=5, jobs=1).n_checked == 5
    assert catalog.fano.stats("dimension", "volume")[1]["max_label"] == "R3.23"


@pytest.mark.parametrize(
    ("label", "message"),
    [("R3.24", "the numbers of dimension 3 go from 6 to 23"), ("R6.1014", "--fano 6"), ("R1.1", "no polytope can")],
)
def test_an_absent_label_says_why(catalog, label, message):
    with pytest.raises(UnknownLabelError, match=message):
        catalog.get(label)


def test_a_catalog_without_the_collection_says_how_to_get_it(thesis_catalog):
    with open_catalog(thesis_catalog) as catalog:
        with pytest.raises(InputError, match="generate-catalog --fano D adds it, up to dimension D"):
            len(catalog.fano)
        with pytest.raises(UnknownLabelError, match="it has no Fano collection; run generate-catalog --fano 4"):
            catalog.get("R4.24")
        assert "--fano 3 gives it a label" in catalog.identify(catalog["S3.4.1"].dilate(4).vertices).reason


def test_a_question_on_some_of_the_fano_varieties_says_so(place, thesis_catalog):
    def note(catalog, *options):
        return toolkit(catalog, "conjecture", "volume > 0", *options).stderr

    assert "covers only 7 of the 18 in dimension 3; --collection fano" in note(place, "--fano")
    assert "after generate-catalog --fano 3, --collection fano" in note(thesis_catalog, "--fano")
    assert "--collection" not in note(place, "--fano", "--dim", 2)


def test_the_dimensions_with_no_count_of_fano_varieties_are_named_together(wide_catalog):
    with open_catalog(wide_catalog) as wide, pytest.warns(CatalogWarning, match="only some in dimensions 4, 5 and 6;"):
        wide.count(dimension=(2, 6), is_fano=True)


@pytest.mark.slow
def test_the_commands(place):
    def printed(*arguments, **options):
        return toolkit(place, *arguments, **options).stdout

    rays = "[[1,0,0],[0,1,0],[0,0,1],[-1,-1,-1]]"
    assert printed("identify", "-", "--polar", stdin=rays).startswith("R3.23\n")
    assert printed("identify", "-", stdin="(0,0),(3,0),(0,3)").startswith("S2.10.1 = R2.5\n")
    assert json.loads(printed("fan", "-", "--json", stdin='{"rays": [[1,0],[0,1],[-1,-1]]}'))["fano_label"] == "R2.5"
    assert json.loads(printed("show", "S3.4.1", "--json"))["fano_label"] == "R3.23"
    assert printed("list", "--input", "-", "--polar", "--format", "labels", stdin=rays) == "R3.23\n"
    assert (
        printed("list", "--collection", "fano", "--dim", 3, "--sort", "-volume", "--format", "labels")[:6] == "R3.23\n"
    )
    assert printed("export", "--collection", "fano", "--dim", 2, "--format", "palp").count(" R2.") == 5
    assert printed("triangulate", "R3.23").startswith("R3.23: a quadratic triangulation with 64 simplices")


def test_a_lost_row_is_not_called_complete(fano_catalog, tmp_path):
    sql(copy := shutil.copy(fano_catalog, tmp_path), "DELETE FROM fano_polytopes WHERE label = 'R3.9'")
    assert "is damaged" in toolkit(copy, "conjecture", "is_idp", "--collection", "fano", status=2).stderr
