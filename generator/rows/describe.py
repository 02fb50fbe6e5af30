"""The entry into the kernels that describe records. It runs the measures of all the modules in `subjects`."""

from collections.abc import Callable, Sequence
from importlib import import_module
from pkgutil import iter_modules
from typing import get_type_hints

from catalog.runtime.kernel import Row, Table, kernel
from catalog.triangulation.kernels.state import Search
from generator.rows import subjects
from generator.rows.kernels.counting import find_h_star, list_points
from generator.rows.kernels.fan_form import put_fan_form
from generator.rows.kernels.heights import put_certificate, put_tries
from generator.rows.kernels.loading import put_facet_forms, put_normal_record, read_polytope
from generator.rows.kernels.output import END, put
from generator.rows.kernels.state import Body
from generator.rows.ways import FAN_MEASURES, POLYTOPE_MEASURES, channel

POLYTOPES, FANS, FAN_FORMS, TRIES, NORMAL_RECORDS, REFLEXIVE, FACET_FORMS = range(7)
"""What is asked of each record: its row, its fan's row, its fan's normal form, or only whether it can be certified.

The last three are for the Fano collection: a record in normal form, both rows with no certificate, and the facets.
"""
_DIMENSION = channel("dimension")
Measure = Callable[[Body, Table], None]


def _in_sequence(measures: Sequence[Measure]) -> Measure:
    """One kernel that calls each of some measures, in their order.

    The calls form a balanced tree, because numba's time to inline them is exponential in their depth.
    """
    if len(measures) == 1:
        return measures[0]
    middle = len(measures) // 2
    first, second = _in_sequence(measures[:middle]), _in_sequence(measures[middle:])

    @kernel
    def both(s: Body, out: Table) -> None:
        first(s, out)
        second(s, out)

    return both


for module in iter_modules(subjects.__path__):
    import_module(f"{subjects.__name__}.{module.name}")
_measure_polytope, _measure_fan = _in_sequence(POLYTOPE_MEASURES), _in_sequence(FAN_MEASURES)
_parts = {get_type_hints(measure)["s"] for measure in POLYTOPE_MEASURES + FAN_MEASURES}
Memory = type("Memory", tuple(sorted(_parts, key=lambda part: (-len(part.__mro__), repr(part)))), {})
"""A body with the memory of every measure."""


def describe(states: list[Body], searches: list[Search], records: Row, asked: int, most_tries: int, out: Table) -> None:
    """Put a list into each channel for each further record, until one is half full."""
    s = states[0]
    s.is_reflexive = int(asked == REFLEXIVE)
    while s.input_position < len(records) and s.fault == 0:
        read_polytope(s, records)
        if s.fault == 0 and asked not in (FAN_FORMS, NORMAL_RECORDS):
            list_points(s)
        if s.fault == 0 and asked in (POLYTOPES, TRIES, REFLEXIVE):
            find_h_star(s)
        if s.fault != 0:
            return
        put(out, _DIMENSION, s.dimension)
        if asked == TRIES:
            put_tries(s, searches[0], most_tries, out)
        if asked == NORMAL_RECORDS:
            put_normal_record(s, out)
        if asked in (POLYTOPES, FANS, FAN_FORMS, REFLEXIVE):
            put_fan_form(s, out)
        if asked == POLYTOPES:
            put_certificate(s, searches[0], most_tries, out)
        if asked in (POLYTOPES, FACET_FORMS):
            put_facet_forms(s, states[1], out)
        if asked in (POLYTOPES, REFLEXIVE):
            _measure_polytope(s, out)
        if asked in (FANS, REFLEXIVE):
            _measure_fan(s, out)
        if _close_lists(out):
            return


@kernel
def _close_lists(out: Table) -> bool:
    """End a record, and say whether a channel is half full."""
    longest = 0
    for number in range(len(out)):
        put(out, number, END)
        longest = max(longest, out[number][0])
    return 2 * longest > len(out[0])
