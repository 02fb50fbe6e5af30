"""How the entries of a collection travel to a worker: as cells, or as the members of a user's own collection."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any, NamedTuple

from catalog.fields.computing import Values
from catalog.fields.declaration import GIVEN, function_of, inputs_of
from catalog.fields.record import FAN_FIELDS
from catalog.runtime.portions import Portions
from catalog.storage.cells import CellBatch, Cells
from catalog.storage.lookup import LabelLookup
from catalog.storage.query import Condition
from catalog.storage.reader import Reader

Outcomes = Mapping[str, Any]
"""What is already known of an entry, as `Values.outcomes` gives it."""
Chosen = Mapping[Any, Outcomes]
"""Some entries in order, each by its label or, in a user's own collection, by its number."""
_LABELS_IN_A_QUERY = 20_000
_LARGEST_BLOCK = 8_192


@dataclass
class Report:
    """What turned up in some members, besides the answer."""

    left_out: dict[int, str] = field(default_factory=dict)
    """For each member that is not smooth, why."""
    unknown: dict[str, str] = field(default_factory=dict)
    """For each field that was past a limit somewhere, why."""
    learned: dict[int, Outcomes] = field(default_factory=dict)
    """For each member that is an entry with no label, values that are worth keeping."""


class Members(NamedTuple):
    """At most `total` items, and the function that makes entries of a portion of them."""

    items: Iterable[Any]
    total: int
    unpack: Callable[[list[Any], Report], Iterator[Values]]


def for_workers(lookup: LabelLookup, portions: Portions) -> LabelLookup:
    """A lookup that reaches its catalog from a cluster too."""
    return replace(lookup, run=portions.executor.called_here(lookup.run)) if portions.scheduler else lookup


def cells_needed(reader: Reader, names: Iterable[str]) -> list[str]:
    """The stored fields from which some fields are computed. Any other that a function asks for is computed too."""
    seen, pending = {"label"}, ["fan", *names]
    for name in (name for name in pending if name not in seen):
        seen.add(name)
        if name in ("polytope", "in_any_coordinates", "lattice_points", *GIVEN):
            pending += ["vertices", "facets", "dimension", "n_lattice_points"]
        elif name not in reader.stored_fields:
            pending += inputs_of(function_of(name))
    return [name for name in reader.stored_fields if name in seen]


def chosen_rows(reader: Reader, names: Sequence[str], chosen: Chosen) -> Iterator[tuple[Cells, Outcomes]]:
    """The cells of some entries, in their order. The first is the label."""
    remaining = iter(chosen)
    while labels := list(islice(remaining, _LABELS_IN_A_QUERY)):
        found = {cells[0]: cells for cells in reader.stored(names, [Condition("label", "in", labels)])}
        yield from ((found[label], chosen[label]) for label in labels)


def stored_members(
    reader: Reader,
    names: list[str],
    rows: Iterable[tuple[Cells, Outcomes]],
    total: int,
    of_fans: Sequence[str],
    portions: Portions,
) -> Members:
    """Some rows with the cells `names`. The fields `of_fans` are computed beforehand, once for each fan."""
    place, lookup = reader.place, for_workers(reader.lookup, portions)

    def unpack(part: list[tuple[Cells, Outcomes]], _: Report) -> Iterator[Values]:
        lookup.expect(batch := CellBatch(place, names, [cells for cells, _ in part]))
        for values, (_cells, outcomes) in zip(batch.values(lookup), part):
            values.is_in_question = True
            values.learn(outcomes)
            yield values

    def on_fans(part: list[tuple[Cells, Outcomes]]) -> list[Outcomes]:
        return [(values.known(of_fans), values.outcomes(of_fans))[1] for values in unpack(part, Report())]

    def with_fans(remaining: Iterator[tuple[Cells, Outcomes]]) -> Iterator[tuple[Cells, Outcomes]]:
        """The rows go in growing blocks, so that a question that ends early computes little in vain."""
        known, column, size = dict[str, Outcomes](), names.index("fan"), 1
        while block := list(islice(remaining, size)):
            new = {row[0][column]: row for row in reversed(block) if row[0][column] not in known}
            found = (each for part in portions.results(on_fans, new.values(), len(new)) for each in part)
            known.update(zip(new, list(found)))
            yield from ((cells, {**known[cells[column]], **outcomes}) for cells, outcomes in block)
            size = min(2 * size, _LARGEST_BLOCK)

    return Members(with_fans(iter(rows)) if of_fans else rows, total, unpack)


def fan_fields_among(reader: Reader, names: Iterable[str]) -> list[str]:
    """Those of some fields that are computed, and the same for all entries on a fan. A Fano entry is alone there."""
    return [name for name in names if name in FAN_FIELDS and name not in reader.stored_fields and not reader.is_fano]
