"""A sentence quotes what was evaluated, and nothing that the user gave is dropped without a word."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import InputError, open_catalog
from catalog.runtime import waiting
from catalog.storage.opening import open_reader
from catalog.storage.query import Predicate
from tests.helpers import toolkit


@pytest.fixture(scope="module")
def catalog(thesis_catalog):
    with open_catalog(thesis_catalog) as opened:
        yield opened


@pytest.mark.parametrize(
    ("claim", "filters", "start"),
    [
        (
            "anticanonical_degree == 12 - 4",
            {"dimension": 2, "n_vertices": 4},
            "The claim `anticanonical_degree == 12 - 4` holds for all 30",
        ),
        ("n_facets == 2-8", {}, "The claim `n_facets == 2-8` fails for 74 of the 74"),
        ("n_facets = 2-8", {}, "The claim `2 <= n_facets <= 8` holds for all 74"),
        ("variety  !=  'P^1  x P^1'", {}, "The claim `variety != 'P^1  x P^1'` fails for 7 of the 74"),
        ("variety = P^2", {}, "The claim `variety == 'P^2'` fails for 71 of the 74"),
    ],
)
def test_a_sentence_quotes_what_was_evaluated(claim, filters, start, catalog):
    assert catalog.conjecture(claim, **filters).statement.startswith(start)


def test_two_equals_signs_always_subtract(catalog):
    assert catalog.count("n_facets == 2-8") == 0
    assert catalog.count("n_facets = 2-8") == 74
    assert catalog.count("anticanonical_degree == 12 - 4", dimension=2) == 30


@pytest.mark.parametrize("text", ["variety != 'P^2", 'variety != "P^2', "variety != P^2'", "(variety != 'P^2)"])
def test_an_open_quote_is_refused(text, catalog):
    with pytest.raises(InputError, match=r"quote is not closed|text needs quotes"):
        catalog.conjecture(text)


FIELDS = "volume n_facets is_kaehler_einstein is_fano gorenstein_index variety mori_mukai h_star nef_value fan"
VALUES = "4|12 - 4|2-8|3-27|2..5|..4|true|null|P^2|'P^2'|'P^2|1,0,0|[1, 0, 0]|(1 0 0)|3/2|S2.4.1|width|4 or is_idp"


@pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")
@given(
    st.sampled_from(FIELDS.split()),
    st.sampled_from(["=", " == ", " != ", "<", " >= "]),
    st.sampled_from(VALUES.split("|")),
    st.sampled_from(["({})", " ( ( {} ) ) "]),
)
def test_brackets_never_change_the_meaning(catalog, field, sign, value, brackets):
    def outcome(text):
        try:
            verdict = catalog.conjecture(text)
            return verdict.n_counterexamples, verdict.n_undecided, catalog.records("label", text)
        except InputError:
            return "refused"

    text = field + sign + value
    assert outcome(brackets.format(text)) in (outcome(text), "refused")


@pytest.mark.parametrize("where", ["label in (S3.8.3, S3.8.999)", "label = S3.8.3 or label = S3.8.999"])
def test_a_label_that_does_not_exist_is_never_dropped(where, thesis_catalog):
    message = "S3.8.999 does not exist"
    assert message in toolkit(thesis_catalog, "conjecture", "is_idp", "--where", where, status=2).stderr
    assert message in toolkit(thesis_catalog, "conjecture", where, status=2).stderr
    listed = toolkit(thesis_catalog, "list", "--where", where, "--format", "labels")
    assert listed.stdout == "S3.8.3\n"
    assert message in listed.stderr


def test_a_label_past_the_limit_is_not_dropped_from_a_claim(catalog):
    with pytest.raises(InputError, match="run generate-catalog --dim 3 --limit 42"):
        catalog.conjecture("is_idp", "label in (S3.8.3, S3.42.999)")


@pytest.mark.parametrize(
    "words",
    [
        "stats --format csv --format table",
        "list --first 1 --first 2",
        "list --fano --no-fano",
        "conjecture is_idp --seed 1 --seed 2",
    ],
)
def test_an_option_that_is_given_twice_is_refused(words, thesis_catalog):
    assert "is given 2 times, but only one can count" in toolkit(thesis_catalog, *words.split(), status=2).stderr


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--dim 2 --dim 3", "no value passes each --dim"),
        ("--fan S2.3.1 --fan S2.4.1", "no value passes each --fan"),
        ("--volume 8..5", "the range 8..5 of volume is empty"),
        ("--where volume=9-5", "the range 9-5 of volume is empty"),
        ("--volume 5:9", "'5:9' is not a value of volume"),
    ],
)
def test_options_that_cannot_be_meant_are_refused(words, message, thesis_catalog):
    assert message in toolkit(thesis_catalog, "list", *words.split(), status=2).stderr


def test_filters_that_exclude_each_other_are_not_blamed_on_the_catalog(thesis_catalog):
    said = toolkit(thesis_catalog, "list", "--volume", "5..", "--where", "volume<=4").stderr
    assert "no value of volume passes them all" in said


def test_filters_that_overlap_get_no_warning(thesis_catalog):
    assert toolkit(thesis_catalog, "list", "--volume", "..5", "--volume", "5..").stderr == ""


def test_a_sample_has_its_own_first_counterexample(catalog):
    assert "The first counterexample in the sample is" in catalog.conjecture("volume < 0", sample=5).statement


def test_a_claim_may_start_with_a_minus(thesis_catalog):
    assert "`-volume < 0` holds for all 74" in toolkit(thesis_catalog, "conjecture", "-volume < 0").stdout


def test_nested_alternatives_are_each_evaluated_once(catalog):
    """Evaluating each twice would take 2^45 steps."""
    assert catalog.count("(" * 45 + "width" + " or 1)" * 45 + " > 0") == 74


def test_columns_may_be_given_by_position(catalog):
    assert catalog.records(["label"], "volume > 13") == [{"label": "S2.12.10"}]


@pytest.mark.parametrize(
    ("where", "test"),
    [
        ("S2.4.1 in facet_labels", lambda e: "S2.4.1" in e.facet_labels),
        ("1 not in edge_lengths", lambda e: 1 not in e.edge_lengths),
        ("[0, 2] in vertices", lambda e: (0, 2) in e.vertices),
        ("1/2 in ehrhart", lambda e: 1 in [2 * c for c in e.ehrhart]),
        (
            "max(edge_lengths) + len(facets) > sum(h_star)",
            lambda e: max(e.edge_lengths) + len(e.facets) > sum(e.h_star),
        ),
    ],
)
def test_both_engines_answer_questions_about_lists(where, test, wide_catalog, wide_tables, wide_entries):
    wanted = [{"label": entry.label} for entry in wide_entries if test(entry)]
    assert 0 < len(wanted) < len(wide_entries)
    assert open_catalog(wide_catalog).records("label", where) == wanted
    assert open_catalog(wide_tables).records("label", where) == wanted


def test_a_slow_scan_shows_progress(wide_catalog, wide_tables, monkeypatch, capsys):
    monkeypatch.setattr(waiting, "SECONDS_OF_SILENCE", 0)

    def has_reported(values):
        while "Scanning the catalog for" not in "".join(said):
            said.append(capsys.readouterr().err)
        return True

    for place in (wide_catalog, wide_tables):
        said = []
        with open_reader(place) as reader:
            assert reader.count([Predicate(("width",), has_reported)]) == reader.count()
        assert said
