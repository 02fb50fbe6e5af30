"""What a collection holds, as far as sentences and warnings must say it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import NamedTuple

from catalog.errors import InputError, warn
from catalog.labels import Label
from catalog.limits import MAX_FANO_DIMENSION
from catalog.questions import coverage, fano_coverage
from catalog.storage.cells import Layout
from catalog.storage.lookup import LabelLookup
from catalog.storage.query import SIZE_TERMS, Condition, Filter, size_test
from catalog.storage.reader import Reader

NamedLabels = Iterable[tuple[str, Label]]
"""Labels that a question looks for, each after the field in which it does so."""


class KindOfRow(NamedTuple):
    """The fields that an entry's usual output has beyond those of the first collection, and those that it lacks."""

    further: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()


class Words(NamedTuple):
    """A noun phrase, and the filters that it does not express. A clause after a list seems to bind its last item."""

    noun: str
    further: Sequence[Filter]
    is_list: bool = False


class Fault(NamedTuple):
    """Why a label is named in vain. That `is_harmless` if the label names nothing, so that no answer lacks anything."""

    message: str
    is_harmless: bool = False


class Extent(ABC):
    """Which polytopes a collection has."""

    @abstractmethod
    def words(self, filters: Sequence[Filter], dimensions: Collection[int], count: int) -> "Words":
        """Words for `count` polytopes of some dimensions that pass some filters."""

    @property
    def lacks_polytopes(self) -> bool:
        """Whether some members are varieties that have only the fields of a fan."""
        return False

    def kinds_of_rows(self, filters: Sequence[Filter]) -> list[KindOfRow]:
        """The kinds of the entries that may pass some filters."""
        return [KindOfRow()]

    def dimensions_asked(self, filters: Sequence[Filter]) -> Collection[int]:
        """The dimensions that a sentence names, if the filters are plain ranges of sizes; else none."""
        return ()

    def postscript(self) -> str:
        """Any sentence that must follow a statement about the collection, after a space."""
        return ""

    @abstractmethod
    def holdings(self) -> str:
        """A clause that says what the collection holds."""

    def check_whole(self) -> None:  # noqa: B027
        """Refuse a collection that has lost or gained entries. Call this before saying that a list is complete."""

    def check_reach(self, filters: Sequence[Filter], varieties: bool) -> None:  # noqa: B027
        """Refuse filters that ask for a finite list, of which the collection may hold only a part."""

    def is_bounded(self, filters: Sequence[Filter]) -> bool:
        """Whether an empty answer needs no reminder of what the collection holds."""
        return True

    def has_limit(self, filters: Sequence[Filter]) -> bool:
        """Whether the entries that pass are the start of a longer list, up to some number of lattice points."""
        return False

    @abstractmethod
    def own_label(self, name: str, label: Label) -> Label:
        """The label by which this collection's field `name` would give the polytope or fan with some label."""

    @abstractmethod
    def label_faults(self, named: NamedLabels, is_asked_for: Callable[[Label], bool]) -> list[Fault]:
        """A fault for each label that is looked for in a field, and cannot be there."""


class _Stored(Extent):
    def __init__(self, reader: Reader) -> None:
        self._reader = reader

    def check_whole(self) -> None:
        self._reader.check_whole()

    def own_label(self, name: str, label: Label) -> Label:
        return self._reader.lookup.fano_twin(label) if name == "fano_label" else self._reader.own_label(name, label)


class FewPoints(_Stored):
    """All smooth polytopes of some dimensions, each up to a number of lattice points."""

    def words(self, filters: Sequence[Filter], dimensions: Collection[int], count: int) -> Words:
        further = [each for each in filters if not coverage.is_bound(each, SIZE_TERMS)]
        ranges = {d: points for d, points in coverage.covered(self._reader, filters).items() if d in dimensions}
        return Words(coverage.describe_range(ranges, count), further, len(ranges) > 1)

    def dimensions_asked(self, filters: Sequence[Filter]) -> Collection[int]:
        is_plain = all(coverage.is_bound(each, SIZE_TERMS) for each in filters)
        return coverage.covered(self._reader, filters).keys() if is_plain else ()

    def holdings(self) -> str:
        return coverage.describe_catalog(self._reader)

    def check_reach(self, filters: Sequence[Filter], varieties: bool) -> None:
        coverage.check_reach(self._reader, filters)
        if shortfall := fano_coverage.shortfall(self._reader, filters):
            if not (varieties or fano_coverage.asks_for_reflexive(filters)):
                warn(shortfall)  # Such a variety has polytopes of all sizes, so no catalog could hold the whole answer.
                return
            limit = min((points[-1] for points in coverage.covered(self._reader, filters).values()), default=0)
            raise InputError(f"{shortfall}. For just the part that is here, add --points ..{limit}")

    def is_bounded(self, filters: Sequence[Filter]) -> bool:
        return coverage.is_bounded(self._reader, filters)

    def has_limit(self, filters: Sequence[Filter]) -> bool:
        """A list of reflexive polytopes that was not refused is whole, unless the filters cut it short."""
        return self.is_bounded(filters) or not fano_coverage.asks_for_reflexive(filters)

    def label_faults(
        self, named: NamedLabels, is_asked_for: Callable[[Label], bool], *, must_be_held: bool = False
    ) -> list[Fault]:
        """A label past the limit is a fault only if its own entry `is_asked_for`, or if every label `must_be_held`."""
        reader, faults = self._reader, []
        wanted = [(name, x) for name, x in dict.fromkeys(named) if name != "facet_labels" or not x.is_segment]
        entries = [Condition("label", "in", [str(label) for _, label in wanted])]
        holders = {reader.holder_of(str(label)) for _, label in wanted}
        fans: dict[str, str] = dict(row for each in holders for row in each.stored(["label", "fan"], entries))
        for name, label in wanted:
            if (fan := fans.get(str(label))) is None:
                is_past = reader.lies_past(label)
                if must_be_held or label.is_fano or not is_past or (name == "label" and is_asked_for(label)):
                    faults.append(Fault(reader.why_absent(label), is_harmless=not is_past))
            elif name == "fano_label":
                if not label.is_fano:
                    faults.append(Fault(f"{label} has no fano_label in this catalog; such a label starts with R"))
            elif label.is_fano and not must_be_held:
                faults.append(Fault(f"{label} matches nothing in this collection; it is in that of --collection fano"))
            elif name == "fan" and fan != str(label):
                reason = "a fan has the label of its first polytope"
                faults.append(Fault(f"{label} names no fan, since {reason}; that of {label} is {fan}"))
        return faults


class FanoExtent(_Stored):
    """All smooth reflexive polytopes up to some dimension."""

    def words(self, filters: Sequence[Filter], dimensions: Collection[int], count: int) -> Words:
        noun = f"smooth reflexive polytope{'' if count == 1 else 's'} of {coverage.dimension_words(list(dimensions))}"
        further = [each for each in filters if not coverage.is_bound(each, ["dimension"])]
        return Words(f"{noun} in the Fano collection", further, len(dimensions) > 1)

    def kinds_of_rows(self, filters: Sequence[Filter]) -> list[KindOfRow]:
        reader, admits = self._reader, size_test(filters)
        further = Layout.of(reader.place, reader.stored_fields).further
        return [
            KindOfRow(further, reader.partly_stored([Condition("dimension", "=", d)]))
            for d in reader.fano_counts
            if admits(d, None)
        ]

    def holdings(self) -> str:
        return f"the Fano collection holds only {coverage.dimension_words(list(self._reader.fano_counts))}"

    def check_reach(self, filters: Sequence[Filter], varieties: bool) -> None:
        if d := coverage.dimension_past(filters, self._reader.fano_counts):
            advice = f"; run generate-catalog --fano {d}" if 1 < d <= MAX_FANO_DIMENSION else ""
            raise InputError(f"the filters ask for dimension {d}, but {self.holdings()}{advice}")

    def is_bounded(self, filters: Sequence[Filter]) -> bool:
        return coverage.dimensions_admitted(filters) - {1} <= self._reader.fano_counts.keys()

    def label_faults(self, named: NamedLabels, is_asked_for: Callable[[Label], bool]) -> list[Fault]:
        """An S label that is left has no twin here. That is certain only if the first collection holds it."""
        named = list(named)
        strangers = [x for name, x in named if name != "facet_labels" and not x.is_fano]
        absent = [Fault(f"{label} matches nothing in the Fano collection", is_harmless=True) for label in strangers]
        return held_label_faults(self._reader.lookup, named) + absent


def held_label_faults(lookup: LabelLookup, named: NamedLabels) -> list[Fault]:
    """A fault for each label that is looked for, and that a catalog has in neither of its collections."""
    if not (named := list(named)):
        return []
    return list(lookup.run(lambda reader: FewPoints(reader).label_faults(named, bool, must_be_held=True)))


def stored_extent(reader: Reader) -> Extent:
    """The extent of one of a catalog's collections."""
    return FanoExtent(reader) if reader.is_fano else FewPoints(reader)
