"""The entries of a selection in an order: as entries, as rows of values, or as Arrow's columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, TypeVar

from catalog.fields.computing import Values
from catalog.fields.record import Record, usual_fields
from catalog.questions.columns import Columns, Row, is_term
from catalog.questions.extent import KindOfRow
from catalog.questions.scope import Scope, field_name
from catalog.questions.selection import Selection
from catalog.storage.cells import Cells, StoredValues
from catalog.storage.query import Condition, Filter, Group, Predicate, sort_keys
from catalog.storage.reader import Reader
from catalog.storage.schema import table_fields
from catalog.storage.terms import order_of

if TYPE_CHECKING:
    import pyarrow

Item = TypeVar("Item")
MOST_SORTED_AT_ONCE = 200_000
_FEW_VALUES = 1_000


class Order:
    """The `first` entries of a selection, sorted by some keys. Ties keep the order of the collection."""

    def __init__(self, selection: Selection, sort: Sequence[str] = (), first: int | None = None) -> None:
        self._selection, self._subject, self._first = selection, selection.subject, first and min(first, 2**62)
        self._sort = [str(key) for key in sort]
        sort_keys(self._sort)
        self._reverses = [key.startswith("-") and (is_term(key[1:]) or _is_negated_whole(key)) for key in self._sort]
        self._keys = Columns(self._subject, [key[minus:] for key, minus in zip(self._sort, self._reverses)])

    def usual_columns(self, *, for_table: bool = False) -> Columns:
        """The columns of output for which none are named. A Parquet or Arrow table has only those that are known."""
        kinds = self._subject.extent.kinds_of_rows(self._subject.asked) or [KindOfRow()]
        further = tuple(name for name in kinds[0].further if all(name in kind.further for kind in kinds))
        left_out = (max if for_table else min)((kind.left_out for kind in kinds), key=len)
        names = usual_fields(further, left_out)
        return Columns(
            self._subject, [*(table_fields(names) if for_table else names), *self._subject.shown], are_usual=True
        )

    def _engine(self, columns: Columns) -> Reader | None:
        """The reader, if it can give all by itself. A plain column may print an unknown label."""
        judged = [term for column in columns.columns if not column.is_term for term in column.terms]
        reader = self._selection.engine([*judged, *self._keys.terms])
        is_stored = reader and all(field_name(term, ()) in self._subject.whole_fields for term in columns.terms)
        return reader if is_stored else None

    def entries(self, needed: Sequence[str] = ()) -> Iterator[Record]:
        """The entries. Those of the `needed` fields that are not stored are computed beforehand, on all cores.

        That does not hold for a field that an entry's usual output leaves out.
        """
        subject, reader = self._subject, self._subject.collection
        if isinstance(reader, Reader):
            needed = [name for name in needed if name not in reader.stored_fields]

        def prepared(scope: Scope) -> Values:
            scope.entry.known(name for name in needed if name not in scope.entry.left_out)
            return scope.entry

        found: Iterable[Values]
        if engine := self._engine(Columns(subject, needed)):
            found = engine.values_of(self._cells(engine, engine.stored_fields, self._first))
        else:
            found = self._mapped(prepared, needed, needs_all=True)
        collection, own = subject.collection, {name: subject.own[name] for name in subject.shown}

        def entry(values: Values) -> Record:
            if isinstance(values, StoredValues) and values.is_in_question:
                values.leave_question()
            values.own = own
            values.lookup = collection.lookup if isinstance(collection, Reader) else collection.lookup_of(values)
            return subject.kind(values)

        return map(entry, found)

    def rows(self, columns: Columns, *, must_be_known: bool = False) -> Iterator[Row]:
        """The rows of `Columns.row`."""
        if not (reader := self._engine(columns)):
            return self._mapped(partial(columns.row, must_be_known=must_be_known), columns.terms)
        terms = columns.terms if columns.are_terms else [*columns.terms, "label"]
        rows = (dict(zip(terms, row)) for row in reader.decoded(terms, self._cells(reader, terms, self._first)))
        return rows if columns.are_terms else map(columns.stored_row, rows)

    def batches(self, columns: Columns) -> Iterator["pyarrow.RecordBatch"]:
        """The rows as batches of Arrow's columns, which have no place for an unknown value."""
        from catalog.storage.arrow import computed_batches

        if columns.are_terms and self._keys.are_terms and (reader := self._engine(columns)):
            return reader.batches(columns.terms, self._selection.stored, self._sort, self._first)
        return computed_batches(columns.fields, self.rows(columns, must_be_known=True))

    def _mapped(
        self, function: Callable[[Scope], Item], terms: Sequence[str], needs_all: bool = False
    ) -> Iterator[Item]:
        """A function's value on each entry. If a key is computed, a first scan finds the order."""
        selection, first, reader = self._selection, self._first, self._subject.collection
        rows, most = None, None if selection.computed else first
        if isinstance(reader, Reader) and selection.chosen is None and self._subject.stores(self._keys.terms):
            rows = partial(self._cells, reader, first=most)
        elif self._sort and first != 0:
            found: list[Any] = []
            for item in selection.keyed(self._keys.keys, self._keys.terms):
                found.append(item)
                if first and len(found) > 2 * first + _FEW_VALUES:
                    found = self._sorted(found, self._keys)[:first]
            selection = replace(selection, chosen=dict(item[1:] for item in self._sorted(found, self._keys)[:first]))
        return islice(selection.mapped(function, terms, needs_all=needs_all, rows=rows, most=most), first)

    def _sorted(self, items: list[Any], keys: Columns) -> list[Any]:
        """Sort some items, each of which begins with its values of the first keys."""
        for k, column in reversed(list(enumerate(keys.columns))):
            order = partial(order_of, column.field.kind)
            items.sort(key=lambda item: order(item[0][k]), reverse=self._reverses[k])
        return items

    def _cells(self, reader: Reader, names: list[str], first: int | None) -> Iterator[Cells]:
        """Some cells of the entries that pass the stored filters, if all keys are in stored terms.

        Python ranks the keys up to the last formula, and the engine sorts by the others. The entries are fetched in
        slabs of ranks, so few are in memory at once.
        """
        filters = self._selection.stored
        if self._keys.are_terms:
            return reader.stored(names, filters, self._sort, first)
        n_ranked = max(k for k, column in enumerate(self._keys.columns, 1) if not column.is_term)
        keys = Columns(self._subject, [column.text for column in self._keys.columns[:n_ranked]])
        terms, ranks = keys.terms, dict[tuple[Any, ...], int]()
        slabs = self._slabs(reader, keys, first, ranks)

        def rows(slab: list[tuple[Any, ...]]) -> Iterable[Cells]:
            chosen = filters if len(slab) == len(ranks) else [*filters, *_narrowing(terms, slab)]
            if ranks[slab[0]] == ranks[slab[-1]]:
                return reader.stored(names, chosen, self._sort[n_ranked:], first)
            found = reader.decoded(terms, reader.stored([*terms, *names], chosen, self._sort[n_ranked:]))
            return (row[len(terms) :] for row in sorted(found, key=lambda row: ranks[row[: len(terms)]]))

        return islice(chain.from_iterable(map(rows, slabs)), first)

    def _slabs(
        self, reader: Reader, keys: Columns, first: int | None, ranks: dict[Any, int]
    ) -> list[list[tuple[Any, ...]]]:
        """Rank each tuple of the terms' values, and cut the tuples into runs. A large tie is a run of its own."""
        ties: dict[tuple[Any, ...], list[Group]] = {}
        for values, group in keys.term_groups(reader, self._selection.stored):
            ties.setdefault(values, []).append(group)
        slabs, room, n_before = list[list[tuple[Any, ...]]](), 0, 0
        for rank, (_, tie) in enumerate(self._sorted(list(ties.items()), keys)):
            ranks.update((group.values, rank) for group in tie)
            size = sum(group.size for group in tie)
            if first is not None and n_before >= first:
                continue
            if not slabs or size > room:
                slabs, room = [*slabs, []], MOST_SORTED_AT_ONCE
            slabs[-1] += [group.values for group in tie]
            room, n_before = room - size, n_before + size
        return slabs


def _is_negated_whole(key: str) -> bool:
    from catalog.questions.expressions.formula import is_negated_whole

    return is_negated_whole(key)


def _narrowing(terms: Sequence[str], slab: list[tuple[Any, ...]]) -> Iterator[Filter]:
    """Filters for the entries of a slab. The conditions are implied, and spare most of the tests in Python."""
    wanted = set(slab)
    for term, values in zip(terms, map(set, zip(*slab))):
        if len(values) <= _FEW_VALUES and set(map(type, values)) == {int}:
            yield Condition(term, "in", sorted(values))
    yield Predicate(tuple(terms), lambda known: tuple(known[term] for term in terms) in wanted)
