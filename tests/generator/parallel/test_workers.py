import sys

from catalog.runtime.workers import Workers


def test_windows_gets_no_more_processes_than_it_can_wait_for(monkeypatch):
    assert Workers(128).jobs == 128
    monkeypatch.setattr(sys, "platform", "win32")
    assert Workers(128).jobs == 61
