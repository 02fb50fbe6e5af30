"""Installing on other machines than this one."""

import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement

from tests.helpers import ROOT, program


def make(folder, python):
    shutil.copy(ROOT / "Makefile", folder)
    command = [program("make"), "environment", f"PYTHON={python}"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)


def old_python(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text('#!/bin/sh\nif [ "$1" = -V ]; then echo Python 3.9.2; else exit 1; fi\n')
    path.chmod(0o755)
    return path


@pytest.mark.slow
def test_an_old_python_is_named_and_leaves_nothing(tmp_path):
    result = make(tmp_path, old_python(tmp_path / "python3"))
    assert result.returncode and "3.11 or later" in result.stderr and "Python 3.9.2" in result.stderr
    assert not (tmp_path / ".venv").exists()


@pytest.mark.slow
def test_an_environment_of_an_old_python_is_replaced(tmp_path):
    old_python(tmp_path / ".venv" / "bin" / "python")
    assert make(tmp_path, sys.executable).returncode == 0
    assert (tmp_path / ".venv" / "bin" / "pip").exists()


@pytest.mark.parametrize(("machine", "allows_new"), [("x86_64", False), ("arm64", True)])
def test_intel_macs_get_a_numba_that_exists_for_them(machine, allows_new):
    declared = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["dependencies"]
    locked = (ROOT / "requirements.lock").read_text().splitlines()
    mac = {"sys_platform": "darwin", "platform_machine": machine, "python_full_version": "3.11.9"}
    rules, (pin,) = (
        [r.specifier for r in map(Requirement, lines) if r.name == "numba" and (not r.marker or r.marker.evaluate(mac))]
        for lines in (declared, locked)
    )
    assert all("0.63" in rule for rule in rules) == allows_new
    assert all(next(iter(pin)).version in rule for rule in rules)
