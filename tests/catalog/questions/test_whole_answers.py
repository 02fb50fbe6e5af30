"""A part is never given as the whole, and a text that a field never takes matches nothing in silence."""

import re
import warnings

import pytest

from catalog import InputError, collection, open_catalog
from catalog.fields.spelling import variety_spelling
from tests.helpers import DATA, box, toolkit


@pytest.fixture(scope="module")
def catalog(fano_catalog):
    with open_catalog(fano_catalog) as opened:
        yield opened


@pytest.mark.parametrize(
    ("where", "advice"),
    [
        ("n_lattice_points = 10..14", "run generate-catalog --dim 2 --dim 3 --limit 14"),
        ("dimension == 2 and n_lattice_points < 14", "run generate-catalog --dim 2 --limit 13"),
        ("n_lattice_points = 20..", "run generate-catalog --dim 2 --dim 3 --limit 20"),
        ("n_lattice_points < 5*dimension", "run generate-catalog --dim 3 --limit 14"),
        ("dimension = 4", "run generate-catalog --dim 4 --limit 12"),
        ("dimension = 4..", "run generate-catalog --dim 4 --limit 12"),
        ("dimension < 5 and n_lattice_points <= 9", "run generate-catalog --dim 4 --limit 9"),
        ("2*dimension == 8 or dimension == 2", "run generate-catalog --dim 4 --limit 12"),
        ("label = S3.13.1", "run generate-catalog --dim 3 --limit 13"),
        ("fan = S3.20.1", "run generate-catalog --dim 3 --limit 20"),
        ("dimension in (3, 12)", "no catalog goes past"),
        ("dimension = 1", "no catalog goes past"),
        ("n_lattice_points in (5, 500)", "no catalog goes past"),
    ],
)
def test_a_filter_that_names_a_size_past_the_catalog_is_refused(where, advice, catalog):
    for method in (catalog.filter, catalog.count, catalog.records, catalog.table, catalog.stats):
        with pytest.raises(InputError, match=f"holds only dimensions 2 and 3 up to 12 lattice points; {advice}"):
            method(where=where)


@pytest.mark.parametrize(
    "where",
    [
        *("dimension <= 3", "dimension > 2", "dimension != 2", "n_lattice_points <= 12", "n_lattice_points = 10.."),
        *("n_lattice_points % 7 == 3", "n_lattice_points != 13", "volume > n_lattice_points", "fan = S2.3.1"),
        *("is_reflexive and dimension == 2", "is_reflexive and n_lattice_points <= 12", "gorenstein_index == 2"),
    ],
)
def test_an_open_range_and_a_held_one_are_answered(where, catalog):
    with warnings.catch_warnings(action="error"):
        assert catalog.count(where) > 0


def test_the_fano_collection_has_an_end_too(catalog):
    with pytest.raises(InputError, match="run generate-catalog --fano 6"):
        catalog.fano.count(dimension=6)
    assert catalog.fano.count(dimension=(3, None), n_lattice_points=35) == 1


@pytest.mark.parametrize(
    ("words", "share"),
    [
        ("--dim 3 --reflexive", 0),
        ("--gorenstein-index 1", 0),
        ("--gorenstein-index ..1 --points 8..", 0),
        ("--where is_reflexive+is_reflexive>0", 0),
        ("--fano --varieties", 7),
        ("--no-kaehler-einstein --varieties", 7),
        ("--where mori_mukai!=null --varieties", 7),
    ],
)
def test_a_part_of_the_fano_varieties_is_refused(words, share, thesis_catalog):
    said = toolkit(thesis_catalog, "stats", *words.split(), status=2).stderr
    assert f"only {share} of the 18 in dimension 3" in said
    assert "--collection fano" in said
    assert "--points ..12" in said
    assert toolkit(thesis_catalog, "stats", *words.split(), "--points", "..12").stderr == ""


def test_a_table_of_counts_has_a_caption(thesis_catalog):
    def printed(style):
        return toolkit(thesis_catalog, "stats", "--dim", 2, "--extremes", "gorenstein_index", "--format", style).stdout

    caption = r"The table counts the 41 smooth polygons with at most 12 lattice points \(.*\)\. For 34 of them `gor"
    assert re.search(f"\n\n{caption}", printed("table"))
    assert re.search(f"\n% {caption}", printed("latex"))
    assert len(printed("csv").splitlines()) == 2
    assert len(printed("jsonl").splitlines()) == 1


def test_bounds_speak_of_a_limit_only_where_there_is_one(fano_catalog):
    def printed(*words):
        return toolkit(fano_catalog, "bounds", "volume", "n_vertices", *words).stdout

    assert "limit" in printed()
    assert "limit" not in printed("--collection", "fano")
    assert "limit" not in printed("--reflexive", "--dim", 2)
    assert "on the 5 smooth reflexive polytopes of dimension 2" in printed("--collection", "fano", "--dim", 2)


def test_bounds_of_any_size_print(catalog):
    found = catalog.bounds("10**5000*volume", "n_vertices", dimension=2)
    assert any(len(bound.inequality) > 5000 for bound in found)
    assert len(repr(found)) > 5000
    with pytest.raises(InputError, match="does not fit a table's integers"):
        catalog.table("10**5000*volume/3")


def test_a_power_may_be_a_fraction(catalog):
    def first(formula):
        return catalog.table([formula], first=1)[formula][0].as_py()

    assert first("2**(1-dimension)") == {"numerator": 1, "denominator": 2}
    assert first("2**dimension") == 4


def test_a_hunt_gives_the_counterexample_of_the_catalog(catalog):
    answer = catalog.hunt("volume != 13", 3, tries=1)
    assert (answer.found, answer.label, answer.vertices) == (True, "S3.12.12", catalog["S3.12.12"].vertices)
    assert eval(answer.construction, {"smooth_polytope": catalog.smooth_polytope}).label == "S3.12.12"
    assert "It is from the catalog; 1 random try reached none" in answer.statement


def test_a_hunt_does_not_count_tries_as_polytopes(catalog):
    statement = catalog.hunt("volume > 0", 2, "n_lattice_points < 5", tries=3000).statement
    assert (
        int(re.search(r"It held in (\d+) of them, which gave at least 2 different smooth polygons", statement)[1]) > 2
    )


def test_a_hunt_is_not_lost_to_its_catalog(catalog):
    with open_catalog(DATA / "catalog-v1.sqlite") as old:
        assert old.hunt("is_weak_fano", 2, tries=200).label == "S2.7.1"
    answer = catalog.hunt("1 / (volume - 13) != 0", 3, tries=1)
    assert "The catalog was not searched to its end: at S3.12.12, this divides by zero." in answer.statement


@pytest.mark.parametrize(
    ("given", "spelled"),
    [
        ("P^1xP^1", "P^1 x P^1"),
        ("F_0", "P^1 x P^1"),
        ("p2 × P1", "P^1 x P^2"),
        (r"\mathbb{P}^2 \times \mathbb{P}^1", "P^1 x P^2"),
        ("Bl_1(P^2)", "F_1"),
        ("Bl_1(P^1 x P^1)", "Bl_2(P^2)"),
        ("P(O(1)+O) over P^2", "P(O + O(1)) over P^2"),
    ],
)
def test_a_variety_is_understood_in_other_spellings(given, spelled, catalog):
    count = catalog.count(variety=spelled)
    assert count > 0
    assert catalog.count(variety=given) == count
    if "\\" not in given:
        assert catalog.conjecture(f"variety != '{given}'").n_counterexamples == count
        assert catalog.count(f"variety in ('P^9', '{given}') or volume < 0") == count
        assert catalog.count(f"'{given}' in variety") >= count


def test_each_name_is_its_own_spelling(wide_entries, catalog):
    names = {entry.variety for entry in [*wide_entries, *catalog.fano]} - {None}
    assert {name: variety_spelling(name) for name in names} == {name: name for name in names}


@pytest.mark.parametrize(
    ("claim", "message"),
    [
        ("variety != 'quadric'", "'quadric' is not a value of variety"),
        ("variety != 'P^2 x'", "is not a value of variety"),
        ("variety != 'Bl_1(P^3)'", "no variety is named Bl_1"),
        ("variety != 'P^1-bundle over P^2'", "is named by its summands"),
        ("mori_mukai not in ('3-27', '1-1')", "'1-1' is not a value of mori_mukai"),
        ("tangent_stability != 'Stable!'", "which has stable, semistable, unstable"),
    ],
)
def test_a_text_that_a_field_never_takes_is_refused(claim, message, catalog):
    for ask in (catalog.conjecture, catalog.count, collection([box(1, 1)]).count, lambda x: catalog.hunt(x, 2)):
        with pytest.raises(InputError, match=message):
            ask(claim)


@pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")
def test_other_values_are_understood_too(catalog):
    assert catalog.count("mori_mukai == '3.27'") == catalog.count(mori_mukai="3-27") > 0
    assert catalog.count("edge_lengths == [2, 1, 2, 1]") == catalog.count(edge_lengths=(1, 1, 2, 2)) == 1


def test_a_variety_that_does_not_occur_gets_the_names_that_do(fano_catalog):
    def note(*filters):
        return toolkit(fano_catalog, "list", *filters).stderr

    assert "the nearest that occur are 'Bl_5(P^2)', 'Bl_3(P^2)', " in note("--where", "variety=Bl_7(P^2)")
    assert "'P^1 x F_1'" in note("--collection", "fano", "--dim", 3, "--where", "variety=P^1 x F_2")
    assert "stats --by variety lists them" in note("--volume", 1, "--where", "variety=F_2")
