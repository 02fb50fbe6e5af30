"""Keeping other runs out of a place that one run writes to."""

from pathlib import Path

from filelock import BaseFileLock, FileLock, Timeout

from catalog.errors import CatalogError


def take_lock(path: Path, folder: Path, option: str) -> BaseFileLock:
    """Lock a file at once, or refuse. An error names the user's `folder`, and the `option` that chooses another."""
    lock = FileLock(path)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout as error:
        raise CatalogError(f"another run is writing to {folder}; wait for it, or choose another {option}") from error
    except (OSError, NotImplementedError) as error:
        reason = getattr(error, "strerror", None) or error
        raise CatalogError(f"cannot write to {folder}: {reason}; choose another {option}") from error
    return lock
