"""Making a catalog from published lists, with no search."""

from collections.abc import Sequence
from pathlib import Path

from catalog.errors import InputError
from catalog.runtime.crew import Crew
from catalog.storage.manifest import LISTS
from catalog.storage.published import Published
from catalog.storage.schema import Coverage
from generator.pipeline.generate import bring_up
from generator.search.steps import Step


def restore(place: str, dimensions: Sequence[int], limit: int | None, folder: Path, crew: Crew) -> list[Coverage]:
    """Like `generate` with no site, but from the lists at an address or in a folder."""
    source = Published(place, LISTS)
    return bring_up(folder, _steps(source, dimensions, limit), source, None, crew)


def _steps(source: Published, dimensions: Sequence[int], limit: int | None) -> dict[int, Step]:
    """What the lists give of some dimensions, by default all, up to a limit or as far as they go."""
    held = source.manifest.coverage
    if absent := sorted(set(dimensions) - held.keys()):
        raise InputError(f"the lists hold nothing of dimension {absent[0]}")
    if limit and (short := [d for d in dimensions if held[d].limit < limit]):
        raise InputError(f"in dimension {short[0]} the lists go up to {held[short[0]].limit} lattice points only")
    return {d: Step(min(held[d].limit, limit or held[d].limit), held[d].method) for d in dimensions or held}
