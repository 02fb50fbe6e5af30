"""Kernels: plain Python on integers and fixed arrays, which runs as it stands and which numba can compile.

A kernel keeps all its memory in a state. A state's class declares the fields, and an annotation gives the shape
of an array, as in `point: Annotated[Table, 200, 8]`. No index may be negative.
"""

from collections.abc import Callable
from inspect import get_annotations
from typing import Any, TypeVar, get_type_hints

Function = TypeVar("Function", bound=Callable[..., Any])
AnyState = TypeVar("AnyState")
Row = list[int]
Table = list[Row]

KERNELS: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Mark a function as one that compiled code may call."""
    KERNELS.append(function)
    return function


def bit_count(bits: int) -> int:
    """How many bits of an integer are set; it must not be negative. Compiled, this is one instruction."""
    return bits.bit_count()


@kernel
def lowest_bit(bits: int) -> int:
    """The place of the lowest bit that is set."""
    return bit_count((bits & -bits) - 1)


def shapes(layout: type) -> dict[str, tuple[int, ...]]:
    """The shape of each field of a state; that of an integer is empty."""
    names = [name for part in layout.__mro__ for name in get_annotations(part)]
    if len(set(names)) < len(names):
        raise TypeError(f"two parts of {layout.__name__} declare {max(names, key=names.count)}")
    hints = get_type_hints(layout, include_extras=True)
    return {name: getattr(hint, "__metadata__", ()) for name, hint in hints.items()}


def plain_state(layout: type[AnyState]) -> AnyState:
    """A state of zeros, in lists of Python integers."""
    state = layout()
    for name, shape in shapes(layout).items():
        setattr(state, name, _zeros(*shape) if shape else 0)
    return state


def _zeros(length: int, *inner: int) -> list[Any]:
    return [_zeros(*inner) for _ in range(length)] if inner else [0] * length
