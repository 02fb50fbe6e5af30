"""What every later release must keep. These records may gain entries, and must never change."""

import hashlib
import json
import shutil

import pyarrow.parquet
import pytest

import catalog
from catalog.fields.values import json_text
from tests.helpers import DATA, generate, publish, sql, toolkit
from tests.site_links import faults

LABELS_UP_TO_24 = "c98103c4558a6b29ad43debbe1123f66488395b9c5e4310c4a81b465e9d30b1a"
ROWS_OF_RELEASE_1 = (  # as it wrote them: dimensions 2 and 3 to 50 points, and 4 to 8 to 24
    "84e0a4d166703c42af29f9d150d160e5392fa830cfe8180889e26bc69e55b0be",
    "85a5cc80940989a507685eeb44bb57ffb037dea0e18890986af51881ee351886",
)
CERTIFICATES = "e749dd57a7706434324f89a28e3a0a0e33b8c16145c3e045d8be2b5b69da1df5"


def label_digest(entries):
    lines = (f"{entry.label} {json_text(entry.vertices)} {entry.fan}\n" for entry in entries)
    return hashlib.sha256("".join(lines).encode()).hexdigest()


def test_labels_are_unchanged(wide_entries):
    assert label_digest(wide_entries) == LABELS_UP_TO_24


def test_the_values_of_format_1_are_unchanged(record_catalog, wide_catalog):
    def digest(path, condition):
        rows = []
        for table in ("polytopes", "fans"):
            columns = ", ".join(row[1] for row in sql(DATA / "catalog-v1.sqlite", f"PRAGMA table_info({table})"))
            rows.append(sql(path, f"SELECT {columns} FROM {table} WHERE {condition} ORDER BY rowid"))
        return hashlib.sha256(repr(rows).encode()).hexdigest()

    assert (digest(record_catalog, "1"), digest(wide_catalog, "dimension > 3")) == ROWS_OF_RELEASE_1


def test_certificates_are_the_same_everywhere(record_catalog, wide_catalog):
    rows = [sql(path, "SELECT certificate FROM polytopes ORDER BY rowid") for path in (record_catalog, wide_catalog)]
    assert hashlib.sha256(repr(rows).encode()).hexdigest() == CERTIFICATES


@pytest.mark.parametrize("version", [4, 5])
def test_each_table_keeps_its_columns(version, thesis_output):
    query = "SELECT t.name, c.name FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type IN ('table', 'view')"
    frozen = set(sql(DATA / f"catalog-v{version}.sqlite", query))
    assert ("polytopes", "label") in frozen
    assert frozen - set(sql(thesis_output / "catalog.sqlite", query)) == set()


@pytest.mark.parametrize(
    ("version", "limits"), [(1, {2: 9, 3: 9, 4: 9}), (2, {2: 12, 3: 12, 4: 10}), (3, {2: 10, 3: 10, 4: 9})]
)
def test_a_catalog_of_each_format_opens_whole_and_grows(version, limits, wide_entries, tmp_path):
    path = shutil.copy(DATA / f"catalog-v{version}.sqlite", tmp_path / "catalog.sqlite")
    assert sql(path, "PRAGMA user_version") == [(version,)]
    with catalog.open_catalog(path) as old:
        assert old.limits == limits
        wanted = [e.as_dict() for e in wide_entries if e.n_lattice_points <= limits.get(e.dimension, 0)]
        assert [e.as_dict() for e in old] == wanted
    assert toolkit(path, "verify").stdout.startswith("OK")
    assert json.loads(toolkit(path, "show", "S4.9.2", "--json").stdout)["variety"] == "P^2 x P^2"
    generate(tmp_path, "--dim", 2, "--limit", 13, *(["--page-limit", 4] if version == 1 else ["--no-site"]))
    with catalog.open_catalog(path) as grown:
        assert grown.limits == limits | {2: 13}


@pytest.mark.slow
@pytest.mark.parametrize("version", [4, 5])
def test_a_catalog_with_a_fano_collection_is_verified_and_grows(version, tmp_path):
    path = shutil.copy(DATA / f"catalog-v{version}.sqlite", tmp_path / "catalog.sqlite")
    assert sql(path, "PRAGMA user_version") == [(version,)] and toolkit(path, "verify").stdout.startswith("OK")
    generate(tmp_path, "--dim", 2, "--limit", 11, "--no-site")
    with catalog.open_catalog(path) as grown:
        assert (grown.limits[2], len(grown.fano)) == (11, 23)


@pytest.mark.parametrize("version", [4, 5])
def test_new_fano_tables_keep_each_column_and_its_type(version, fano_catalog, tmp_path):
    folders = (DATA / f"published-v{version}", publish(fano_catalog, tmp_path / "new"))
    old, new = (pyarrow.parquet.read_schema(folder / "fano-dim3.parquet") for folder in folders)
    assert set() < set(zip(old.names, old.types)) <= set(zip(new.names, new.types))


def test_the_values_of_format_2_are_unchanged(wide_catalog):
    frozen = DATA / "catalog-v2.sqlite"
    for table in ("polytopes", "fans"):
        columns = ", ".join(row[1] for row in sql(frozen, f"PRAGMA table_info({table})"))
        query = f"SELECT {columns} FROM {table}"
        assert set() < set(sql(frozen, query)) <= set(sql(wide_catalog, query))


def test_a_catalog_of_format_1_renders(tmp_path):
    toolkit(DATA / "catalog-v1.sqlite", "render", "--output", tmp_path, "--page-limit", 4)
    assert faults(tmp_path / "site") == []
    page = (tmp_path / "site" / "polytopes" / "S2.4.1.html").read_text()
    assert "Picard rank" in page
    assert "Nef value" in page
