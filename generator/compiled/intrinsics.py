"""Fitting numba to the kernels: what they use of Python and it lacks, and what it provides and they never use."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from numba import config, types
from numba.core.compiler_lock import global_compiler_lock
from numba.cpython import slicing
from numba.extending import intrinsic, overload_method


def _population_count(typing_context: Any, value: Any) -> tuple[Any, Callable[..., Any]]:
    return types.int64(types.int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


def _bit_count(value):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202  (numba compares the two signatures)
    """`int.bit_count`, for integers that are not negative."""
    return lambda value: _instruction(value)


_instruction = intrinsic(_population_count)
overload_method(types.Integer, "bit_count")(_bit_count)


@contextmanager
def settings_for_kernels(cache: Path | None) -> Iterator[None]:
    """Change what numba has no option of a function for, and restore it for the other users of numba in this process.

    The test for an index that counts from the end would take a seventh of the kernels' time. Their loops are too short
    to gain from vector instructions, which would add a fifth to the time of compiling.
    """
    with global_compiler_lock:
        previous = config.CACHE_DIR, config.LOOP_VECTORIZE, slicing.fix_index
        config.CACHE_DIR, config.LOOP_VECTORIZE = str(cache or ""), 0
        slicing.fix_index = lambda builder, index, size: index
        try:
            yield
        finally:
            config.CACHE_DIR, config.LOOP_VECTORIZE, slicing.fix_index = previous
