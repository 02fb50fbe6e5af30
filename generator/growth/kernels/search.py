"""The main loop, and the only entry into compiled code."""

from catalog.kernel import Row
from generator.compiled.kernels.shape import MAX_RECORD
from generator.growth.kernels.base import read_base
from generator.growth.kernels.grow import backtrack, start_growth
from generator.growth.kernels.lift import next_layer, start_lift
from generator.growth.kernels.state import State

STEPS_BETWEEN_PAUSES = 100_000


def advance(states: list[State], bases: Row, output: Row) -> bool:
    """Go on with a search over the records in `bases`, and say whether it has ended.

    It pauses when the output is nearly full, and often enough for Ctrl-C to be noticed.
    """
    s = states[0]
    for _ in range(STEPS_BETWEEN_PAUSES):
        if s.fault != 0:
            return True
        if s.output_position + MAX_RECORD > len(output):
            break
        if s.n_choices > 0:
            backtrack(s, output)
        elif next_layer(s):
            s.n_layers += 1
            if s.n_layers % s.n_shares == s.share:
                start_growth(s, output)
        elif s.input_position < len(bases):
            read_base(s, bases)
            start_lift(s)
        else:
            return True
    return False
