"""The machine code on disk: a folder for each program and processor, locked while in use, and sealed by a digest."""

import hashlib
import os
import shutil
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from filelock import FileLock

from catalog.runtime.folders import cache_root

ANCHOR = "entry.py"
"""An empty file in each folder. numba takes it for the source of the code there."""
_SEAL = "digest"


@cache
def _machine() -> str:
    """A digest of what machine code depends on besides its source. Several computers may share a home folder."""
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:
        features = ""
    settings = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_") and "THREAD" not in item[0])
    parts = (
        binding.get_process_triple(),
        binding.get_host_cpu_name(),
        features,
        sys.version,
        version("numba"),
        settings,
    )
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:16]


def folder_for(fingerprint: str) -> Path:
    """The place for a program's machine code."""
    return cache_root() / _machine() / fingerprint


def is_writable() -> bool:
    """Whether what one process compiles can be kept for another."""
    with locked("probe") as folder:
        return folder is not None


def _digest(folder: Path) -> bytes:
    """The code's checksums, and the anchor's time: if a copy changes that, numba no longer takes the code."""
    digests = [hashlib.sha256(path.read_bytes()).hexdigest() for path in sorted(folder.rglob("*.nb[ci]"))]
    return repr((digests, (folder / ANCHOR).stat().st_mtime)).encode()


def is_whole(folder: Path) -> bool:
    """Whether a folder holds machine code, just as it was written."""
    try:
        return (folder / _SEAL).read_bytes() == _digest(folder)
    except OSError:
        return False


@contextmanager
def locked(fingerprint: str) -> Iterator[Path | None]:
    """A program's folder, for this process alone and emptied if it is damaged; None if it cannot be written."""
    folder = folder_for(fingerprint)
    with ExitStack() as stack:
        try:
            folder.parent.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(folder.with_name(f"{folder.name}.lock")))
            if not is_whole(folder):
                shutil.rmtree(folder, ignore_errors=True)
                folder.mkdir()
                (folder / ANCHOR).touch()
            is_usable = os.access(folder, os.W_OK)
        except (OSError, NotImplementedError):  # Some file systems have no locks.
            is_usable = False
        yield folder if is_usable else None
        if is_usable and any(folder.rglob("*.nbc")) and not is_whole(folder):
            with suppress(OSError):
                (folder / _SEAL).write_bytes(_digest(folder))
