"""From the records of a search to the labelled rows of a draft."""

import struct
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeVar

from catalog.errors import CatalogError
from catalog.labels import Label
from generator.invariants.batches import (
    DESCRIBING,
    FAN_VALUES,
    POLYTOPE_VALUES,
    Batch,
    fan_forms,
    fan_rows,
    polytope_rows,
)
from generator.parallel.crew import Crew
from generator.parallel.workers import batches
from generator.store.draft import Draft
from generator.store.workspace import Workspace

Result = TypeVar("Result")
_FAN_FORM, _FACET_FORMS = POLYTOPE_VALUES.index("fan_form"), POLYTOPE_VALUES.index("facet_forms")
_FACETS_REMEMBERED = 2**18


@dataclass(frozen=True)
class RowWriter:
    """Writes the rows of one dimension, up to a limit, that a draft lacks."""

    dimension: int
    limit: int
    workspace: Workspace
    draft: Draft
    crew: Crew
    compiled: bool

    def write(self, old_fans: list[Label]) -> None:
        """Write the polytopes, and then their fans. `old_fans` name those of the rows that the draft took over."""
        d = self.dimension
        if (after := self.draft.last_label("polytopes", d)).dimension == d:
            self._write_polytopes(after, self._known_fans(old_fans))
        if (after := self.draft.last_label("fans", d)).dimension == d:
            total, done = self.workspace.count_fans(d), self.workspace.count_fans(d, after)
            work = self.workspace.labelled(after, self.limit, firsts=True)
            for labelled in self._described("Fans", fan_rows, work, total, done):
                self.draft.add("fans", (*FAN_VALUES, "label"), [(*row, str(label)) for label, row in labelled])

    def _known_fans(self, old_fans: list[Label]) -> dict[str, str]:
        """The label of each fan that has been met, by its normal form."""
        done = self.workspace.count_fans(self.dimension)
        work = ((label, self.workspace.record(label)) for label in old_fans[done:])
        for labelled in self._described("Recalling fans", fan_forms, work, len(old_fans), done):
            self.workspace.add_fans((form, label) for label, form in labelled)
        return {form: str(label) for form, label in self.workspace.fans(self.dimension)}

    def _write_polytopes(self, after: Label, fans: dict[str, str]) -> None:
        counts = self.workspace.counts(self.dimension, self.limit)
        done = after.position + sum(count for n, count in counts.items() if n < after.n_lattice_points)
        facet_label = lru_cache(maxsize=_FACETS_REMEMBERED)(self._facet_label)
        names = (*POLYTOPE_VALUES, "label", "position", "fan", "facet_labels")
        work = self.workspace.labelled(after, self.limit)
        for labelled in self._described("Invariants", polytope_rows, work, sum(counts.values()), done):
            new_fans = []
            for label, row in labelled:
                name, form = str(label), row[_FAN_FORM]
                if form not in fans:
                    fans[form] = name
                    new_fans.append((form, label))
                facets = ",".join(map(facet_label, row[_FACET_FORMS].split()))
                row += (name, label.position, fans[form], f"[{facets}]")
            self.workspace.add_fans(new_fans)  # First: a run that is cut here meets the same fans again.
            self.draft.add("polytopes", names, [row for _, row in labelled])

    def _facet_label(self, form: str) -> str:
        entries = list(map(int, form.split(",")))
        label = self.workspace.label_of(self.dimension - 1, struct.pack(f">{len(entries)}h", *entries))
        if label is None:
            raise CatalogError(f"a facet is missing from the list one dimension down ({form}); please report this")
        return f'"{label}"'

    def _described(
        self,
        title: str,
        function: Callable[[Batch], list[Result]],
        work: Iterable[tuple[Label, bytes]],
        total: int,
        done: int,
    ) -> Iterator[list[tuple[Label, Any]]]:
        """Each label with what a function makes of its record, in order and in batches."""
        if done >= total:
            return
        size, largest_unshared = (1000, 8000) if self.compiled else (50, 300)
        waiting: deque[list[Label]] = deque()

        def units() -> Iterator[Batch]:
            for batch in batches(work, size):
                waiting.append([label for label, _ in batch])
                known = self.workspace.certificates(batch[0][0], batch[-1][0]) if function is polytope_rows else None
                yield Batch(
                    self.dimension, [record for _, record in batch], self.compiled, DESCRIBING.fingerprint, known
                )

        is_small = total - done <= largest_unshared and not self.crew.workers.is_running
        with self.crew.reporter.task(f"{title} in dimension {self.dimension}", total, done) as task:
            for results in self.crew.map(function, units(), is_small=is_small):
                yield list(zip(waiting.popleft(), results, strict=True))
                task.advance(len(results))
