"""Running independent pieces of work: in this process, or on local cores."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from functools import partial
from itertools import islice
from types import ModuleType
from typing import Any, Self, TypeVar

from catalog.errors import CatalogError
from catalog.runtime.interrupts import interrupts_deferred
from catalog.runtime.sources import call_in_version, digest

Item = TypeVar("Item")
Result = TypeVar("Result")
MOST_JOBS_ON_WINDOWS = 61  # A pool there cannot wait for more processes.
_NO_MAIN = ModuleType("__main__")


def available_cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def collect_rarely() -> None:
    """For a process of our own. It makes many small objects and few cycles, and looking for those costs a tenth."""
    gc.set_threshold(50_000)


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """The items in lists of `size`, the last one shorter."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


class Workers:
    """Local processes, started by `spawn` when first needed. Only a few items are ever in flight."""

    def __init__(self, jobs: int | None = None) -> None:
        self.jobs = jobs or available_cores()
        if sys.platform == "win32":
            self.jobs = min(self.jobs, MOST_JOBS_ON_WINDOWS)
        self._pool: futures.ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def is_running(self) -> bool:
        """Whether the processes are started."""
        return self._pool is not None

    def stop(self) -> None:
        """End the processes at once, and so free their memory. The next `map` starts new ones."""
        if self._pool:
            with interrupts_deferred():
                for process in self._pool._processes.values():
                    process.kill()
                # A process that was killed while it sent a result leaves half a message. Closing our own
                # end of the pipe lets the pool's reader see that no more is coming.
                self._pool._result_queue._writer.close()  # type: ignore[attr-defined]
                self._pool.shutdown(cancel_futures=True)
                self._pool = None

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item], *, ordered: bool = True
    ) -> Iterator[Result]:
        """The results of a function on the items."""
        if self.jobs == 1:
            yield from map(function, items)
            return
        try:
            for future in results(partial(self._submit, function), items, lambda: 4 * self.jobs, ordered):
                yield future.result()
        except futures.BrokenExecutor as error:
            raise CatalogError("a worker process died, perhaps for lack of memory; try fewer --jobs") from error

    def _submit(self, function: Callable[[Item], Result], item: Item) -> futures.Future[Result]:
        if self._pool is None:
            context = multiprocessing.get_context("spawn")
            self._pool = futures.ProcessPoolExecutor(self.jobs, context, initializer=_start_worker)
        with interrupts_deferred(), _main_hidden():  # A new process inherits the mask, so Ctrl-C cannot hit it early.
            return self._pool.submit(call_in_version, digest(), function, item)


@contextmanager
def _main_hidden() -> Iterator[None]:
    """A new process would first run the user's script again, and no work needs that."""
    main, sys.modules["__main__"] = sys.modules["__main__"], _NO_MAIN
    try:
        yield
    finally:
        sys.modules["__main__"] = main


def results(
    submit: Callable[[Item], futures.Future[Result]],
    items: Iterable[Item],
    window: Callable[[], int],
    ordered: bool,
    retry: tuple[type[Exception], int] = (Exception, 1),
) -> Iterator[futures.Future[Result]]:
    """The finished future of each item. One that fails in the way of `retry` is submitted up to so many times."""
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


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and end when the parent does, however it dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    collect_rarely()

    def follow(parent: Any) -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=follow, args=(multiprocessing.parent_process(),), daemon=True).start()
