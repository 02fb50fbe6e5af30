"""The entry into the kernels that describe records."""

from catalog.kernel import Row
from catalog.triangulation.kernels.state import Search
from generator.compiled.kernels.text import NEWLINE, TAB, put, put_number
from generator.invariants.kernels.certifying import count_tries
from generator.invariants.kernels.fan_form import put_fan_form
from generator.invariants.kernels.fan_row import put_fan
from generator.invariants.kernels.loading import read_polytope
from generator.invariants.kernels.polytope_row import put_polytope
from generator.invariants.kernels.state import Body

POLYTOPES, FANS, FAN_FORMS, TRIES = 0, 1, 2, 3
"""The kinds of line. The last holds how many heights were tried until some passed the check, or 0 if none did."""


def describe(states: list[Body], searches: list[Search], records: Row, kind: int, most_tries: int, text: Row) -> None:
    """Write a line of cells with tabs between for each further record, until half of the buffer is used."""
    s = states[0]
    states[1].dimension = s.dimension - 1
    while s.input_position < len(records) and 2 * s.output_position < len(text):
        read_polytope(s, records)
        if s.fault != 0:
            return
        if kind == TRIES:
            put_number(s, text, count_tries(s, searches[0], most_tries), TAB)
        else:
            put_fan_form(s, text)
        if kind == POLYTOPES:
            put_polytope(s, states[1], searches[0], most_tries, text)
        elif kind == FANS:
            put_fan(s, searches[0].point, text)
        s.output_position -= 1
        put(s, text, NEWLINE)
