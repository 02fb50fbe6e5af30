import sys

import pytest

from catalog import CatalogError
from catalog.runtime import workers
from catalog.runtime.workers import Workers


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    assert Workers(128).jobs == 128
    monkeypatch.setattr(sys, "platform", "win32")
    assert Workers(128).jobs == 61


def test_a_worker_with_another_version_refuses_work(monkeypatch):
    monkeypatch.setattr(workers, "digest", lambda: "other")
    with Workers(2) as pool, pytest.raises(CatalogError, match="another version"):
        list(pool.map(abs, [1]))
