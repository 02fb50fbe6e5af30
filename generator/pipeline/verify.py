"""Verifying a catalog on all cores."""

from collections.abc import Iterator
from pathlib import Path

from catalog.database.reader import Reader
from catalog.errors import InputError
from catalog.verification import Batch, check_batch, check_structure
from generator.progress import Reporter
from generator.workers import Workers, batches

BATCH_SIZE = 50


def faults(path: Path, jobs: int | None, reporter: Reporter) -> Iterator[str]:
    """All that is wrong with a catalog."""
    with Reader(path) as reader, Workers(jobs if reader.count() > 2 * BATCH_SIZE else 1) as workers:
        try:
            yield from check_structure(reader)
        except InputError as error:
            yield str(error)
        first_with_fan: dict[bytes, str] = {}
        work = (Batch(path, labels) for labels in batches(reader.labels(), BATCH_SIZE))
        with reporter.task("Verifying", reader.count()) as task:
            for findings in workers.map(check_batch, work):
                yield from findings.faults
                for label, fan in findings.fans:
                    if first_with_fan.setdefault(fan, label) != label:
                        yield f"{label}: its fan is stored already, as {first_with_fan[fan]}"
                task.advance(min(BATCH_SIZE, (task.total or 0) - task.done))
