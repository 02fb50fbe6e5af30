import json
import resource
import shutil
import sqlite3
from contextlib import closing
from fractions import Fraction

import pytest

from catalog import CatalogError, InputError, open_catalog
from catalog.storage import cells, connection, file_reader
from tests.helpers import generate, sql, toolkit


def test_plain_sqlite_reads_a_catalog(thesis_catalog):
    assert sql(thesis_catalog, "PRAGMA user_version") == [(5,)]
    assert sql(thesis_catalog, "PRAGMA foreign_key_check") == []
    assert sql(thesis_catalog, "SELECT * FROM coverage") == [(2, 12, "blowup", 41), (3, 12, "blowup", 33)]
    query = "SELECT rays, edge_parameters FROM polytopes p JOIN fans f ON f.label = p.fan WHERE p.label = 'S2.6.1'"
    rays, walls = map(json.loads, sql(thesis_catalog, query)[0])
    assert rays == [[0, 1], [1, 0], [-1, -1]]
    assert walls[0] == {"rays": [0], "opposite": [1, 2], "parameters": [-1]}


def make_foreign(path):
    path.unlink()
    sql(path, "CREATE TABLE polytopes (mine)")


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda path: path.write_text("my notes"), "not a catalog"),
        (lambda path: path.write_bytes(b""), "not a catalog"),
        (make_foreign, "not a catalog"),
        (lambda path: path.write_bytes(path.read_bytes()[:30000]), "truncated"),
        (lambda path: sql(path, "PRAGMA user_version = 6"), "upgrade"),
        (lambda path: sql(path, "DROP TABLE coverage"), "damaged"),
    ],
)
def test_an_unusable_catalog_is_named_and_left_alone(damage, message, thesis_catalog, tmp_path):
    path = tmp_path / "catalog.sqlite"
    shutil.copy(thesis_catalog, path)
    damage(path)
    before = path.read_bytes()
    assert message in toolkit(path, "show", "S2.3.1", status=2).stderr
    assert message in generate(tmp_path, status=2).stderr
    assert path.read_bytes() == before and list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    "command", [["list"], ["verify"], ["render"], ["serve"], ["identify", "-"], ["export", "--all"]]
)
def test_a_missing_catalog_is_not_created(command, tmp_path):
    assert "no catalog at" in toolkit(tmp_path / "x.sqlite", *command, stdin="", status=2).stderr
    assert not list(tmp_path.iterdir())


def test_a_label_cannot_lead_out_of_a_folder(thesis_catalog, tmp_path):
    path = shutil.copy(thesis_catalog, tmp_path)
    sql(path, "UPDATE polytopes SET label = '../escaped' WHERE label = 'S2.3.1'")
    assert "damaged" in toolkit(path, "export", "--all", "--output", tmp_path / "files", status=2).stderr
    assert not list(tmp_path.glob("escaped*"))


def test_a_locked_catalog_is_not_called_damaged(thesis_catalog, tmp_path, monkeypatch):
    monkeypatch.setattr(connection, "LOCK_SECONDS", 0.01)
    path = shutil.copy(thesis_catalog, tmp_path)
    with closing(sqlite3.connect(path)) as other:
        other.execute("BEGIN EXCLUSIVE")
        with pytest.raises(CatalogError, match="locked; another program is writing") as caught:
            open_catalog(path)
    assert not isinstance(caught.value, InputError)


def test_a_full_temporary_folder_is_not_called_damage(record_catalog):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

    said = toolkit(
        record_catalog, "list", "--format", "csv", "--sort", "width", status=1, preexec_fn=limit_files
    ).stderr
    assert "free space in the temporary folder" in said and "damaged" not in said and "move" not in said


def test_filters_on_fractions_and_negative_numbers_are_exact(wide_catalog, wide_entries):
    def listed(*arguments):
        return toolkit(wide_catalog, "list", "--format", "labels", *arguments).stdout.split()

    middle = [entry for entry in wide_entries if Fraction(2, 3) <= entry.nef_value <= Fraction(3, 2)]
    assert listed("--nef-value", "4/6..3/2", "--sort", "nef_value") == [
        entry.label for entry in sorted(middle, key=lambda entry: entry.nef_value)
    ]
    assert listed("--where", "anticanonical_degree=-9..6") == [
        entry.label for entry in wide_entries if -9 <= entry.anticanonical_degree <= 6
    ]
    with open_catalog(wide_catalog) as catalog:
        assert catalog.count(nef_value=(Fraction(2, 3), "1.5")) == len(middle) > 0
        assert catalog.count(nef_value=2) == sum(entry.nef_value == 2 for entry in wide_entries) > 0
    for value in ("1/0", "1e999999999", "x"):
        assert "not a value" in toolkit(wide_catalog, "list", "--nef-value", value, status=2).stderr


def test_a_long_query_is_answered_or_refused_as_too_long(thesis_catalog):
    many = [f"--where=volume!={k}" for k in range(2, 1102)] + ["--sort=width", "--columns=label"] * 2100
    assert toolkit(thesis_catalog, "list", "--format", "labels", *many).stdout == "S2.3.1\nS3.4.1\n"
    assert "up to 10,000 conditions" in toolkit(thesis_catalog, "list", *["--dim=2"] * 10_001, status=2).stderr
    keys = ",".join(f"h_star[{k}]" for k in range(2100))
    assert "up to 1,000 terms" in toolkit(thesis_catalog, "list", "--sort", keys, status=2).stderr


def test_a_bug_of_ours_is_not_called_damage(thesis_catalog, monkeypatch):
    with open_catalog(thesis_catalog) as catalog:
        monkeypatch.setattr(cells, "decode", lambda *_: None + 1)
        with pytest.raises(TypeError):
            catalog.get("S2.3.1").as_dict()
        monkeypatch.setattr(file_reader, "_order", lambda *_: "no_such_column")
        with pytest.raises(CatalogError, match="a fault of the program and not of the file"):
            catalog.get("S2.3.1")


@pytest.mark.parametrize(
    "statement",
    [
        "ALTER TABLE polytopes DROP COLUMN width",
        "UPDATE polytopes SET h_star = 'oops'",
        "UPDATE polytopes SET nef_value = '1/0'",
        "UPDATE fans SET variety = CAST(x'ff' AS TEXT)",
    ],
)
def test_damaged_content_is_called_damage(statement, thesis_catalog, tmp_path):
    sql(path := shutil.copy(thesis_catalog, tmp_path), statement)
    with pytest.raises(InputError, match="is damaged"), open_catalog(path) as catalog:
        [entry.as_dict() for entry in catalog.filter(sort=["nef_value", "h_star[1]"])]
