"""Where a count keeps its workspace, so that a long one can be resumed."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from catalog.errors import CatalogError
from generator.store import space
from generator.store.workspace import Workspace, open_workspace


@contextmanager
def resumable_workspace(path: Path, n_bytes: int) -> Iterator[Workspace]:
    """A workspace that will take about `n_bytes`. Its file is removed unless the work is cut short."""
    lock = FileLock(path.with_suffix(".lock"))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout as error:
        raise CatalogError(f"the same count is running in {path.parent}; wait, or choose another --work") from error
    except (OSError, NotImplementedError) as error:
        reason = getattr(error, "strerror", None) or error
        raise CatalogError(f"cannot write to {path.parent}: {reason}; choose another --work") from error
    try:
        space.require(path.parent, n_bytes - (path.stat().st_size if path.exists() else 0), "--work")
        with open_workspace(path) as workspace:
            yield workspace
        path.unlink()
    finally:
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink()
