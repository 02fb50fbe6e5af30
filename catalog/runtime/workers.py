"""Running independent pieces of work: in this process, or on local cores."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from itertools import islice
from multiprocessing import resource_tracker
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Self, TypeVar, cast

from catalog.errors import WorkerDiedError
from catalog.runtime.interrupts import interrupts_deferred
from catalog.runtime.sources import call_in_version, digest

Item = TypeVar("Item")
Result = TypeVar("Result")
_LOKY_SETTINGS = {"PYTHONFAULTHANDLER": "", "LOKY_MAX_MEMORY_LEAK_SIZE": "1e18"}
"""A crash prints no traceback, and a worker is not replaced when its memory grows."""


def _available_cores() -> int:
    import loky  # It is slow to load, and a single job does without it.

    return int(loky.cpu_count())


def collect_rarely() -> None:
    """Run the garbage collector less often. Our processes make few cycles, and looking for them costs a tenth."""
    gc.set_threshold(50_000)


class Workers:
    """Local processes, started when first needed. Only a few items are ever in flight.

    A single job runs in this process, unless the work is `isolated`. That is for a user's code, which may crash, or
    print: the standard output of isolated workers goes to standard error.
    """

    def __init__(self, jobs: int | None = None, *, isolated: bool = False) -> None:
        self.jobs, self.isolated = jobs or _available_cores(), isolated
        self._pool: Any = None
        self._processes: set[BaseProcess] = set()
        self._other_threads: set[threading.Thread] = set()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        if self._pool and self.jobs == 1 and error_type is not KeyboardInterrupt:
            try:
                self._pool.shutdown()  # A lone worker ends as a script does, so the files that it opened are flushed.
            finally:
                for process in self._processes:
                    process.terminate()
                self._let_go()
        self.stop()

    @property
    def is_running(self) -> bool:
        """Whether the processes are started."""
        return self._pool is not None

    def stop(self) -> None:
        """End the processes at once, with all that they started. The next `map` starts new ones."""
        if self._pool:
            with interrupts_deferred(), _suspended(self._processes if self.isolated else ()):
                self._pool.shutdown(kill_workers=True)
                self._let_go()

    def _let_go(self) -> None:
        """Wait for the pool's last thread. If our exit cut it off, loky would warn of a leaked semaphore."""
        self._pool = None
        for thread in set(threading.enumerate()) - self._other_threads:
            if thread.name == "QueueFeederThread":
                thread.join(timeout=1)

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item], *, ordered: bool = True
    ) -> Iterator[Result]:
        """The results of a function on the items."""
        if self.jobs == 1 and not self.isolated:
            yield from map(function, items)
            return
        window = 1 if self.jobs == 1 else 4 * self.jobs
        try:
            for future in results(partial(self._submit, function), items, lambda: window, ordered):
                yield future.result()
        except futures.BrokenExecutor as error:
            self.stop()
            raise WorkerDiedError(f"a worker process {_cause_of_death(self._processes)}") from error

    def preload(self, modules: tuple[str, ...]) -> None:
        """Start the processes, and have them import some modules while this one goes on. That only saves time."""
        for _ in range(self.jobs if self.jobs > 1 else 0):
            self._submit(_import_all, modules)

    def _submit(self, function: Callable[[Item], Result], item: Item) -> futures.Future[Result]:
        if self._pool is None:
            self._start()
        return cast("futures.Future[Result]", self._pool.submit(call_in_version, digest(), function, item))

    def _start(self) -> None:
        import loky

        if os.name == "posix":  # loky would start this with the first worker, and starting it unblocks Ctrl-C.
            resource_tracker.ensure_running()
        self._lifeline, others = multiprocessing.Pipe(duplex=False), set(multiprocessing.active_children())
        self._other_threads = set(threading.enumerate())
        ignores_ctrl_c = signal.getsignal(signal.SIGINT) == signal.SIG_IGN
        set_up = partial(_set_up_worker, self._lifeline[0], self.isolated, self.jobs == 1, ignores_ctrl_c)
        self._pool = loky.ProcessPoolExecutor(self.jobs, initializer=set_up, env=_LOKY_SETTINGS)
        with interrupts_deferred():  # A new process inherits the mask, so Ctrl-C cannot hit it early.
            self._pool.submit(int)  # The first call starts all processes.
            self._processes = set(multiprocessing.active_children()) - others


def _import_all(modules: Iterable[str]) -> None:
    for name in modules:
        import_module(name)


@contextmanager
def _suspended(processes: Iterable[BaseProcess]) -> Iterator[None]:
    """Hold some processes still, and the programs that they have started, so that none starts more while they are
    killed. After a second they go on, since the pool may be waiting for the rest of a result."""
    import psutil

    def resume() -> None:
        for process in family:
            with suppress(psutil.Error):
                process.resume()

    family: list[psutil.Process] = []
    pids = [process.pid for process in processes if process.is_alive()]
    while pids:
        with suppress(psutil.Error):
            (process := psutil.Process(pids.pop())).suspend()
            family.append(process)
            pids += [child.pid for child in process.children()]
    (timer := threading.Timer(1, resume)).start()
    try:
        yield
    finally:
        timer.cancel()


def _cause_of_death(processes: Iterable[BaseProcess]) -> str:
    """Why a pool broke. A negative exit code is a signal; the workers that outlived the first were killed."""
    for code in (process.exitcode for process in processes):
        if code is not None and code not in (-signal.SIGTERM, -9):  # Windows has no name for SIGKILL.
            return f"crashed ({signal.strsignal(-code)})" if code < 0 else f"exited with status {code}"
    return "was killed, perhaps for lack of memory; try fewer --jobs"


def results(
    submit: Callable[[Item], futures.Future[Result]],
    items: Iterable[Item],
    window: Callable[[], int],
    ordered: bool,
    retry: tuple[type[Exception], int] = (Exception, 1),
) -> Iterator[futures.Future[Result]]:
    """Each item's finished future. `retry` is an exception type, and the most attempts for a task that raises it."""
    remaining = iter(items)
    running: list[tuple[futures.Future[Result], Item, int]] = []
    while True:
        running += [(submit(item), item, 1) for item in islice(remaining, max(0, window() - len(running)))]
        if not running:
            return
        awaited = running[:1] if ordered else list(running)
        futures.wait([future for future, _, _ in awaited], timeout=2, return_when=futures.FIRST_COMPLETED)
        for future, item, tries in (each for each in awaited if each[0].done()):
            place = next(i for i, each in enumerate(running) if each[0] is future)
            if tries < retry[1] and not future.cancelled() and isinstance(future.exception(), retry[0]):
                running[place] = submit(item), item, tries + 1
            else:
                del running[place]
                yield future


def _set_up_worker(lifeline: Connection, is_isolated: bool, is_alone: bool, parent_ignores_ctrl_c: bool) -> None:
    """Set up a new worker process."""
    # Ctrl-C is left to the parent. If it were ignored or blocked here, so would it be in the programs that we start.
    signal.signal(signal.SIGINT, signal.SIG_IGN if parent_ignores_ctrl_c else lambda *_: None)
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [signal.SIGINT])
    _end_with(lifeline)
    collect_rarely()
    if is_isolated:
        os.dup2(2, 1)
        sys.stdout = sys.stderr
    if is_alone:  # multiprocessing takes standard input away, but `breakpoint()` needs it.
        with suppress(OSError):
            sys.stdin = os.fdopen(0, closefd=False)


def _end_with(lifeline: Connection) -> None:
    """End this process when a pipe closes that only its parent writes to, however that dies."""
    if sys.platform == "linux":  # The kernel then kills us, even during a call in C.
        import fcntl

        own = os.open(f"/proc/self/fd/{lifeline.fileno()}", os.O_RDONLY | os.O_NONBLOCK)  # An opening has one owner.
        fcntl.fcntl(own, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(own, fcntl.F_SETSIG, signal.SIGKILL)
        fcntl.fcntl(own, fcntl.F_SETFL, os.O_ASYNC)

    def follow() -> None:
        with suppress(OSError):  # Windows reports the end as a broken pipe.
            lifeline.poll(None)
        os._exit(1)

    threading.Thread(target=follow, daemon=True).start()
