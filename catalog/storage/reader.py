"""Reading a catalog: all that the SQLite file and the published tables have in common.

Both give *cells*, which are values as the SQLite file holds them. So all above them exists once.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cached_property, partial
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any, Self

from catalog.errors import CatalogError, InputError, excerpt
from catalog.fields.record import FAN_COLUMNS, FORMAT_VERSION, Record, stored_in
from catalog.fields.values import json_text
from catalog.geometry.fan import Fan
from catalog.geometry.fan_normal_form import fan_normal_form, ray_digest
from catalog.geometry.linear import Matrix
from catalog.labels import FANO, Label
from catalog.limits import MAX_DIMENSION, MAX_FANO_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from catalog.storage.cells import CellBatch, Cells, StoredValues
from catalog.storage.lookup import LabelLookup
from catalog.storage.query import Condition, Filter, Group, Query, sort_keys
from catalog.storage.schema import Coverage, DamageError, StoredRow, columns_of, decode
from catalog.storage.terms import NAMES_ITS_FAN, term_named

if TYPE_CHECKING:
    import pyarrow

_ROWS_IN_A_BATCH = 2_000
_SAME_ON_A_FAN = ("dimension", "n_vertices", "n_edges", "n_facets", "f_vector", "fan")


class UnknownLabelError(InputError, LookupError):
    """A well-formed label that the catalog lacks; the message says whether it exists at all."""


class Reader(ABC):
    """A read-only view of a catalog. Rows are streamed, and any thread may use it."""

    place: str
    origin: Callable[[], "Reader"]
    """Opens the same catalog again, in any process."""
    version: int
    coverage: dict[int, Coverage]
    fano_counts: dict[int, int]
    """The size of the Fano collection in each dimension that it has."""
    label_order: Sequence[str] = ("p.dimension", "p.n_lattice_points", "p.position")
    """In the SQL of every reader, `p` is the table of polytopes."""
    _place_sql = "(p.dimension << 56) + (p.n_lattice_points << 40) + p.position"
    is_fano = False
    """Whether it reads the Fano collection."""
    _is_closed = False

    @abstractmethod
    def _select(self, terms: Sequence[str], query: Query, sort: Sequence[str], first: int | None) -> Iterator[Cells]:
        """The cells of the matching entries."""

    @abstractmethod
    def _aggregate(self, terms: Sequence[str], query: Query, measures: str) -> Iterator[Cells]:
        """For each distinct tuple of cells among the matching entries, those cells and some SQL aggregates."""

    @abstractmethod
    def _fans(self, names: Sequence[str], dimension: int, column: str, cell: Any) -> Iterator[Cells]:
        """Some columns of the fans in a dimension whose `column` holds `cell`."""

    @abstractmethod
    def _find(self, vertices: str, sizes: dict[str, int]) -> str | None:
        """The label of the entry with a cell of vertices, given the values of some fields that follow from it."""

    @abstractmethod
    def _guarded(self) -> AbstractContextManager[None]:
        """Turns what goes wrong while rows are read into our errors."""

    @abstractmethod
    def fan_counts(self) -> dict[int, int]:
        """How many rows the table of fans has in each dimension."""

    @abstractmethod
    def file_faults(self) -> list[str]:
        """Descriptions of any damage to the files themselves."""

    @abstractmethod
    def _open_fano(self) -> "Reader":
        """A new reader of this catalog's Fano collection."""

    @cached_property
    def fano(self) -> "Reader":
        """The reader of the Fano collection. It is closed with this one."""
        self._check_open()
        if not self.fano_counts:
            raise InputError(
                f"{self.place} has no Fano collection; generate-catalog --fano D adds it, up to dimension D"
            )
        return self._open_fano()

    def close(self) -> None:
        """Release the files."""
        self._is_closed = True
        if "fano" in vars(self):
            self.fano.close()

    def _check_open(self) -> None:
        if self._is_closed:
            raise CatalogError(f"cannot read {self.place}: it has been closed; open it again")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __reduce__(self) -> tuple[Any, ...]:
        return self.origin, ()

    @cached_property
    def stored_fields(self) -> list[str]:
        """The fields that this catalog's files hold. Only these may stand in its queries."""
        return stored_in(self.version, is_fano=self.is_fano)

    def partly_stored(self, filters: Sequence[Filter] = ()) -> tuple[str, ...]:
        """The fields whose cells may have no meaning in an entry that passes some filters."""
        return ()

    @property
    def missing_fields(self) -> tuple[str, ...]:
        """The fields that a new catalog stores, and this one's format version does not."""
        held = stored_in(self.version, is_fano=self.is_fano)
        return tuple(name for name in stored_in(FORMAT_VERSION, is_fano=self.is_fano) if name not in held)

    def storing(self, name: str) -> str | None:
        """The command that gives a catalog which stores a field, if one does."""
        return "generate-catalog, with this catalog's folder as its --output," if name in self.missing_fields else None

    def can_judge(self, term: str) -> bool:
        """Whether the engine can compare, group and sort by a stored term: no cell of it stands for an unknown."""
        return True

    def covers(self, dimension: int, n_lattice_points: int) -> bool:
        """Whether every smooth polytope of this size is here."""
        return dimension in self.coverage and n_lattice_points <= self.coverage[dimension].limit

    def check_whole(self) -> None:
        """Refuse a catalog that has lost or gained entries. Call this before saying that a list is complete."""
        if (found := self.count()) != (wanted := sum(held.n_polytopes for held in self.coverage.values())):
            raise DamageError(f"it has {found:,} entries, but its coverage says {wanted:,}").told(self.place)

    def stored(
        self, terms: Sequence[str], filters: Sequence[Filter] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator[Cells]:
        """Some cells of the matching entries, in label order unless sorted otherwise."""
        query = Query.of(filters)
        sort_keys(sort)  # Too many are refused now, and not when the first row is asked for.
        return awaited(query, self._select(terms, query, sort, first and min(first, 2**62)))

    def values(
        self, terms: Sequence[str], filters: Sequence[Filter] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator[dict[str, Any]]:
        """The decoded values of some terms for the matching entries, by name. This is much slower than `stored`."""
        terms = list(dict.fromkeys(terms))
        rows = self.decoded(terms, self.stored(terms, filters, sort, first))
        return (dict(zip(terms, row)) for row in rows)

    def batches(
        self, terms: Sequence[str], filters: Sequence[Filter] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator["pyarrow.RecordBatch"]:
        """The values of some terms for the matching entries, as batches of Arrow's columns."""
        from catalog.storage.arrow import batches_of, fields_of

        return self._guarding(batches_of(fields_of(terms), self.stored(terms, filters, sort, first)))

    def _guarding(self, items: Iterable[Any]) -> Iterator[Any]:
        with self._guarded():
            yield from items

    def decoded(self, terms: Sequence[str], rows: Iterable[Cells]) -> Iterator[Cells]:
        """The values of the terms, and the further cells as they are."""
        fields = [term_named(term).field for term in terms]
        return self._guarding((*map(decode, fields, row), *row[len(fields) :]) for row in rows)

    def labels(self, filters: Sequence[Filter] = (), first: int | None = None) -> Iterator[str]:
        """The labels of the matching entries."""
        return (row["label"] for row in self.values(["label"], filters, (), first))

    def entries(
        self, filters: Sequence[Filter] = (), sort: Sequence[str] = (), first: int | None = None
    ) -> Iterator[Record]:
        """The matching entries."""
        return map(Record, self.values_of(self.stored(self.stored_fields, filters, sort, first)))

    def values_of(self, rows: Iterable[Cells]) -> Iterator[StoredValues]:
        """The values of some entries, given the cells of all `stored_fields`."""
        remaining = iter(rows)
        while part := list(islice(remaining, _ROWS_IN_A_BATCH)):
            yield from self._values_in(CellBatch(self.place, self.stored_fields, part))

    def _values_in(self, batch: CellBatch) -> Iterator[StoredValues]:
        self.lookup.expect(batch)
        for values in batch.values(self.lookup):
            self._check_open()
            yield values

    @cached_property
    def lookup(self) -> LabelLookup:
        """The way back from this catalog's entries to it."""
        run, limits = partial(_on_new_reader, self._catalog_origin), {d: x.limit for d, x in self.coverage.items()}
        return LabelLookup(run, limits, frozenset(self.fano_counts), self.stored_fields)

    @property
    def _catalog_origin(self) -> Callable[[], "Reader"]:
        return self.origin

    def at_ranks(self, filters: Sequence[Filter], ranks: Sequence[int]) -> Filter:
        """A filter for some of the matching entries, given by their increasing places among them, counted from 0."""
        return Condition("label", "in", [str(Label(*place)) for place in self.places_at(filters, ranks)])

    def first_on_each_fan(self, filters: Sequence[Filter]) -> Condition:
        """A condition that, with some filters, keeps the first matching entry of each fan.

        If a fan's first polytope passes whenever a later one does, the engine can tell it by its label.
        """

        def is_of_fan(each: Filter) -> bool:
            if isinstance(each, Condition) and each.term == "n_lattice_points":
                return each.operator in ("<", "<=")
            fields = (term_named(term).field for term in ([each.term] if isinstance(each, Condition) else each.terms))
            return all(field.of_fan or field.name in _SAME_ON_A_FAN for field in fields)

        if all(map(is_of_fan, filters)):
            return Condition(NAMES_ITS_FAN, "=", True)
        return Condition("label", "in", [str(group.first) for group in self.groups(["fan"], filters)])

    def places(self, filters: Sequence[Filter] = ()) -> Iterator[tuple[int, int, int]]:
        """The three numbers of each matching entry's label, in order. They come from an index, so quickly."""
        with self._guarded():
            for place in self.stored(Label._fields, filters):
                if not type(place[0]) is type(place[1]) is type(place[2]) is int:
                    raise DamageError(f"{excerpt(next(x for x in place if type(x) is not int))} is not an integer")
                yield place

    def places_at(self, filters: Sequence[Filter], ranks: Sequence[int]) -> Iterator[tuple[int, int, int]]:
        """Those of the `places` that have some increasing ranks, counted from 0."""
        places = self.places(filters)
        return (next(islice(places, rank - last - 1, None)) for last, rank in pairwise([-1, *ranks]))

    def _aggregated(self, terms: Sequence[str], query: Query, measures: str) -> Iterator[Cells]:
        """The rows of `_aggregate`. Progress is shown until the caller has worked through them."""
        with nullcontext() if query.is_look_up else query.waiting:
            for done, row in enumerate(self._aggregate(terms, query, measures)):
                if done % 1000 == 0:
                    query.waiting.stage = partial("{:,} groups done".format, done)
                yield row

    def count(self, filters: Sequence[Filter] = ()) -> int:
        """How many entries match."""
        return sum(row[0] for row in self._aggregated((), Query.of(filters), "count(*)"))

    def tally(self, term: str, filters: Sequence[Filter] = ()) -> dict[Any, int]:
        """How many matching entries have each cell of a term, in the order of the cells."""
        rows = self._aggregated([term], Query.of(filters), "count(*)")
        return dict(sorted(rows, key=lambda row: (type(row[0]).__name__, row[0] or 0)))

    def groups(self, terms: Sequence[str], filters: Sequence[Filter] = ()) -> Iterator[Group]:
        """The matching entries, grouped by the values of some terms, in no particular order."""
        measures = f"count(*), min({self._place_sql})"
        rows = self.decoded(terms, self._aggregated(terms, Query.of(filters), measures))
        return (
            Group(row[:-2], row[-2], Label(row[-1] >> 56, row[-1] >> 40 & 0xFFFF or FANO, row[-1] & 2**40 - 1))
            for row in rows
            if row[-2]
        )

    def get(self, label: str) -> Record:
        """The entry with a label."""
        return self.get_all([label])[0]

    def get_all(self, labels: Sequence[str]) -> list[Record]:
        """The entries with some labels, in that order."""
        labels = [str(Label.parse(label)) for label in labels]
        found = {each["label"]: Record(each) for batch in self.cells_of(labels) for each in self._values_in(batch)}
        return [found[label] for label in labels]

    def cells_of(self, labels: Sequence[str], optional: Sequence[str] = ()) -> list[CellBatch]:
        """The cells of the entries with some labels, by collection. An absent one is an error, unless `optional`."""
        wanted, batches = dict["Reader", list[str]](), list[CellBatch]()
        for label in {*labels, *optional}:
            wanted.setdefault(self.holder_of(label), []).append(label)
        for holder, own in wanted.items():
            condition = Condition("label", "=", own[0]) if len(own) == 1 else Condition("label", "in", own)
            batches.append(
                CellBatch(self.place, holder.stored_fields, [*holder.stored(holder.stored_fields, [condition])])
            )
        found = {cells[0] for batch in batches for cells in batch.rows}
        for label in (label for label in labels if label not in found):
            raise UnknownLabelError(self.why_absent(Label.parse(label)))
        return batches

    def labels_on(self, fan: str) -> list[str]:
        """The labels of the entries that have a fan, in order."""
        return list(self.holder_of(fan).labels([Condition("fan", "=", fan)]))

    def count_on(self, fan: str) -> int:
        """How many entries have a fan."""
        return self.holder_of(fan).count([Condition("fan", "=", fan)])

    def has(self, label: str) -> bool:
        """Whether `get_all` finds a label."""
        return self.holder_of(label).count([Condition("label", "=", label)]) > 0

    def own_label(self, name: str, label: Label) -> Label:
        """The label by which the field `name` gives a polytope or a fan here. Failing that, the label as it is."""
        return self._twin(name, label) if label.is_fano else label

    def _twin(self, name: str, label: Label) -> Label:
        with suppress(UnknownLabelError):
            (other,) = self.lookup.values([str(label)])
            if name == "fan":
                return Label.parse(self.find_fan(other["polytope"].fan) or str(label))
            return Label.parse(self.find(other["vertices"], other["n_lattice_points"], other["volume"]) or str(label))
        return label

    def holder_of(self, label: str) -> "Reader":
        """The reader of the collection in which a label is to be looked for."""
        return self.fano if label.startswith("R") and self.fano_counts else self

    def lies_past(self, label: Label) -> bool:
        """Whether a polytope that is too large for this catalog may have a label."""
        d, n, position = label
        if label.is_fano:
            return d >= MIN_DIMENSION and position > 0 and d not in self.fano_counts
        return 1 < d < n and position > 0 and not self.covers(d, n)

    def why_absent(self, label: Label) -> str:
        """The reason that no entry here has a label."""
        d, n, position = label
        if label.is_fano and d >= MIN_DIMENSION and position > 0:
            return self._why_absent_from_fano(label)
        if label.is_segment:
            return f"{label} is the segment of length {n - 1}; the catalog starts at dimension {MIN_DIMENSION}"
        if d <= 1 or n <= d or position < 1:
            return f"{label} does not exist: no polytope can have that label"
        if self.covers(d, n):
            self.check_whole()
            count = self.count([Condition("dimension", "=", d), Condition("n_lattice_points", "=", n)])
            return f"{label} does not exist: the number of smooth {d}-polytopes with {n} lattice points is {count}"
        reach = f"up to {self.coverage[d].limit} lattice points" if d in self.coverage else "nothing"
        supported = d <= MAX_DIMENSION and n <= MAX_LIMIT
        advice = f"; run generate-catalog --dim {d} --limit {n}" if supported else ""
        return f"{label} lies past this catalog's limit: in dimension {d} it holds {reach}{advice}"

    def _why_absent_from_fano(self, label: Label) -> str:
        d, counts = label.dimension, self.fano_counts
        if d in counts:
            self.fano.check_whole()
            last = sum(count for dimension, count in counts.items() if dimension <= d)
            return f"{label} does not exist: the numbers of dimension {d} go from {last - counts[d] + 1} to {last}"
        reach = f"its Fano collection ends at dimension {max(counts)}" if counts else "it has no Fano collection"
        advice = f"; run generate-catalog --fano {d}" if d <= MAX_FANO_DIMENSION else ""
        return f"{label} lies past this catalog's limit: {reach}{advice}"

    def find(self, normal_form: Matrix, n_lattice_points: int, volume: int | None = None) -> str | None:
        """The label of the entry with a normal form. Its volume narrows the search."""
        sizes = {"dimension": len(normal_form[0]), "n_lattice_points": n_lattice_points, "n_vertices": len(normal_form)}
        if not self._may_hold(sizes["dimension"], n_lattice_points) or (volume or 0) >= 2**63:
            return None
        return self._find(json_text(normal_form), sizes | ({"volume": volume} if volume else {}))

    def _may_hold(self, dimension: int, n_lattice_points: int) -> bool:
        return self.covers(dimension, n_lattice_points)

    def find_all(self, wanted: Iterable[tuple[Matrix, int, int]]) -> list[str | None]:
        """For each of some arguments of `find`, the S label, or failing that the R label."""
        return [self.find(*each) or (self.fano.find(*each) if self.fano_counts else None) for each in wanted]

    def fano_label(self, fan: Fan) -> str | None:
        """The R label of a fan, if it is that of a variety in the Fano collection."""
        return self.fano.find_fan(fan) if fan.dimension in self.fano_counts else None

    def fan_row(self, label: str) -> StoredRow | None:
        """A row of the table of fans, as it is stored."""
        names = columns_of(self.version)["fans"]
        return next((dict(zip(names, row)) for row in self._fans(names, Label.parse(label)[0], "label", label)), None)

    def count_fano_fans(self, dimension: int) -> int:
        """How many Fano varieties of a dimension have a polytope in the first collection."""
        return sum(1 for _ in self._fans(["label"], dimension, "is_fano", True))

    def find_fan(self, fan: Fan) -> str | None:
        """The label of a fan, if a polytope here has it."""
        form, names = fan_normal_form(fan), ("label", "rays", "maximal_cones")
        narrowing = ("digest", ray_digest(form)) if self.version > 1 else ("n_rays", len(fan.rays))
        with self._guarded():
            for row in self._fans(names, fan.dimension, *narrowing):
                label, rays, cones = (decode(FAN_COLUMNS[name], cell) for name, cell in zip(names, row))
                other = Fan(rays, cones)
                if _parameters(other) == _parameters(fan) and fan_normal_form(other) == form:
                    return str(label)
        return None


def awaited(query: Query, items: Iterator[Any]) -> Iterator[Any]:
    """The results of a query. Progress is shown until the first has come."""
    with nullcontext() if query.is_look_up else query.waiting:
        head = list(islice(items, 1))
    yield from head
    yield from items


def _parameters(fan: Fan) -> list[int]:
    return sorted(a for wall in fan.walls for a in wall.parameters)


def _on_new_reader(origin: Callable[[], Reader], function: Callable[[Reader], Any]) -> Any:
    with origin() as reader:
        return function(reader)
