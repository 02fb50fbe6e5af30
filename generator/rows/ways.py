"""The two quick ways to compute a column. One that has neither is computed by its field's exact value.

A *measure* is a kernel `(s, out)` that puts the numbers of one polytope into the channels of some columns: one
number, or none for no value; the entries of a vector; a matrix by `put_table`; a fraction as two numbers. If it needs
memory of its own, it annotates `s` with a subclass of `Body`.

A *rule* is a Python function with the name of a column, whose parameters name other columns. It is called once for
each distinct choice of their values in a batch. Like a measure's channel, it may also be a step on the way.
"""

from collections.abc import Callable
from typing import Any

from catalog.fields.record import COLUMNS
from catalog.runtime.kernel import Function, kernel

_STEPS = ("normal_record", "fan_form", "facet_forms", "form", "corrections", "walls", "tries", "balance")
CHANNELS = (*COLUMNS, *_STEPS)
"""Compiled code knows a channel by its place here."""
MEASURED: set[str] = set()
POLYTOPE_MEASURES: list[Callable[..., None]] = []
FAN_MEASURES: list[Callable[..., None]] = []
RULES: dict[str, Callable[..., Any]] = {}


def channel(name: str) -> int:
    """The channel of a column, which a kernel will fill."""
    MEASURED.add(name)
    return CHANNELS.index(name)


def measures_polytope(function: Function) -> Function:
    """Mark a measure of each polytope. Its lattice points and its h* are known."""
    POLYTOPE_MEASURES.append(kernel(function))
    return function


def measures_fan(function: Function) -> Function:
    """Mark a measure of the first polytope of each fan. Its lattice points are known."""
    FAN_MEASURES.append(kernel(function))
    return function


def rule(function: Function) -> Function:
    """Register a function as the rule for the column of its name."""
    RULES[function.__name__] = function
    return function
