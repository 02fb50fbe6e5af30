"""Going on after an interruption: what a job keeps on disk, and in which order it is committed.

A job has two databases, the *workspace* of its search and the *draft* of its catalog. No transaction spans both, and
a run may be killed between any two commits. Whenever that happens, this holds:

1. The files belong to this job: their name has a digest of the request and of the program.
2. A unit of the search is committed with its findings, and a list of one size with its labels.
3. Each table of the draft is a beginning of the finished table. So its last row says what is left.
4. The workspace knows the fan of every polytope that was computed for the draft, because a batch's new fans are
   committed before its rows. It may know fans of the next batch too. That batch is computed again, meets them at the
   same polytopes, and so gives them the same names.
5. The workspace is removed only after the draft's last transaction has made it a catalog.
"""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from catalog.labels import Label
from catalog.runtime.sources import digest
from generator.store import space
from generator.store.draft import Draft, open_draft
from generator.store.locking import take_lock
from generator.store.workspace import Workspace, open_workspace


def job_name(steps: Mapping[int, tuple[int, str]], *circumstances: object) -> str:
    """A name for the files of a job with a limit and a method for each dimension, given all else that it depends on."""
    ranges = "-".join(f"dim{d}-{limit}" for d, (limit, _) in steps.items())
    return f"{ranges}-{hashlib.sha256(repr((steps, circumstances, digest())).encode()).hexdigest()[:12]}"


class JobFiles:
    """The unfinished work on a catalog: the two databases."""

    def __init__(self, folder: Path, name: str) -> None:
        self.workspace, self.draft = folder / f"{name}.search.sqlite", folder / f"{name}.draft.sqlite"

    def is_finished(self) -> bool:
        """Whether the draft is a catalog."""
        if not self.draft.exists():
            return False
        with open_draft(self.draft, None) as draft:
            return draft.is_finished

    def result(self) -> Path:
        """The finished catalog. All else is removed."""
        self.workspace.unlink(missing_ok=True)
        return self.draft


class PendingRecords(NamedTuple):
    """The records that a step has yet to describe, of `total`, after `done` others."""

    records: Iterable[tuple[Label, bytes]] = ()
    total: int = 0
    done: int = 0


class Ledger:
    """The rows of one dimension up to a limit: which are left, and adding them. Its steps go in the order below."""

    def __init__(self, dimension: int, limit: int, workspace: Workspace, draft: Draft) -> None:
        self.dimension, self._limit, self._workspace, self._draft = dimension, limit, workspace, draft

    def fans_to_recall(self, old_fans: Sequence[Label]) -> PendingRecords:
        """The first polytopes of the fans that were taken over, as far as the workspace lacks their normal forms."""
        done = self._workspace.count_fans(self.dimension)
        return PendingRecords(
            ((label, self._workspace.record(label)) for label in old_fans[done:]), len(old_fans), done
        )

    def recall_fans(self, labels: Sequence[Label], columns: Mapping[str, Sequence[Any]]) -> None:
        """Store the normal forms of some of the fans that `fans_to_recall` gave."""
        self._workspace.add_fans(zip(columns["fan_form"], labels))

    def polytopes_left(self) -> PendingRecords:
        """The polytopes that come after the draft's last row."""
        after = self._draft.last_label("polytopes", self.dimension)
        if after.dimension > self.dimension:
            return PendingRecords()
        counts = self._workspace.counts(self.dimension, self._limit)
        done = after.position + sum(count for n, count in counts.items() if n < after.n_lattice_points)
        return PendingRecords(self._workspace.labelled(after, self._limit), sum(counts.values()), done)

    @cached_property
    def _fan_names(self) -> dict[str, str]:
        return {form: str(label) for form, label in self._workspace.fans(self.dimension)}

    def add_polytopes(self, labels: Sequence[Label], columns: Mapping[str, Sequence[Any]]) -> None:
        """Append the next rows. A fan that is new is named after its first polytope here."""
        names, known, new = list(map(str, labels)), self._fan_names, []
        for label, name, form in zip(labels, names, columns["fan_form"]):
            if form not in known:
                known[form] = name
                new.append((form, label))
        self._workspace.add_fans(new)
        fans, positions = [known[form] for form in columns["fan_form"]], [label.position for label in labels]
        self._draft.add("polytopes", {**columns, "label": names, "position": positions, "fan": fans})

    def fans_left(self) -> PendingRecords:
        """The first polytopes of the fans after the last row."""
        d, after = self.dimension, self._draft.last_label("fans", self.dimension)
        if after.dimension > d:
            return PendingRecords()
        firsts = self._workspace.labelled(after, self._limit, firsts=True)
        return PendingRecords(firsts, self._workspace.count_fans(d), self._workspace.count_fans(d, after))

    def add_fans(self, labels: Sequence[Label], columns: Mapping[str, Sequence[Any]]) -> None:
        """Append the next rows."""
        self._draft.add("fans", {**columns, "label": list(map(str, labels))})


@contextmanager
def resumable_workspace(path: Path, n_bytes: int) -> Iterator[Workspace]:
    """The workspace of a count, which will take about `n_bytes`. Its file is removed unless the work is cut short."""
    lock = take_lock(path.with_suffix(".lock"), path.parent, "--work")
    try:
        space.require(path.parent, n_bytes - space.size(path), "--work")
        with open_workspace(path) as workspace:
            yield workspace
        path.unlink()
    finally:
        lock.release()
        with suppress(OSError):
            Path(lock.lock_file).unlink()
