"""The published tables: other programs read them, and we give the same answers on them as on the SQLite file."""

import glob
import hashlib
import json
import pickle
import random
import shutil
from fractions import Fraction

import duckdb
import pandas as pd
import polars as pl
import pyarrow.parquet as pq
import pytest

from catalog import CatalogError, InputError, open_catalog
from catalog.fields.declaration import LIST_KINDS, NUMBER_KINDS
from catalog.fields.record import STORED_FIELDS
from catalog.storage import arrow
from catalog.storage.opening import open_reader
from catalog.storage.schema import table_fields
from tests.helpers import DATA, publish, scrambled, snapshot, sql, toolkit

pytestmark = pytest.mark.filterwarnings("ignore::catalog.CatalogWarning")


@pytest.fixture(scope="module")
def both(wide_catalog, wide_tables):
    with open_catalog(wide_catalog) as file, open_catalog(wide_tables) as tables:
        yield file, tables


def test_other_programs_read_the_files_as_they_stand(thesis_output, thesis_entries):
    downloads = thesis_output / "site" / "downloads"
    files, pattern = sorted(downloads.glob("polytopes-*.parquet")), f"{glob.escape(str(downloads))}/polytopes-*.parquet"
    readings = [
        duckdb.sql(f"SELECT * FROM '{pattern}'").to_arrow_table().to_pylist(),
        pl.read_parquet(files).to_dicts(),
        json.loads(pd.read_parquet(files).to_json(orient="records")),
    ]

    def plain(value):
        if isinstance(value, Fraction):
            return {"numerator": value.numerator, "denominator": value.denominator}
        return list(map(plain, value)) if isinstance(value, tuple) else value

    wanted = [{name: plain(getattr(e, name)) for name in table_fields()} for e in thesis_entries]
    assert readings == [wanted] * 3 and readings[0][0]["is_idp"] is True
    plane = pl.read_parquet(downloads / "fans-dim2.parquet").row(0, named=True)
    assert plane["edge_parameters"][0] == {"rays": [0], "opposite": [1, 2], "parameters": [-1]}


def test_the_bytes_depend_on_the_rows_alone(thesis_output, thesis_catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(arrow, "_ROWS_IN_A_BATCH", 7)
    again = snapshot(publish(thesis_catalog, tmp_path / "again"))
    assert len(again) == 8 and again.items() <= snapshot(thesis_output / "site" / "downloads").items()


def test_rows_are_written_in_groups(thesis_catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(arrow, "_ROWS_IN_A_GROUP", 10)
    folder = publish(thesis_catalog, tmp_path / "site")
    assert pq.ParquetFile(folder / "polytopes-dim2-points3-12.parquet").num_row_groups == 5
    assert open_catalog(folder).records() == open_catalog(thesis_catalog).records()


def test_a_group_of_fans_is_bounded_by_their_walls(thesis_catalog, tmp_path, monkeypatch):
    """A group is held in memory as a whole, and a fan of dimension 8 has thousands of numbers."""
    monkeypatch.setattr(arrow, "_COORDINATES_IN_A_GROUP", 200)
    file = pq.ParquetFile(publish(thesis_catalog, tmp_path / "site") / "fans-dim3.parquet")
    groups = [file.read_row_group(k)["edge_parameters"].to_pylist() for k in range(file.num_row_groups)]
    assert len(groups) > 1 and max(6 * sum(map(len, group[:-1])) for group in groups) < 200


def random_query(rng, entries):
    entry, names = rng.choice(entries), list(STORED_FIELDS)
    numbers = [name for name in names if STORED_FIELDS[name].kind in NUMBER_KINDS] + ["h_star[3]", "ehrhart[-2]"]
    terms = [*names, "h_star[4]", "ehrhart[1]", "facet_labels[-1]", "vertices[2]", "codegree", "description"]
    fields = {name: getattr(entry, name) for name in rng.sample(names, rng.choice((0, 1, 1, 2)))}
    for name in fields:
        if STORED_FIELDS[name].kind in NUMBER_KINDS and rng.random() < 0.6:
            fields[name] = rng.choice([(fields[name], None), (None, fields[name])])
    a, b, any_list = *rng.sample(numbers, 2), rng.choice([n for n in names if STORED_FIELDS[n].kind in LIST_KINDS])
    where = rng.choice(
        [
            f"{a} < {b}",
            f"{a} != {rng.randint(0, 3)}",
            f"2*{a} % 3 == 1 or dimension == {entry.dimension}",
            f"not ({a} > 2 or n_lattice_points > {entry.n_lattice_points})",
            f"len({any_list}) > 4 and {a} in (1, 2, 3)",
            f"label in ({entry.label}, S2.4.1, S2.5.1) or fan == {entry.fan}",
            f"label in ({entry.label}, S2.4.1, S2.5.1)",
            "variety != null and is_fano != true",
            None,
        ]
    )
    sort = [rng.choice(("", "-")) + term for term in rng.sample(terms, rng.randint(0, 2))]
    return fields | {"where": where}, sort, rng.sample(terms, 2), a


@pytest.mark.parametrize("seed", [*range(15), *(pytest.param(k, marks=pytest.mark.slow) for k in range(15, 40))])
def test_a_random_question_has_one_answer(seed, both, wide_entries):
    filters, sort, terms, number = random_query(random.Random(seed), wide_entries)
    filters |= {"n_lattice_points": filters.get("n_lattice_points", (None, both[0].limits[2]))}

    def answers(catalog):
        yield catalog.records(columns=["label", *terms], sort=sort, **filters)
        yield catalog.table(["label", *terms], sort=sort, **filters)
        yield catalog.stats(terms[: seed % 3], extremes=number, **filters)
        yield (count := catalog.count(**filters))
        yield count and catalog.conjecture(f"{number} > 1", sample=[None, 5][seed % 2], seed=seed, **filters)

    assert list(answers(both[0])) == list(answers(both[1]))


def test_every_term_sorts_alike_and_as_in_python(both, wide_entries):
    for name in STORED_FIELDS:
        file, tables = (each.records(columns=["label"], sort=f"-{name}", n_lattice_points=(0, 12)) for each in both)
        assert file == tables
    values = [row["ehrhart[1]"] for row in both[1].records(columns="ehrhart[1]", sort="ehrhart[1]")]
    assert values == sorted(entry.ehrhart[1] for entry in wide_entries)


def test_entries_and_their_relatives_are_the_same(both, wide_entries):
    assert [entry.as_dict() for entry in both[1]] == [entry.as_dict() for entry in wide_entries]
    assert (len(both[1]), both[1].limits, both[1].missing_fields) == (len(both[0]), both[0].limits, ())
    rng = random.Random(0)
    for label in rng.sample([entry.label for entry in wide_entries if entry.dimension < 6], 6):
        points = scrambled(both[0][label].vertices, rng)
        file, tables = (
            [e.facet_entries(), e.normal_fan().as_dict(), e.export("sage"), c.identify(points), c.triangulate(points)]
            for c, e in ((catalog, pickle.loads(pickle.dumps(catalog[label]))) for catalog in both)
        )
        assert file == tables and tables[3].label == label


def test_the_fans_are_the_same(wide_catalog, wide_tables, wide_entries):
    with open_reader(wide_catalog) as file, open_reader(wide_tables) as tables:
        assert all(file.fan_row(entry.fan) == tables.fan_row(entry.fan) is not None for entry in wide_entries[::40])


@pytest.mark.parametrize(
    "command",
    [
        "list --format csv --sort -volume --first 7 --sample 30",
        "show S3.8.2 --fan",
        "export --points 9 --format palp",
        pytest.param("verify --points ..8 --complete", marks=pytest.mark.slow),
        "triangulate S3.8.3",
    ],
)
def test_a_command_prints_the_same(command, thesis_output):
    file, tables = (toolkit(thesis_output / place, *command.split()).stdout for place in ("catalog.sqlite", "site"))
    assert file == tables != ""


def test_any_selection_is_exported(thesis_output, tmp_path):
    files = [tmp_path / f"{k}.parquet" for k in range(3)]
    query = ("--where", "volume > n_lattice_points > 6*dimension - 1", "--sort", "-volume", "--format", "parquet")
    toolkit(thesis_output / "catalog.sqlite", "export", *query, "-o", files[0])
    toolkit(thesis_output / "site", "export", *query, "-o", files[1])
    toolkit(thesis_output / "site", "export", "S2.12.10", "S2.12.9", "--format", "parquet", "-o", files[2])
    assert len({file.read_bytes() for file in files}) == 1
    assert pd.read_parquet(files[0])["volume"].tolist() == [14, 13]


@pytest.mark.parametrize("version", [1, 2])
def test_the_tables_of_an_older_format(version):
    old = DATA / f"catalog-v{version}.sqlite"
    with open_catalog(old) as file, open_catalog(DATA / f"published-v{version}") as tables:
        assert [e.as_dict() for e in file] == [e.as_dict() for e in tables]
        assert file.missing_fields == tables.missing_fields
        assert file.fan("S3.7.1").as_dict() == tables.fan("S3.7.1").as_dict()


def fewer_columns(path):
    pq.write_table(pq.read_table(path).drop_columns("width"), path)


@pytest.mark.parametrize(
    ("change", "is_signed", "message"),
    [
        (lambda path: path.unlink(), False, "is missing"),
        (lambda path: path.write_bytes(path.read_bytes().replace(b"volume", b"volumE")), False, "checksum"),
        (lambda path: path.write_text("label,volume"), True, "not a Parquet file"),
        (fewer_columns, True, "lacks the column width"),
        (lambda path: pq.write_table(pq.read_table(path)[1:], path), True, "41 are announced"),
    ],
)
def test_a_damaged_table_gives_no_answer(change, is_signed, message, thesis_catalog, tmp_path):
    folder = publish(thesis_catalog, tmp_path / "site")
    change(path := folder / "polytopes-dim2-points3-12.parquet")
    if is_signed:
        content = json.loads((folder / "tables.json").read_text())
        content["files"][0] |= {"size": path.stat().st_size, "sha256": hashlib.sha256(path.read_bytes()).hexdigest()}
        (folder / "tables.json").write_text(json.dumps(content))
    with open_catalog(folder) as catalog:
        assert catalog.count(dimension=3, width=2) == 1
        with pytest.raises(InputError, match=message):
            catalog.count(width=2)


def test_a_damaged_cell_is_not_published(thesis_catalog, tmp_path):
    sql(path := shutil.copy(thesis_catalog, tmp_path), "UPDATE polytopes SET h_star = 'oops'")
    with pytest.raises(InputError, match="is damaged"):
        open_catalog(path).table()


def test_a_closed_catalog_gives_no_more(wide_catalog, wide_tables):
    for catalog in map(open_catalog, (wide_catalog, wide_tables)):
        next(entries := catalog.filter())
        catalog.close()
        with pytest.raises(CatalogError, match="open it again"):
            list(entries)


def test_a_thousand_sort_keys(both):
    sort = [f"-{name}[{k}]" for name in ("edge_lengths", "ehrhart") for k in range(-250, 250)]
    assert both[0].records("label", sort=sort) == both[1].records("label", sort=sort)


def test_one_table_given_as_the_catalog_gets_the_advice_to_name_its_folder(thesis_output):
    folder = thesis_output / "site" / "downloads"
    said = toolkit(folder / "polytopes-dim2-points3-12.parquet", "list", status=2).stderr
    assert f"name the folder that has the tables and tables.json, such as {folder}" in said
