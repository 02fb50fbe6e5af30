import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import time

import psutil
import pytest

from generator.interrupts import interrupts_kept
from tests.helpers import BIN, all_rows, generate, snapshot, sql, toolkit, wait_until


@pytest.fixture
def output(thesis_output, tmp_path):
    return shutil.copytree(thesis_output, tmp_path / "output")


def has_rows(output, table):
    try:
        return any(sql(path, f"SELECT 1 FROM {table} LIMIT 1") for path in output.glob(".catalog-work/*.sqlite"))
    except sqlite3.OperationalError:
        return False


def stop(output, arguments, moment, number):
    """Start a generation, signal it when `moment` is true, and see that it leaves no process and no change."""
    before = snapshot(output)
    command = [BIN / "generate-catalog", "--output", output, "--jobs", "2", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True, start_new_session=True) as job:
        wait_until(moment)
        assert sql(output / "catalog.sqlite", "SELECT count(*) FROM polytopes") == [(74,)]
        children = psutil.Process(job.pid).children(recursive=True)
        (os.killpg if number == signal.SIGINT else os.kill)(job.pid, number)
        messages = job.communicate(timeout=60)[1]
    wait_until(lambda: not any(map(is_alive, children)), 20)
    assert snapshot(output) == before
    if number != signal.SIGKILL:
        assert job.returncode == 130 and messages.count("Interrupted") == 1
        assert "Traceback" not in messages and "Warning" not in messages


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_a_generation_goes_on_after_each_interruption(output, record_catalog):
    arguments = ["--limit", "50", "--no-site"]
    stop(output, arguments, lambda: has_rows(output, "units WHERE dimension = 2"), signal.SIGINT)
    stop(output, arguments, lambda: has_rows(output, "units WHERE dimension = 3"), signal.SIGKILL)
    stop(output, arguments, lambda: has_rows(output, "polytopes"), signal.SIGINT)
    stop(output, arguments, lambda: has_rows(output, "polytopes WHERE dimension = 3"), signal.SIGTERM)
    (scratch,) = output.glob(".catalog-work/*.sqlite")
    assert "not a catalog" in toolkit(scratch, "list", status=2).stderr
    # A finished row must not be computed again, so a mark put on one survives.
    sql(scratch, "UPDATE polytopes SET volume = -1 WHERE label = 'S2.3.1'")
    generate(output, *arguments)
    assert sql(output / "catalog.sqlite", "UPDATE polytopes SET volume = 1 WHERE volume = -1 RETURNING label") == [
        ("S2.3.1",)
    ]
    assert all_rows(output / "catalog.sqlite") == all_rows(record_catalog)
    assert not scratch.exists()


@pytest.mark.parametrize("staged", ["", "site-source/polytopes", "site"])
def test_ctrl_c_before_the_site_is_whole(staged, output):
    stop(output, ["--limit", "16"], (output / ".catalog-work" / "stage" / staged).exists, signal.SIGINT)


@pytest.mark.parametrize(
    ("size", "limit", "arguments"),
    [(300_000, 24, ["--no-site"]), (700_000, 13, [])],
    ids=["database", "site"],
)
def test_a_full_disk_loses_nothing(size, limit, arguments, output, wide_catalog):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    before = snapshot(output)
    result = generate(output, "--limit", limit, *arguments, status=1, preexec_fn=limit_files)
    assert result.stderr.count("Error: ") == 1 and snapshot(output) == before
    generate(output, "--limit", limit, *arguments)
    query = f"SELECT * FROM polytopes WHERE dimension <= 3 AND n_lattice_points <= {limit}"
    assert sql(output / "catalog.sqlite", query) == sql(wide_catalog, query)


def test_an_interrupt_in_a_finalizer_is_not_lost():
    class Unlucky:
        def __del__(self):
            raise KeyboardInterrupt

    finished = False
    with pytest.raises(KeyboardInterrupt), interrupts_kept():
        Unlucky()
        for _ in range(1000):
            time.sleep(0.01)
        finished = True
    assert not finished
