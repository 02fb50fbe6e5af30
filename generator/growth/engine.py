"""Running the kernels: as plain Python, or compiled by numba and cached on disk."""

import hashlib
import os
import sys
import tempfile
import threading
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple, get_type_hints

import numpy as np
import platformdirs

from catalog import limits
from generator.growth import kernels
from generator.growth.kernels.search import advance
from generator.growth.kernels.state import MAX_RECORD, State

CACHE_VARIABLE = "SMOOTH_CATALOG_CACHE"
OUTPUT_SIZE = 32 * MAX_RECORD
_LOADING = threading.Lock()  # A dask worker runs units in threads.


class Engine(NamedTuple):
    """One way to run the search, with the memory that it needs."""

    advance: Callable[[Any, Any, Any], bool]
    states: Any
    output: Any
    as_input: Callable[[Any], Any]


def _shapes() -> dict[str, tuple[int, ...]]:
    hints = get_type_hints(State, include_extras=True)
    return {name: getattr(hint, "__metadata__", ()) for name, hint in hints.items()}


def interpreted_engine() -> Engine:
    """The search on lists of Python integers."""
    state = State()
    for name, shape in _shapes().items():
        setattr(state, name, np.zeros(shape, np.int64).tolist())
    return Engine(advance, [state], [0] * OUTPUT_SIZE, np.ndarray.tolist)


def compiled_engine() -> Engine:
    """The search as machine code, on one numpy record."""
    layout = np.dtype([(name, np.int64, shape) for name, shape in _shapes().items()], align=True)
    states = np.zeros(1, layout).view(np.recarray)
    with _LOADING:
        compiled = _compiled_advance()
    return Engine(compiled, states, np.zeros(OUTPUT_SIZE, np.int64), np.ascontiguousarray)


@cache
def _compiled_advance() -> Any:
    import numba
    from numba.extending import register_jitable

    # The kernels allocate nothing, so they need no reference counting (_nrt), which would double their time.
    options = {"_nrt": False, "error_model": "numpy"}
    for function in kernels.KERNELS:
        register_jitable(**options)(function)
    folder = _cache_folder()
    previous, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder or "")
    try:
        return numba.njit(cache=folder is not None, nogil=True, **options)(advance)
    finally:
        numba.config.CACHE_DIR = previous


def compile_kernels(announce: Callable[[], None]) -> None:
    """Load the compiled search, calling `announce` first if it has to be compiled."""
    from numba.core import event

    class Announcer(event.Listener):  # type: ignore[misc]
        announced = False

        def on_start(self, _: object) -> None:
            if not self.announced:
                self.announced = True
                announce()

        def on_end(self, _: object) -> None:
            """Nothing to do."""

    engine = compiled_engine()
    engine.states[0].level = -1
    with event.install_listener("numba:compile", Announcer()):
        engine.advance(engine.states, np.zeros(0, np.int64), engine.output)


def is_cached() -> bool:
    """Whether this Python has compiled the search before."""
    folder = _cache_folder()
    return folder is not None and any(folder.rglob(f"*.py{sys.version_info.major}{sys.version_info.minor}.nbi"))


@cache
def source_fingerprint() -> str:
    """A digest of all that is compiled. numba itself would notice only changes to the entry's own file."""
    sources = [*sorted(Path(kernels.__file__).parent.glob("*.py")), Path(limits.__file__), Path(__file__)]
    return hashlib.sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()[:16]


def _cache_folder() -> Path | None:
    """A writable folder of this user's for the machine code; the package's own folder may be read-only."""
    root = os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_dir("smooth-polytope-catalog")
    folder = Path(root) / source_fingerprint()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return None
    return folder
