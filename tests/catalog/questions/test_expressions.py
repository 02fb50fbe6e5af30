"""Expressions mean what they do in Python, exactly; and one that is wrong gets a message that points at the place."""

import ast
import random
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from catalog import InputError, open_catalog
from catalog.fields.record import usual_values

pytestmark = pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")


@pytest.fixture(scope="module")
def catalog(thesis_catalog):
    with open_catalog(thesis_catalog) as opened:
        yield opened


def labels(catalog, where):
    return [row["label"] for row in catalog.records(columns="label", where=where)]


def number(rng, depth):
    if not depth:
        lists = ["h_star[-1]", "ehrhart[1]", "len(vertices)", "sum(f_vector[1:])", "max(edge_lengths)", "facets[-1][1]"]
        return rng.choice(
            ["volume", "width", "dimension", "nef_value", "is_fano", "n_lattice_points", "2", "7", *lists]
        )
    a, b = number(rng, depth - 1), number(rng, rng.randrange(depth))
    operations = [f"({a} {sign} {b})" for sign in ("+", "-", "*", "/", "//", "%", "or", "and")]
    others = [
        f"(-{a})",
        f"abs({a} - 9)",
        f"min({a}, {b})",
        f"({a} ** {rng.randint(-2, 3)})",
        f"({a} if is_cayley else {b})",
    ]
    return rng.choice(operations + others)


def claim(rng, depth):
    if not depth:
        a, b, c = (number(rng, rng.randrange(3)) for _ in range(3))
        sign = rng.choice(["<", "<=", "==", "!=", ">", ">="])
        return rng.choice([f"{a} {sign} {b}", f"{a} {sign} {b} < {c}", f"{a} in ({b}, 3)", f"{a} not in h_star", a])
    a, b = claim(rng, depth - 1), claim(rng, depth - 1)
    return rng.choice([f"({a}) and ({b})", f"{a} or {b}", f"not ({a})"])


class Exact(ast.NodeTransformer):
    """Python itself is the oracle, once its operands are fractions."""

    def visit_BinOp(self, node):
        node = self.generic_visit(node)
        return ast.BinOp(ast.Call(ast.Name("Fraction", ast.Load()), [node.left], []), node.op, node.right)


@pytest.mark.parametrize("seed", range(2))
def test_python_agrees(seed, catalog, thesis_entries):
    rng, n_compared = random.Random(seed), 0
    for text in (claim(rng, rng.randrange(3)) for _ in range(80)):
        code = compile(ast.fix_missing_locations(Exact().visit(ast.parse(text, mode="eval"))), "", "eval")
        try:
            wanted = [
                entry.label for entry in thesis_entries if eval(code, usual_values(entry) | {"Fraction": Fraction})
            ]
        except ZeroDivisionError:
            with pytest.raises(InputError, match="divides by zero"):
                catalog.conjecture(text)
            continue
        try:
            assert labels(catalog, text) == wanted, text
        except InputError as error:
            assert "the filters ask for" in str(error)
        verdict, others = catalog.conjecture(text, first=4), [e.label for e in thesis_entries if e.label not in wanted]
        assert (verdict.n_counterexamples, verdict.counterexamples) == (len(others), others[:4]), text
        n_compared += 0 < len(wanted) < len(thesis_entries)
    assert n_compared > 20


@pytest.mark.parametrize(
    ("text", "test"),
    [
        ("volume=5-9", lambda e: 5 <= e.volume <= 9),
        ("volume = 3 and fan = s2.5.1", lambda e: e.volume == 3 and e.fan == "S2.5.1"),
        ("variety=P^1 x P^1", lambda e: e.variety == "P^1 x P^1"),
        ("variety == 'P^2'", lambda e: e.variety == "P^2"),
        ("mori_mukai=3-27", lambda e: e.mori_mukai == "3-27"),
        (
            "'Bl' in variety or S2.6.1 in facet_labels",
            lambda e: "Bl" in (e.variety or "") or "S2.6.1" in e.facet_labels,
        ),
        ("ehrhart=[1,3/2,1/2]", lambda e: e.label == "S2.3.1"),
        ("h_star == [1, 4, 1, 0] or label == fan", lambda e: e.h_star == (1, 4, 1, 0) or e.label == e.fan),
        ("label < S2.10.1", lambda e: e.dimension == 2 and e.n_lattice_points < 10),
        ("gorenstein_index != 2", lambda e: e.gorenstein_index != 2),
        ("not gorenstein_index > 2", lambda e: e.gorenstein_index in (1, 2)),
        ("not gorenstein_index", lambda e: e.gorenstein_index is None),
        ("(gorenstein_index or 0) < 2", lambda e: (e.gorenstein_index or 0) < 2),
        ("h_star[3] is None", lambda e: e.dimension == 2),
        ("nef_value ≥ 1.5 and 0.1 + 0.2 == 0.3", lambda e: e.nef_value >= Fraction(3, 2)),
        ("volume * 10**30 + 1 > 9 * 10**30", lambda e: e.volume >= 9),
        ("n_interior_points > 0 and volume / n_interior_points < 5", lambda e: e.volume < 5 * e.n_interior_points),
        ("n_facets in {3, 4}", lambda e: e.n_facets < 5),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_spellings_and_nulls(text, test, catalog, thesis_entries):
    wanted = [entry.label for entry in thesis_entries if test(entry)]
    assert labels(catalog, text) == wanted != []
    verdict = catalog.conjecture(text)
    assert verdict.n_checked - verdict.n_counterexamples - verdict.n_undecided == len(wanted)


@pytest.mark.parametrize(
    ("text", "cause", "place"),
    [
        ("width > 1 and volumee > 3", "did you mean volume?", "volumee"),
        ("points > 3", "did you mean n_lattice_points?", "points"),
        ("volume^2 > 3", "write ** for a power", "^"),
        ("is_idp && is_fano", "write and", "&"),
        ("volume > 3, width = 2", "join conditions with and", "volume > 3, width = 2"),
        ("volume > 2 n_facets", "cannot read", "n_facets"),
        ("(volume > 2", "never closed", "("),
        ("volume == 5..9", "write a range like", ".."),
        ("volume=5-9 and is_fano", "two meanings", "=5-9"),
        ("volume=5:9", "cannot read", ":"),
        ("volume = 5..9 or is_fano", "write a range like", ".."),
        ("volume > 3 # and more", "no meaning", "#"),
        ("'volume > 3'", "no condition", "'volume > 3'"),
        ("is_fano or h_star > 3", "mixes a list", "h_star > 3"),
        ("is_fano and mori_mukai = 3-27", "text needs quotes", "= 3-27"),
        ("variety=F_2 and volume=1", "text needs quotes", "F_2"),
        ("variety != Bl_2(P^2)", "text needs quotes", "^"),
        ("len(volume) > 1", "where a list is needed", "volume"),
        ("2 * h_star == f_vector", "where a number is needed", "h_star"),
        ("sqrt(volume) > 2", "the functions are", "sqrt"),
        ("{x for x in h_star} == h_star", "a function of an entry can", "{x for x in h_star}"),
        ("__import__('os')", "the functions are", "__import__"),
        ("volume < 9**9**9**9", "10,000 digits", "9**9**9"),
        ("volume**9**9 > 1", "at S2.4.1, this gives a number", "volume**9**9"),
        ("volume**(1/2) > 1", "must be an integer", "volume**(1/2)"),
        ("volume < 1e999999999", "up to 1,000 digits", "1e999999999"),
        (
            "'é' not in tangent_stability and 1/n_interior_points > 0",
            "at S2.3.1, this divides by zero",
            "1/n_interior_points",
        ),
    ],
)
def test_a_message_points_at_the_place(text, cause, place, catalog):
    for ask in (lambda: catalog.filter(where=text), lambda: catalog.conjecture(text)):
        with pytest.raises(InputError) as caught:
            ask()
        first, line, marks = str(caught.value).splitlines()
        assert cause in first and line[marks.index("^") : len(marks)] == place


@pytest.mark.parametrize(
    "text",
    ["", "volume >", "(" * 500 + "1" + ")" * 500, "-" * 9000 + "1", "1" + "+1" * 5000, "1" * 10**6, 3],
    ids=lambda x: str(x)[:9],
)
def test_what_is_too_little_or_too_much_is_refused(text, catalog):
    with pytest.raises(InputError, match=r"empty|ends too early|nested 100 deep|up to 20,000|no expression"):
        catalog.count(where=text)


PIECES = "volume h_star vertices fan variety is_idp certificate nef_value S2.3.1 'x' null 0 1/2 9 ( ) [ ] { } , : ; -- "
PIECES += "+ - * ** / % = < != .. and or not in is if else len min sum lambda \\ ' \0 \udc80"


@given(st.lists(st.sampled_from(PIECES.split(" ")), max_size=7))
def test_any_text_is_answered_or_refused(catalog, pieces):
    with suppress(InputError):
        verdict = catalog.conjecture(text := " ".join(pieces))
        assert catalog.count(where=text) == 74 - verdict.n_counterexamples - verdict.n_undecided
