"""A claim that is the user's own function of an entry, judged on all cores or on a cluster."""

import linecache
import pickle
import sys
import time
import tokenize
import traceback
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext, redirect_stdout
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import islice
from numbers import Real
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

import cloudpickle

from catalog.errors import CatalogError, InputError, excerpt, warn
from catalog.fields.record import Record
from catalog.questions.conjecture import Claim, Findings
from catalog.runtime.crew import Crew
from catalog.runtime.progress import Reporter
from catalog.storage.query import Filter
from catalog.storage.reader import Reader, Rows

_SECONDS_FOR_A_UNIT = 0.3
_LARGEST_UNIT = 4_000
MakeEntry = Callable[[Any, Any], Record]
"""Makes an entry from the `origin` of its reader and the `_late` of its record."""


@dataclass(frozen=True)
class FileFunction:
    """A function in a file. It travels as the file's text, so a worker needs no shared disk."""

    path: str
    source: str
    name: str

    @classmethod
    def read(cls, given: str) -> "FileFunction":
        """The function that `FILE.py:NAME` names."""
        path, _, name = given.rpartition(":")
        if not path or not name.isidentifier():
            raise InputError(f"{excerpt(given, 80)} does not name a function; write it like claims.py:is_nice")
        try:
            with tokenize.open(path) as file:
                function = cls(str(Path(path).absolute()), file.read(), name)
        except (OSError, SyntaxError, UnicodeError) as error:
            raise InputError(f"cannot read {path} as Python: {getattr(error, 'strerror', error)}") from error
        try:
            names = _run_file(function.path, function.source)
        except (Exception, SystemExit) as error:
            raise InputError(f"{path} cannot be loaded:\n{_users_traceback(error)}") from None
        if not callable(names.get(name)):
            raise InputError(f"{path} has no function {name}")
        return function

    def __call__(self, entry: Record) -> Any:
        return _run_file(self.path, self.source)[self.name](entry)


@cache
def _run_file(path: str, source: str) -> dict[str, Any]:
    """The file runs once in each process, as a module that can import its neighbours."""
    module = sys.modules["_claim"] = ModuleType("_claim")
    module.__file__ = path
    linecache.cache[path] = (len(source), None, source.splitlines(True), path)
    sys.path.append(str(Path(path).parent))
    with redirect_stdout(sys.stderr):
        exec(compile(source, path, "exec"), vars(module))
    return vars(module)


def _users_traceback(error: BaseException) -> str:
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals is globals():
        frames = frames.tb_next
    return "".join(traceback.format_exception(type(error), error, frames)).rstrip()


class _Unit(NamedTuple):
    """Some entries to judge. The function is pickled unless it stays in this process."""

    function: bytes | Callable[[Any], Any]
    make_entry: MakeEntry
    origin: Any
    rows: Rows
    first: int


class _Result(NamedTuple):
    counts: Counter[bool | None]
    counterexamples: list[str]
    seconds: float


_unpickled = lru_cache(maxsize=1)(pickle.loads)


def _judge(unit: _Unit) -> _Result:
    counts: Counter[bool | None] = Counter()
    counterexamples, started, entry = list[str](), time.perf_counter(), None
    try:
        function = _unpickled(unit.function) if isinstance(unit.function, bytes) else unit.function
        with redirect_stdout(sys.stderr) if isinstance(function, FileFunction) else nullcontext():
            for late in unit.rows.late_values():
                answer = function(entry := unit.make_entry(unit.origin, late))
                counts[verdict := answer if answer is True else _verdict(answer)] += 1
                if verdict is False and len(counterexamples) < unit.first:
                    counterexamples.append(entry.label)
    except (Exception, SystemExit) as error:
        place = f"failed at {entry.label}" if entry else "cannot be loaded in a worker; try one job"
        raise CatalogError(f"the function {place}:\n{_users_traceback(error)}") from None
    finally:
        sys.stdout.flush()  # A worker is ended without a warning.
    return _Result(counts, counterexamples, time.perf_counter() - started)


def _verdict(answer: Any) -> bool | None:
    """Anything but a truth value or a number is refused. A generator, for one, would pass for true."""
    if answer is None:
        return None
    if isinstance(answer, Real) or (getattr(answer, "shape", ()) == () and answer in (True, False)):
        return bool(answer)
    raise TypeError(f"it must return True, False, or None for undecided, and not {excerpt(repr(answer))}")


def function_claim(
    function: Callable[[Any], Any], make_entry: MakeEntry, jobs: int | None, scheduler: str | None
) -> Claim:
    """The claim that a function returns True."""

    def judge(reader: Reader, filters: Sequence[Filter], first: int) -> Findings:
        total, names = reader.count(filters), reader.held_fields
        packed = function if jobs == 1 and not scheduler else _packed(function, scheduler)
        counts: Counter[bool | None] = Counter()
        counterexamples, size, rows = list[str](), 1, reader.stored(names, filters)

        def units() -> Iterator[_Unit]:
            while cells := list(islice(rows, size)):
                yield _Unit(packed, make_entry, reader.origin, Rows(reader.place, names, cells), first)

        with Crew(Reporter(), jobs, scheduler) as crew, crew.reporter.task("Checking", total) as task:
            for result in crew.map(_judge, units(), is_small=not isinstance(packed, bytes)):
                counts += result.counts
                counterexamples += result.counterexamples[: first - len(counterexamples)]
                task.advance(done := result.counts.total())
                size = _next_size(done, result.seconds, (total - task.done) // (4 * crew.workers.jobs))
        return counts, counterexamples

    name = function.name if isinstance(function, FileFunction) else getattr(function, "__name__", "")
    return Claim(f"The claim of the function `{name}`" if name.isidentifier() else "The claim of the function", judge)


def _next_size(done: int, seconds: float, share: int) -> int:
    """Units grow until they are worth sending, and shrink again so that all workers end together."""
    return max(1, min(4 * done, int(done * _SECONDS_FOR_A_UNIT / max(seconds, 1e-6)), share, _LARGEST_UNIT))


def _packed(function: Callable[[Any], Any], scheduler: str | None) -> bytes | Callable[[Any], Any]:
    """cloudpickle sends the code of a function from a notebook or a script, which a worker could not import."""
    try:
        return bytes(cloudpickle.dumps(function))
    except Exception as error:  # The function's own objects decide what is raised.
        if scheduler:
            raise InputError(f"the function cannot be sent to a cluster: {error}") from error
        warn(f"the function cannot be sent to other processes ({error}), so it runs on one core")
        return function
