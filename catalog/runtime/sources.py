"""Telling versions of this program apart, by their source files."""

import hashlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from catalog.errors import CatalogError

_ROOT = Path(__file__).parents[2]
OTHER_VERSION = "a worker has another version of this program; install the same version everywhere"


@cache
def digest(patterns: tuple[str, ...] = ("catalog/**/*.py", "generator/**/*.py")) -> str:
    """A digest of some of the sources, by default all."""
    paths = sorted({path for pattern in patterns for path in _ROOT.glob(pattern)}, key=Path.as_posix)
    texts = (path.read_text(encoding="utf-8") for path in paths)  # As text, so that line ends do not count.
    return hashlib.sha256("".join(texts).encode()).hexdigest()[:16]


def call_in_version(expected: str, function: Callable[[Any], Any], item: Any) -> Any:
    """Call a function in a worker, if that has the sources of the process which sent it."""
    if digest() != expected:
        raise CatalogError(OTHER_VERSION)
    return function(item)
