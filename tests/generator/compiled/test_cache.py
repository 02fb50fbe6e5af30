"""The machine code on disk, tried on the program that compiles fastest: one of the test's own."""

import shutil
import subprocess
import sys

import pytest

from catalog.runtime import engine
from catalog.runtime import cache
from generator.search.growth.unit import SEARCH
from tests.helpers import ROOT

PROGRAM = """
from catalog.runtime.engine import Engine, Program
def double(x): return 2 * x
program = Program(double, ())
print(program.is_cached(), Engine(True).run(program, 21), program.is_cached())
"""


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setenv(cache.CACHE_VARIABLE, str(tmp_path / "cache"))
    (tmp_path / "program.py").write_text(PROGRAM)
    return lambda: subprocess.Popen([sys.executable, tmp_path / "program.py"], stdout=subprocess.PIPE, text=True)


def test_a_damaged_cache_is_made_anew(start, tmp_path):
    assert [job.communicate()[0].split()[1:] for job in [start(), start()]] == [["42", "True"]] * 2
    assert start().communicate()[0] == "True 42 True\n"
    for suffix in ("nbi", "nbc"):
        (path,) = tmp_path.rglob(f"*.{suffix}")
        path.write_bytes(path.read_bytes()[:100])
        assert start().communicate()[0] == "False 42 True\n"


def test_a_cache_that_cannot_be_written_is_done_without(start, tmp_path):
    (tmp_path / "cache").write_text("a file is in the way")
    assert start().communicate()[0] == "False 42 False\n"


def test_one_process_at_a_time_has_a_folder(start):
    with cache.locked("name") as folder, pytest.raises(TimeoutError):
        cache.FileLock(f"{folder}.lock").acquire(timeout=0)


def test_each_processor_has_its_own_folder(monkeypatch):
    ours = cache._machine()
    monkeypatch.setattr("llvmlite.binding.get_host_cpu_name", lambda: "another")
    assert cache._machine.__wrapped__() != ours and ours in cache.folder_for("name").parts


def test_line_ends_do_not_change_the_fingerprint(tmp_path, monkeypatch):
    expected = SEARCH.fingerprint
    for package in ("catalog", "generator"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    for path in tmp_path.rglob("*.py"):
        path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n"))
    monkeypatch.setattr(engine, "_ROOT", tmp_path)
    monkeypatch.setattr(engine, "_digest", engine._digest.__wrapped__)
    assert SEARCH.fingerprint == expected
    (tmp_path / "generator" / "growth" / "kernels" / "lift.py").write_text("changed")
    assert SEARCH.fingerprint != expected
