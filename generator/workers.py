"""Running independent pieces of work: in this process, on local cores, or on a dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from functools import partial
from itertools import islice
from typing import Any, Self, TypeVar

from catalog.errors import CatalogError
from generator.interrupts import interrupts_deferred

Item = TypeVar("Item")
Result = TypeVar("Result")
CONNECT_SECONDS = 10


def available_cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def batches(items: Iterable[Item], size: int) -> Iterator[list[Item]]:
    """The items in lists of `size`, the last one shorter."""
    remaining = iter(items)
    while batch := list(islice(remaining, size)):
        yield batch


class Workers:
    """Local processes, started by `spawn` when first needed. Only a few items are ever in flight."""

    def __init__(self, jobs: int | None = None) -> None:
        self.jobs = jobs or available_cores()
        self._pool: futures.ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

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
            return map(function, items)
        return _results(lambda item: self._submit(function, item), items, lambda: 3 * self.jobs, ordered)

    def _submit(self, function: Callable[[Item], Result], item: Item) -> futures.Future[Result]:
        if self._pool is None:
            context = multiprocessing.get_context("spawn")
            self._pool = futures.ProcessPoolExecutor(self.jobs, context, initializer=_start_worker)
        with interrupts_deferred():  # A new process inherits the mask, so Ctrl-C cannot hit it while it starts.
            return self._pool.submit(function, item)


class Cluster:
    """The workers of a dask scheduler. The scheduler runs a lost worker's items again elsewhere."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise CatalogError('--scheduler needs the extra "cluster": pip install ".[cluster]"') from error
        logging.disable(logging.ERROR)  # dask and tornado log tracebacks; we report a failure in one line.
        try:
            self._client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CatalogError(f"cannot reach a dask scheduler at {address}: {error}") from error

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def n_threads(self) -> int:
        """How many items the cluster can run at once."""
        with _cluster_errors():
            return sum(self._client.nthreads().values())

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
        """The results of a function on the items, in the order in which they finish."""
        submit = partial(self._client.get_executor(pure=False).submit, function)
        with _cluster_errors():
            yield from _results(submit, items, lambda: 3 * self.n_threads() + 8, ordered=False)


@contextmanager
def _cluster_errors() -> Iterator[None]:
    try:
        yield
    except CatalogError:
        raise
    except Exception as error:  # dask has no common base class for a lost scheduler, worker or module.
        cause = str(error).partition("\n")[0] or "the scheduler was lost"
        raise CatalogError(f"the cluster failed: {cause}") from error


def _results(
    submit: Callable[[Item], futures.Future[Result]],
    items: Iterable[Item],
    window: Callable[[], int],
    ordered: bool,
) -> Iterator[Result]:
    remaining = iter(items)
    running: deque[futures.Future[Result]] = deque()
    try:
        while True:
            running.extend(map(submit, islice(remaining, max(0, window() - len(running)))))
            if not running:
                return
            awaited = [running[0]] if ordered else running
            futures.wait(awaited, timeout=2, return_when=futures.FIRST_COMPLETED)
            for future in [future for future in awaited if future.done()]:
                running.remove(future)
                yield future.result()
    except futures.BrokenExecutor as error:
        raise CatalogError("a worker process died, perhaps for lack of memory; try fewer --jobs") from error


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and end when the parent does, however it dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def follow(parent: Any) -> None:
        parent.join()
        os._exit(1)

    threading.Thread(target=follow, args=(multiprocessing.parent_process(),), daemon=True).start()
