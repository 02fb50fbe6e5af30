"""The two commands: argument parsing and printing. They load late, so that even an early Ctrl-C is quiet."""

import os
import sys
from importlib import import_module

INTERRUPTED = 130


def _run(module: str, name: str) -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # Our work is parallel by process, and uses no large matrix.
    try:
        from generator.parallel.interrupts import interrupts_kept

        with interrupts_kept():
            from generator.cli.running import run

            status = run(import_module(module).command, name)
    except KeyboardInterrupt:
        resumes = " Finished work is kept; the same command goes on from there." * (
            name == "generate-catalog" or sys.argv[1:2] == ["restore"]
        )
        print(f"Interrupted.{resumes}", file=sys.stderr)
        status = INTERRUPTED
    sys.exit(status)


def generate_catalog() -> None:
    """Run `generate-catalog`."""
    _run("generator.cli.generate", "generate-catalog")


def polytope_catalog() -> None:
    """Run `polytope-catalog`."""
    _run("generator.cli.toolkit", "polytope-catalog")
