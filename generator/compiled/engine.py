"""Running kernels: as plain Python on lists, or compiled by numba on numpy records."""

import hashlib
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from catalog.errors import CatalogError
from catalog.kernel import KERNELS, plain_state, shapes
from catalog.version import __version__
from generator.compiled import cache as disk

_ROOT = Path(__file__).parents[2]
_SHARED_SOURCES = ("catalog/kernel.py", "catalog/limits.py", "generator/compiled/**/*.py")
_LOADING = threading.Lock()  # A dask worker runs units in threads.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}
"""The kernels allocate nothing, so they need no reference counting (_nrt), which would double their time."""
_MOST_INLINED_LINES = 13
_loaded: dict["Program", Any] = {}
_registered: set[Callable[..., Any]] = set()


@dataclass(frozen=True)
class Program:
    """An entry into compiled code, and patterns for the files that its results depend on."""

    entry: Callable[..., Any]
    sources: tuple[str, ...]

    @property
    def fingerprint(self) -> str:
        """A digest of the sources. numba itself would notice only changes to the entry's own file."""
        return f"{self.entry.__name__}-{_digest((*_SHARED_SOURCES, *self.sources))}"

    def is_cached(self) -> bool:
        """Whether its machine code for this processor is on disk."""
        return disk.is_whole(disk.folder_for(self.fingerprint))

    def check_fingerprint(self, fingerprint: str) -> None:
        """Refuse work that was made for other code."""
        if fingerprint != self.fingerprint:
            raise CatalogError("a worker has another version of this program; install the same version everywhere")


@cache
def _digest(patterns: tuple[str, ...]) -> str:
    paths = sorted({path for pattern in patterns for path in _ROOT.glob(pattern)}, key=Path.as_posix)
    texts = (path.read_text(encoding="utf-8") for path in paths)  # As text, so that line ends do not count.
    return hashlib.sha256("".join((__version__, *texts)).encode()).hexdigest()[:16]


@dataclass(frozen=True)
class Engine:
    """One of the two ways to run kernels. It makes their arguments, which are the same to the kernels either way."""

    compiled: bool

    def states(self, layout: type, count: int = 1) -> Any:
        """An array of states, all zero."""
        if not self.compiled:
            return [plain_state(layout) for _ in range(count)]
        return np.zeros(count, _record_type(layout)).view(np.recarray)

    def integers(self, values: NDArray[Any] | list[int]) -> Any:
        """An array of integers."""
        array = np.array(values, np.int64)
        return array if self.compiled else array.tolist()

    def text(self, size: int) -> Any:
        """A buffer for characters."""
        return np.zeros(size, np.uint8) if self.compiled else bytearray(size)

    def run(self, program: Program, *arguments: Any) -> Any:
        """Call a program. The first call in a process loads or compiles it."""
        if not self.compiled:
            return program.entry(*arguments)
        if program not in _loaded:
            with _LOADING:
                _loaded[program] = _loaded.get(program) or _machine_code(program, arguments)
        return _loaded[program](*arguments)


@cache
def _record_type(layout: type) -> np.dtype[Any]:
    return np.dtype([(name, np.int64, shape) for name, shape in shapes(layout).items()], align=True)


def _machine_code(program: Program, arguments: tuple[Any, ...]) -> Any:
    import numba
    from numba.extending import register_jitable

    from generator.compiled.intrinsics import settings_for_kernels

    for function in (function for function in KERNELS if function not in _registered):
        register_jitable(forceinline=_is_small(function), **_OPTIONS)(function)
        _registered.add(function)
    with disk.locked(program.fingerprint) as folder, settings_for_kernels(folder):
        dispatcher = numba.njit(cache=folder is not None, nogil=True, **_OPTIONS)(program.entry)
        with suppress(OSError):  # On a full disk the code is made, but not kept.
            dispatcher.compile(tuple(map(numba.typeof, arguments)))
    return dispatcher


def _is_small(function: Callable[..., Any]) -> bool:
    """Whether to inline a kernel. Those that it calls must be small too, since numba compiles them once more for it."""
    code = function.__code__
    callees = (kernel for kernel in KERNELS if kernel.__name__ in code.co_names and kernel is not function)
    return len({line for *_, line in code.co_lines()}) <= _MOST_INLINED_LINES and all(map(_is_small, callees))
