"""What the kernels use of Python and numba lacks. Importing this module teaches it to numba."""

from collections.abc import Callable
from typing import Any

from numba import types
from numba.extending import intrinsic, overload_method


def _population_count(typing_context: Any, value: Any) -> tuple[Any, Callable[..., Any]]:
    return types.int64(types.int64), lambda context, builder, signature, arguments: builder.ctpop(arguments[0])


def _bit_count(value):  # type: ignore[no-untyped-def]  # noqa: ANN001, ANN202  (numba compares the two signatures)
    """`int.bit_count`, for integers that are not negative."""
    return lambda value: _instruction(value)


_instruction = intrinsic(_population_count)
overload_method(types.Integer, "bit_count")(_bit_count)
