import os
import sys
import time
from pathlib import Path

import pytest

from catalog import CatalogError
from catalog.runtime import workers
from catalog.runtime.workers import Workers
from tests.helpers import ROOT, run


def ctrl_c_is_blocked(pid):
    return bool(int(Path(f"/proc/{pid}/status").read_text().split("SigBlk:")[1].split()[0], 16) & 2)


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.slow
def test_ctrl_c_cannot_hit_a_worker_while_it_starts():
    program = (
        "from catalog.runtime import workers; from tests.catalog.runtime.test_workers import ctrl_c_is_blocked\n"
        "workers._set_up_worker = lambda *_: None\n"
        "with workers.Workers(2) as pool:\n"
        "    list(pool.map(abs, [1])); print([ctrl_c_is_blocked(each.pid) for each in pool._processes])"
    )
    assert run("python", "-c", program, cwd=ROOT).stdout == "[True, True]\n"


@pytest.mark.slow
def test_a_worker_that_grows_is_kept():
    def grow(megabytes):
        vars(sys).setdefault("ballast", []).append(b"x" * megabytes * 10**6)
        time.sleep(0.6)
        return os.getpid()

    with Workers(1, isolated=True) as pool:
        assert len(set(pool.map(grow, [0, 400, 0, 0, 0]))) == 1


def test_a_worker_with_another_version_refuses_work(monkeypatch):
    monkeypatch.setattr(workers, "digest", lambda: "other")
    with Workers(2) as pool, pytest.raises(CatalogError, match="another version"):
        list(pool.map(abs, [1]))


def test_a_module_is_preloaded_with_no_wait_for_it(tmp_path, monkeypatch):
    """The module cannot finish until this process has gone on."""
    (tmp_path / "waiting_module.py").write_text(
        f"import pathlib, time\nfolder = pathlib.Path({str(tmp_path)!r})\n"
        "while not (folder / 'go').exists():\n    time.sleep(0.01)\n(folder / 'loaded').touch()\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    with Workers(2) as workers:
        workers.preload(("waiting_module",))
        (tmp_path / "go").touch()
        assert list(workers.map(abs, [-1])) == [1]
    assert (tmp_path / "loaded").exists()
