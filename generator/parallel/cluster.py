"""Running independent pieces of work on a dask cluster."""

import logging
from collections.abc import Callable, Iterable, Iterator
from concurrent import futures
from contextlib import contextmanager
from functools import partial
from typing import Any, Self

from catalog.errors import CatalogError
from generator.parallel.progress import Reporter
from generator.parallel.workers import Item, Result, results

CONNECT_SECONDS = 10
MOST_SUBMISSIONS = 25
"""dask gives an item up after four deaths of its worker. We hand it in again, until it is plainly their cause."""


class Cluster:
    """The workers of a dask scheduler. A lost worker's items run again elsewhere."""

    def __init__(self, address: str, reporter: Reporter) -> None:
        try:
            from distributed import Client
        except ImportError as error:
            raise CatalogError('--scheduler needs the extra "cluster": pip install ".[cluster]"') from error
        logging.disable(logging.ERROR)  # dask and tornado log tracebacks; we report a failure in one line.
        try:
            self._client: Any = Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise CatalogError(f"cannot reach a dask scheduler at {address}: {error}") from error
        self._reporter = reporter

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._client.close()

    def _n_threads(self) -> int:
        return sum(self._client.nthreads().values())

    def map(
        self, function: Callable[[Item], Result], items: Iterable[Item], *, ordered: bool = True
    ) -> Iterator[Result]:
        """The results of a function on the items."""
        from distributed import KilledWorker

        hand_in = partial(self._client.get_executor(pure=False).submit, function)

        def submit(item: Item) -> futures.Future[Result]:
            with _cluster_errors():
                return hand_in(item)  # type: ignore[no-any-return]

        def window() -> int:
            with _cluster_errors():
                return 3 * self._n_threads() + 8

        with _cluster_errors():
            if not self._n_threads():
                self._reporter.say("The scheduler has no worker yet; start one with: dask worker ADDRESS")
        for future in results(submit, items, window, ordered, (KilledWorker, MOST_SUBMISSIONS)):
            with _cluster_errors():
                result = future.result()
            yield result


@contextmanager
def _cluster_errors() -> Iterator[None]:
    try:
        yield
    except CatalogError:
        raise
    except Exception as error:  # dask has no common base class for a lost scheduler, worker or module.
        cause = str(error).partition("\n")[0] or "the scheduler was lost"
        raise CatalogError(f"the cluster failed: {cause}") from error
