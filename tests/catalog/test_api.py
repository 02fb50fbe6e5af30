from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy

from catalog import InputError, UnknownLabelError, identify, open_catalog


@pytest.fixture
def catalog(thesis_catalog):
    with open_catalog(thesis_catalog) as opened:
        yield opened


def test_the_labels_of_the_design(catalog):
    assert catalog["S2.3.1"].vertices == ((0, 0), (0, 1), (1, 0))
    assert catalog["S2.6.1"].vertices == ((0, 0), (0, 2), (2, 0))
    assert catalog["S2.6.2"].vertices == ((0, 0), (0, 1), (1, 0), (1, 3))
    assert catalog["S2.6.3"].vertices == ((0, 0), (0, 1), (2, 0), (2, 1))
    assert catalog["S2.7.3"].vertices == ((0, 0), (0, 1), (1, 0), (1, 2), (2, 1), (2, 2))
    assert catalog["S3.7.1"].vertices == ((0, 0, 0), (0, 0, 1), (0, 1, 0), (0, 1, 1), (1, 0, 0), (1, 0, 2))


def test_the_cube(catalog):
    cube = catalog.get("S3.8.3")
    assert (cube.f_vector, cube.h_star, cube.ehrhart) == ((8, 12, 6), (1, 4, 1, 0), (1, 3, 3, 1))
    assert (cube.volume, cube.gorenstein_index, cube.n_automorphisms) == (6, 2, 48)
    assert cube.facet_labels == ("S2.4.1",) * 6 and cube.is_fano is True
    assert cube.as_dict()["ehrhart"] == ["1", "3", "3", "1"]


def test_filtering_and_sorting(catalog):
    everything = list(catalog)
    assert (len(catalog), catalog.limits) == (74, {2: 12, 3: 12})
    wanted = [e for e in everything if 5 <= e.volume <= 9 and e.is_cayley and e.gorenstein_index is None]
    assert wanted and list(catalog.filter(volume=(5, 9), is_cayley=True, gorenstein_index=None)) == wanted
    assert catalog.count(volume=range(5, 10)) == catalog.count(volume=(5, 9)) < catalog.count(volume=(5, None))
    for name in ("ehrhart", "edge_lengths", "vertices", "volume"):
        values = [getattr(entry, name) for entry in catalog.filter(dimension=3, sort=name)]
        assert len(values) == 33 and values == sorted(values)
    assert list(catalog.filter(sort="-label")) == everything[::-1]
    assert [e.label for e in catalog.filter(ehrhart=(1, Fraction(3, 2), Fraction(1, 2)))] == ["S2.3.1"]
    assert catalog.count(where="'; DROP TABLE fans; --' in tangent_stability") == catalog.count(volume=10**30) == 0


@pytest.mark.parametrize("fields", [{"volum": 3}, {"volume": "3"}, {"sort": "1; --"}, {"h_star": 3}, {"fan": "x"}])
def test_a_wrong_filter_is_refused_at_once(catalog, fields):
    with pytest.raises(InputError):
        catalog.filter(**fields)


def test_absent_labels(catalog):
    assert "S3.8.3" in catalog and "S3.8.4" not in catalog and "cube" not in catalog
    for label, message in (
        ("S3.8.4", "does not exist"),
        ("S5.5.1", "does not exist"),
        ("S3.13.1", "lies past"),
    ):
        with pytest.raises(UnknownLabelError, match=message):
            catalog.get(label)


@pytest.mark.filterwarnings("ignore:the matrix subclass")
@pytest.mark.parametrize(
    "kind",
    [
        sympy.Matrix,
        np.matrix,
        pd.DataFrame,
        set,
        iter,
        lambda rows: map(sympy.Matrix, rows),
        lambda rows: map(np.matrix, rows),
    ],
)
def test_identify_takes_matrices_and_data_frames(catalog, kind):
    rows = [(5, 1), (7, 1), (5, 2), (7, 2)]
    assert catalog.identify(kind(rows)).label == "S2.6.3"
    answer = identify(kind(rows))
    assert (answer.label, answer.normal_form) == (None, catalog["S2.6.3"].vertices) and "no catalog" in answer.reason


def test_a_column_of_floats_does_not_round_the_others():
    frame = pd.DataFrame({"x": [2**60, 2**60 + 1, 2**60], "y": [0.0, 0.0, 1.0]})
    assert identify(frame).n_lattice_points == 3


def test_identify_takes_any_integers(catalog):
    assert catalog.identify(np.array([[0, 0], [2, 0], [0, 2]], float)).label == "S2.6.1"
    assert catalog.identify([(0, 0), (1, 0), (10**5000, 1)]).label == "S2.3.1"
    assert "1" + "0" * 5000 in catalog.identify([(0, 0), (1, 0), (1, 10**5000)]).reason
    for points in (
        [],
        [1, 2],
        [(0, 0), (0.5, 1)],
        [(0, 0), (1,)],
        [(0, 0), ("1", 0)],
        [(0, 0), (float("nan"), 0)],
        [{0, 1}, {1, 2}, {2, 0}],
        {(0, 0): 1, (1, 0): 1, (0, 1): 1},
        ["00", "10", "01"],
        sympy.Matrix([[0, 0], [sympy.Rational(1, 2), 0], [0, 1]]),
        sympy.Matrix([[0, 0], [sympy.Symbol("x"), 0], [0, 1]]),
        pd.DataFrame({"x": [0, 1, 0], "y": [0, None, 1]}),
        pd.DataFrame({"name": ["a", "b", "c"], "x": [0, 1, 0], "y": [0, 0, 1]}),
    ):
        with pytest.raises(InputError):
            catalog.identify(points)


@pytest.mark.parametrize(
    ("points", "message"),
    [
        ([[t**k for k in range(1, 13)] for t in range(60)], "too complex"),
        ([[t**k * 10**9000 + 1 for k in range(1, 7)] for t in range(30)], "too complex"),
        ([[0] * 65, [1] * 65], "64 coordinates"),
    ],
    ids=["many facets", "long numbers", "many coordinates"],
)
def test_input_past_a_limit_is_refused(catalog, points, message):
    with pytest.raises(InputError, match=message):
        catalog.identify(points)
