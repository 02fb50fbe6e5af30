"""The faults of a list as a whole: the file, the counts, and the numbering."""

from collections.abc import Iterator

from catalog.labels import Label
from catalog.storage.reader import Reader
from generator.verification.scope import Scope


def check_structure(reader: Reader, scope: Scope) -> Iterator[str]:
    """Check the recorded counts, and the numbering in the scope's range. Only a whole check reads the whole file."""
    if scope.is_whole:
        yield from (f"the file is damaged: {fault}" for fault in reader.file_faults())
        if len(reader.tally("fan")) != sum(reader.fan_counts().values()):
            yield "the table of fans does not hold exactly the fans that polytopes refer to"
    counts = reader.tally("dimension")
    for dimension in sorted({*counts, *reader.coverage}, key=str):
        stated = reader.coverage[dimension].n_polytopes if dimension in reader.coverage else 0
        if counts.get(dimension, 0) != stated:
            yield f"dimension {dimension} has {counts.get(dimension, 0)} rows, but the catalog records {stated}"
    for selection in scope.selections(reader):
        previous = (0, 0, 0)
        for place in reader.places(selection):
            if place[:2] != previous[:2] and not reader.covers(*place[:2]):
                yield f"{Label(*place)}: lies outside the range that the catalog records"
            due = previous[2] + 1 if place[:2] == previous[:2] else 1
            if place[2] != due:
                yield f"{Label(*place)}: the labels skip or repeat; {Label(*place[:2], due)} is due here"
            previous = place
