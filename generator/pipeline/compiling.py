"""Whether to compile, and compiling several programs at once."""

from collections.abc import Sequence

from generator.bulk.loading import COMPLETING, Lines, load
from generator.compiled import cache
from generator.compiled.engine import Engine, Program
from generator.growth.unit import SEARCH, Unit, search_unit
from generator.invariants.batches import DESCRIBING, Batch, fan_forms
from generator.invariants.names import NAMING, Namer
from generator.parallel.crew import Crew
from generator.store import records

ALL_PROGRAMS = (DESCRIBING, SEARCH, NAMING)
RESTORING = (DESCRIBING, NAMING, COMPLETING)
"""The slowest to compile comes first."""


def prepare(programs: Sequence[Program], limit: int, crew: Crew) -> bool:
    """Whether a job runs compiled. To limit 16 plain Python beats loading machine code, and to 24 making it."""
    if limit <= 16:
        return False
    missing = [program for program in programs if not program.is_cached()]
    if limit <= 24:
        return not missing
    if missing and not crew.scheduler:
        crew.reporter.say("Compiling, once; this takes about a minute.")
        if len(missing) > 1 and cache.is_writable():
            list(crew.workers.map(_rehearse, missing, ordered=False))
    return True


def _rehearse(program: Program) -> None:
    if program == SEARCH:
        search_unit(Unit(0, 2, 0, b"", 0, 1, True, 0, SEARCH.fingerprint))
    elif program == DESCRIBING:
        fan_forms(Batch(1, [records.segment(1)], True, DESCRIBING.fingerprint))
    elif program == COMPLETING:
        load(Lines("", 2, [], True))
    else:
        Namer(Engine(True)).describe("1,2,-1,1,1,2")
