"""Fitting numba to the kernels: what they use of Python and it lacks, and what it provides and they never use."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from numba import types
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
def without_negative_indices() -> Iterator[None]:
    """Compile with no test for an index that counts from the end. It takes a seventh of the time, and has no option."""
    with global_compiler_lock:
        original, slicing.fix_index = slicing.fix_index, lambda builder, index, size: index
        try:
            yield
        finally:
            slicing.fix_index = original
