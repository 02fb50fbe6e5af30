"""Where a count keeps its workspace, so that a long one can be resumed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from generator.store import space
from generator.store.locking import take_lock
from generator.store.workspace import Workspace, open_workspace


@contextmanager
def resumable_workspace(path: Path, n_bytes: int) -> Iterator[Workspace]:
    """A workspace that will take about `n_bytes`. Its file is removed unless the work is cut short."""
    lock = take_lock(path.with_suffix(".lock"), path.parent, "--work")
    try:
        space.require(path.parent, n_bytes - (path.stat().st_size if path.exists() else 0), "--work")
        with open_workspace(path) as workspace:
            yield workspace
        path.unlink()
    finally:
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink()
