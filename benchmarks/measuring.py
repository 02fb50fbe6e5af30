"""Running a command as a user would, and measuring it with all its workers."""

import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil


class Measurement(NamedTuple):
    """Wall time, the peak of the summed resident memory of all processes, and what was printed."""

    seconds: float
    megabytes: float
    output: str
    nodes: int | None


def measure(program: str | Path, *arguments: object, cwd: Path | None = None) -> Measurement:
    """Run one of our commands, or one at an absolute path, which must succeed."""
    command = [str(Path(sys.executable).parent / program), *map(str, arguments)]
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as messages:
        start, peak = time.perf_counter(), 0
        job = psutil.Popen(command, stdout=output, stderr=messages, cwd=cwd)
        while job.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in (job, *job.children(recursive=True))))
            time.sleep(min(0.25, 0.01 + (time.perf_counter() - start) / 50))
        seconds = time.perf_counter() - start
        output.seek(0)
        messages.seek(0)
        said = messages.read()
        if job.returncode:
            raise subprocess.SubprocessError(said)
        nodes = re.search(r"Visited ([0-9,]+) search nodes", said)
        return Measurement(seconds, peak / 1e6, output.read(), int(nodes[1].replace(",", "")) if nodes else None)


def disk_megabytes(folder: Path) -> float:
    """The space that a folder's files take, in whole blocks."""
    return sum(path.stat().st_blocks * 512 for path in folder.rglob("*")) / 1e6


def row(*cells: object) -> None:
    """Print a row of a Markdown table."""
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def header(*cells: str) -> None:
    """Start a Markdown table."""
    print()
    row(*cells)
    row(*["---"] * len(cells))
