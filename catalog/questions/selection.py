"""The entries of a collection that pass some filters, and the one way to go through them in Python.

An engine decides the filters on stored fields. Whatever else a question needs is computed in a *scan*: the entries that
are left go to workers in portions, which test the other filters and gather what is asked.
"""

import random
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, TypeVar

from catalog.errors import CatalogError, InputError, PastLimitError, WorkerDiedError
from catalog.fields.record import FIELDS, warn_of_unknown
from catalog.questions import members
from catalog.questions.coverage import joined
from catalog.questions.members import Chosen, Members, Outcomes, Report
from catalog.questions.scope import Scope, field_name
from catalog.questions.subject import CLAIM, Subject
from catalog.storage.cells import Cells
from catalog.storage.query import Filter, Predicate
from catalog.storage.reader import Reader

Gathered = TypeVar("Gathered")
Result = TypeVar("Result")
Rows = Callable[[list[str]], Iterable[Cells]]
"""Gives some cells of the entries that pass the engine's filters, in some order."""
_MANY_ENTRIES = 500


@dataclass(frozen=True)
class Selection:
    """Some entries of a subject. The filters that were `asked` are split into the `stored` and the `computed`."""

    subject: Subject
    stored: Sequence[Filter] = ()
    computed: Sequence[Predicate] = ()
    chosen: Chosen | None = None
    """If a scan has settled which entries there are, those. It has kept what it computed, so nothing is done twice."""
    is_of_varieties: bool = False
    keeps_doubtful: bool = False
    """Whether an entry stays if it is unknown whether it passes. Otherwise that is an error."""
    must_be_whole: bool = False
    """Whether a member that is not smooth is an error."""

    @property
    def asked(self) -> Sequence[Filter]:
        """All the filters."""
        return self.subject.asked

    def engine(self, terms: Iterable[str] = ()) -> Reader | None:
        """The reader, if it can answer by itself a question with some terms."""
        reader, is_plain = self.subject.collection, not self.computed and self.chosen is None
        return reader if isinstance(reader, Reader) and is_plain and self.subject.stores(terms) else None

    @property
    def terms(self) -> list[str]:
        """The terms of the computed filters."""
        return [term for each in self.computed for term in each.terms]

    def scan(
        self,
        start: Callable[[], Gathered],
        add: Callable[[Gathered, Scope], object],
        terms: Sequence[str],
        *,
        needs_all: bool = False,
        rows: Rows | None = None,
        most: int | None = None,
    ) -> Iterator[Gathered]:
        """For each portion, a new thing from `start`, to which `add` has added each entry that passes.

        `add` reads some `terms`, or `needs_all` cells. `rows` may give an order, and at `most` so many entries.
        """
        subject, own, filters, keeps_doubtful = self.subject, self.subject.own, self.computed, self.keeps_doubtful
        names = list(dict.fromkeys(field_name(term, own) for term in (*self.terms, *terms)))
        used, is_own_collection = [own[x] for x in names if x in own], not isinstance(subject.collection, Reader)

        def on_portion(items: list[Any]) -> tuple[Gathered, Report, CatalogError | None]:
            gathered, report = start(), Report()
            for each in used:
                each.load()
            for values in unpack(items, report):
                values.own, scope = own, Scope(values, is_own_collection)
                try:
                    if not filters or _passes(scope, filters, keeps_doubtful):
                        add(gathered, scope)
                except CatalogError as error:  # It counts only if the entries before it do not end the question.
                    is_placed = not isinstance(error, InputError)
                    return gathered, report, error if is_placed else type(error)(f"at {values.name}, {error}")
                if values.reasons:
                    report.unknown |= {_called(x): values.reasons[x] for x in names if x in values.reasons}
            return gathered, report, None

        with subject.portions.opened():
            items, total, unpack = self._members(names, needs_all or bool(used), rows, most)
            results = subject.portions.results(on_portion, items, total, "Computing", is_ours=not used)
            told: dict[str, str] = {}
            try:
                for gathered, report, error in results:
                    if not isinstance(subject.collection, Reader):
                        subject.collection.take(report, must_be_whole=self.must_be_whole)
                    warn_of_unknown({x: why for x, why in report.unknown.items() if told.get(x) != why})
                    told |= report.unknown
                    yield gathered
                    if error:
                        raise error
            except WorkerDiedError as error:
                raise CatalogError(f"the function did not return: {error}" if used else str(error)) from None

    def _members(self, names: list[str], needs_all: bool, rows: Rows | None, most: int | None) -> Members:
        reader, portions = self.subject.collection, self.subject.portions
        if not isinstance(reader, Reader):
            return reader.members(self.chosen, portions)
        ours = [name for name in names if name not in self.subject.own]
        cells = reader.stored_fields if needs_all else members.cells_needed(reader, ours)
        if self.chosen is not None:
            return members.stored_members(
                reader, cells, members.chosen_rows(reader, cells, self.chosen), len(self.chosen), (), portions
            )
        total = reader.count(self.stored) if most is None else min(most, reader.count(self.stored))
        _note_if_slow(reader, [name for name in ours if name in FIELDS and name not in reader.stored_fields], total)
        found = rows(cells) if rows else reader.stored(cells, self.stored)
        needed_by_all = [field_name(term, self.subject.own) for term in self.terms] or ours
        of_fans = members.fan_fields_among(reader, dict.fromkeys(needed_by_all))
        return members.stored_members(reader, cells, ((row, {}) for row in found), total, of_fans, portions)

    def mapped(self, function: Callable[[Scope], Result], terms: Sequence[str], **options: Any) -> Iterator[Result]:
        """A function's value on each entry. The other arguments are those of `scan`."""
        parts = self.scan(list[Result], lambda found, scope: found.append(function(scope)), terms, **options)
        return chain.from_iterable(parts)

    def keyed(self, key: Callable[[Scope], Result], terms: Sequence[str]) -> Iterator[tuple[Result, Any, Outcomes]]:
        """For each entry a key, and then its item of `chosen`."""
        own = self.subject.own
        names = {*own, *(field_name(term, own) for term in (*self.terms, *terms))}
        kept = [name for name in names if name in own or (name in FIELDS and FIELDS[name].kind != "matrix")]
        if isinstance(reader := self.subject.collection, Reader):
            kept = [name for name in kept if name not in reader.stored_fields]
        else:
            kept.append("in_any_coordinates")
        return self.mapped(lambda x: (key(x), x.entry.number or x.entry["label"], x.entry.outcomes(kept)), terms)

    def sizes(self) -> Counter[int]:
        """How many entries there are in each dimension."""
        if reader := self.engine():
            return Counter(reader.tally("dimension", self.stored))
        return sum(
            self.scan(Counter[int], lambda found, scope: found.update([scope["dimension"]]), ["dimension"]), Counter()
        )

    def count(self) -> int:
        """How many entries there are."""
        return reader.count(self.stored) if (reader := self.engine()) else self.sizes().total()

    def one_on_each_fan(self) -> "Selection":
        """The first entry with each fan."""
        if reader := self.engine():
            return replace(self, stored=[*self.stored, reader.first_on_each_fan(self.stored)], is_of_varieties=True)
        term = "fan" if isinstance(self.subject.collection, Reader) else "fan_form"
        firsts: dict[Any, tuple[Any, Outcomes]] = {}
        for fan, key, outcomes in self.keyed(lambda scope: scope[term], [term]):
            firsts.setdefault(fan, (key, outcomes))
        return replace(self, chosen=dict(firsts.values()), is_of_varieties=True)

    def settled(self) -> "Selection":
        """The same entries. If a filter is computed, that is done now, so that several passes may follow."""
        if self.engine() or self.chosen is not None:
            return self
        return replace(self, chosen={key: outcomes for _, key, outcomes in self.keyed(lambda _: None, ())})

    def sampled(self, size: int | None, seed: int) -> "Selection":
        """A random sample of the entries; with no size, all of them."""
        if size is None:
            return self
        if reader := self.engine():
            return replace(self, stored=[reader.at_ranks(self.stored, sampled_ranks(self.count(), size, seed))])
        items = list((self.settled().chosen or {}).items())
        return replace(self, chosen=dict(items[rank] for rank in sampled_ranks(len(items), size, seed)))


def _called(name: str) -> str:
    return "the claim" if name == CLAIM else name


def sampled_ranks(total: int, size: int, seed: int) -> list[int]:
    """A uniform random sample of the places in a list, in order. A seed gives the same sample on every machine."""
    return sorted(random.Random(seed).sample(range(total), min(size, total)))


def _passes(scope: Scope, filters: Sequence[Predicate], keeps_doubtful: bool) -> bool:
    """One filter that fails settles it, even after one whose answer is unknown."""
    unknown = None
    for each in filters:
        try:
            if not each.accepts(scope):
                return False
        except PastLimitError as error:
            unknown = unknown or error
        except InputError:
            if not unknown:  # Else the unknown one may be its guard.
                raise
    if unknown and not keeps_doubtful:
        raise unknown
    scope.is_doubtful = bool(unknown)
    return True


def _note_if_slow(reader: Reader, computed: Sequence[str], n_entries: int) -> None:
    if computed and n_entries >= _MANY_ENTRIES:
        names = joined(computed if len(computed) < 5 else [*computed[:3], f"{len(computed) - 3} more fields"])
        command = next(filter(None, map(reader.storing, computed)), None)
        advice = f" {command} gives a catalog that stores {'more' if computed[1:] else 'it'}." if command else ""
        verb = "are" if computed[1:] else "is"
        print(
            f"Note: {names} {verb} computed for up to {n_entries:,} entries, which may be slow.{advice}",
            file=sys.stderr,
        )
