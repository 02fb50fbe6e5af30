"""The questions that can be asked of any collection of entries."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from copy import copy
from typing import TYPE_CHECKING, Any, Self, cast

from catalog.api.arguments import Formula, Formulas, as_texts, checked_integer, with_functions, working_on
from catalog.api.entry import Entry
from catalog.api.normal_fan import NormalFan
from catalog.api.variety import ToricVariety
from catalog.errors import InputError, excerpt
from catalog.fields.record import Record, values_of
from catalog.labels import Label, is_label
from catalog.questions.bounds import Bounds, bounds_of, cloud_of
from catalog.questions.columns import Columns
from catalog.questions.conditions import conditions_on, own_condition
from catalog.questions.conjecture import DEFAULT_FIRST, Verdict, check_claim, with_claim
from catalog.questions.ordering import Order
from catalog.questions.selecting import select
from catalog.questions.selection import Selection
from catalog.questions.statistics import Groups, Statistics
from catalog.questions.subject import Subject
from catalog.runtime.portions import Portions
from catalog.storage.query import Condition, Filter, as_predicate
from catalog.storage.reader import Reader, UnknownLabelError

if TYPE_CHECKING:
    import pyarrow


class Collection:
    """Some entries, and the questions about them. `open_catalog` and `collection` each make one.

    Wherever a question takes a field or an expression, it takes a function of an entry too. Every question takes `jobs`
    and `scheduler`, which say where functions and computed fields run: by default on all cores.
    """

    def __init__(self, subject: Subject) -> None:
        self._subject = subject

    def _select(self, subject: Subject, where: Formulas, fields: dict[str, Any], **options: bool) -> Selection:
        subject, (texts,) = as_texts(
            working_on(subject, fields.pop("jobs", None), fields.pop("scheduler", None)), where
        )
        varieties, given = bool(fields.pop("varieties", False)), list[Filter]()
        for name, value in fields.items():
            given += [own_condition(name, value)] if name in subject.own else conditions_on(name, value)
        return select(subject, given, texts, varieties=varieties, **options)

    def _order(self, subject: Subject, where: Formulas, sort: Formulas, fields: dict[str, Any], *part: Any) -> Order:
        """The entries of `filter`. `part` is its `first`, `sample` and `seed`."""
        (subject, (keys,)), (first, sample, seed) = as_texts(subject, sort), part
        size = sample if sample is None else checked_integer("sample", sample, 1)
        selection = self._select(subject, where, fields).sampled(size, checked_integer("seed", seed))
        return Order(selection, keys, first if first is None else checked_integer("first", first))

    def with_fields(self, /, *functions: Callable[[Entry], Any], **named: Callable[[Entry], Any]) -> Self:
        """The same collection, on which some functions of an entry are fields too, under their names or the keywords.

        >>> mine = open_catalog().with_fields(longest=lambda entry: max(entry.edge_lengths))
        >>> mine.count("longest > 8"), mine["S2.12.1"].longest
        (1, 9)
        """
        other = copy(self)
        other._subject = with_functions(self._subject, functions, named)
        return other

    def get(self, label: str) -> Entry:
        """The entry with a label. `UnknownLabelError` says whether it does not exist or lies past the limit.

        >>> open_catalog().get("S3.8.3").f_vector
        (8, 12, 6)
        """
        subject = working_on(self._subject, None, None)
        if isinstance(subject.collection, Reader):
            values = values_of(subject.collection.get(label))
            values.own = subject.own
            return Entry(values)
        if label[:1] == "#" and label[1:].isdecimal():
            is_member = 0 < (number := int(label[1:])) <= len(subject.collection)
            selection = Selection(subject, chosen={number: {}} if is_member else {})
        else:
            condition = Condition("label", "=", str(subject.extent.own_label("label", Label.parse(label))))
            selection = Selection(subject, computed=[as_predicate(condition)])
        for entry in Order(selection, first=1).entries():
            return cast("Entry", entry)
        raise UnknownLabelError(f"{label} is not among the smooth polytopes {subject.collection.origin}")

    def filter(
        self,
        where: Formulas = None,
        sort: Formulas = (),
        *,
        first: int | None = None,
        sample: int | None = None,
        seed: int = 0,
        **fields: Any,
    ) -> Iterator[Entry]:
        """The entries that satisfy an expression and whose fields have the given values, in label order or sorted.

        A number field also takes `(low, high)`, both included, where None leaves an end open.
        A minus before a sort field or formula reverses it. `first` stops after so many entries, `sample` takes so many
        at random, and `varieties=True` keeps one for each fan.

        >>> list(open_catalog().filter(dimension=2, n_interior_points=(3, None), sort="-volume"))
        [<Entry S2.12.10>, <Entry S2.12.9>]
        """
        return cast("Iterator[Entry]", self._order(self._subject, where, sort, fields, first, sample, seed).entries())

    def records(
        self,
        columns: Formulas = None,
        where: Formulas = None,
        sort: Formulas = (),
        *,
        first: int | None = None,
        sample: int | None = None,
        seed: int = 0,
        **fields: Any,
    ) -> list[dict[str, Any]]:
        """The entries that `filter` would give, as dictionaries with the usual fields, or some fields and formulas.

        A value that is past a limit has no key.

        >>> open_catalog().records(dimension=3, width=2, columns=["label", "h_star"])
        [{'label': 'S3.10.1', 'h_star': (1, 6, 1, 0)}]
        """
        subject, (texts,) = as_texts(self._subject, columns)
        order = self._order(subject, where, sort, fields, first, sample, seed)
        asked = Columns(subject, texts) if texts else order.usual_columns()
        return [{text: row[text] for text in asked.fields if text in row} for row in order.rows(asked)]

    def table(
        self,
        columns: Formulas = None,
        where: Formulas = None,
        sort: Formulas = (),
        *,
        first: int | None = None,
        sample: int | None = None,
        seed: int = 0,
        **fields: Any,
    ) -> "pyarrow.Table":
        """The entries that `filter` would give, as an Arrow table. By default it has all but `lattice_points`.

        >>> open_catalog().table(["label", "volume"], where="volume > 12").to_pydict()
        {'label': ['S2.12.9', 'S2.12.10', 'S3.12.12'], 'volume': [13, 14, 13]}
        """
        import pyarrow

        from catalog.storage.arrow import schema_of

        subject, (texts,) = as_texts(self._subject, columns)
        order = self._order(subject, where, sort, fields, first, sample, seed)
        asked = Columns(subject, texts) if texts else order.usual_columns(for_table=True)
        batches = list(order.batches(asked))
        return pyarrow.Table.from_batches(batches, None if batches else schema_of(asked.fields))

    def count(self, where: Formulas = None, **fields: Any) -> int:
        """How many entries `filter` would give.

        >>> open_catalog().count(dimension=3, where="n_vertices == 8")
        6
        """
        return self._select(self._subject, where, fields).count()

    def stats(self, by: Formulas = (), extremes: Formulas = None, where: Formulas = None, **fields: Any) -> Groups:
        """Group the entries by some fields or formulas. Each group is a dictionary of those and its `count`.

        With `extremes` it also has that field's `min` and `max`, and their first entries `min_label` and `max_label`.
        For several, the keys are `min(volume)` and so on. The list's `statement` says what was counted.

        >>> open_catalog().stats("width", dimension=3)
        [{'width': 1, 'count': 32}, {'width': 2, 'count': 1}]
        """
        subject, (groups, ranges) = as_texts(self._subject, by, extremes or None)
        return Statistics(self._select(subject, where, fields, must_be_whole=True), groups, ranges).rows()

    def bounds(self, *formulas: Formula, where: Formulas = None, **fields: Any) -> Bounds:
        """All best linear inequalities between two or three formulas, on the entries that `filter` would give.

        >>> found = open_catalog().bounds("n_lattice_points", "volume", dimension=2)
        >>> found[0].inequality, found[0].since
        ('n_lattice_points <= volume + 2', 4)
        """
        subject, lists = as_texts(self._subject, *formulas)
        selection = self._select(subject, where, fields, is_strict=True, must_be_whole=True)
        return bounds_of(cloud_of(selection, [text for texts in lists for text in texts]))

    def conjecture(
        self,
        claim: str | Callable[[Entry], Any],
        where: Formulas = None,
        jobs: int | None = None,
        *,
        first: int = DEFAULT_FIRST,
        sample: int | None = None,
        seed: int = 0,
        scheduler: str | None = None,
        **fields: Any,
    ) -> Verdict:
        """Test a claim on the entries that `filter` would give, or on a random sample of them.

        The claim is an expression, or a function of an `Entry` that returns True, False, or None for undecided.
        A function runs in `jobs` processes, by default on all cores, or on a dask scheduler.

        >>> open_catalog().conjecture("is_idp").holds
        True
        >>> open_catalog().conjecture(lambda entry: 1 in entry.edge_lengths, dimension=3).counterexamples
        ['S3.10.1']
        """
        subject, (conditions,) = as_texts(self._subject, where)
        subject, text = with_claim(subject, claim)
        size = sample if sample is None else checked_integer("sample", sample, 1)
        fields |= {"jobs": jobs, "scheduler": scheduler}
        selection = self._select(subject, conditions, fields, is_strict=True, keeps_doubtful=True)
        return check_claim(selection, text, checked_integer("first", first), size, checked_integer("seed", seed))

    def fan(self, label: str) -> NormalFan:
        """The normal fan of the entry with a label.

        >>> open_catalog().fan("S2.7.2")
        <NormalFan S2.5.1>
        """
        return self.get(label).normal_fan()

    def __getitem__(self, label: str) -> Entry:
        return self.get(label)

    def __contains__(self, label: object) -> bool:
        if not (isinstance(label, str) and is_label(label)):
            return False
        if isinstance(reader := self._subject.collection, Reader):
            return reader.has(str(Label.parse(label)))
        with suppress(UnknownLabelError):
            return bool(self.get(label))
        return False

    def __iter__(self) -> Iterator[Entry]:
        return self.filter()

    def __len__(self) -> int:
        return self.count()


def collection(
    entries: Iterable[Entry | ToricVariety | Iterable[Iterable[Any]]],
    jobs: int | None = None,
    *,
    smooth_only: bool = False,
) -> Collection:
    """Your own collection: entries, lists of points, or varieties, each of which stands as its `polytope()`.

    Those that are not smooth or not projective are left out with a warning.
    `stats` and `bounds` would not show that, so they refuse such a member unless you ask for the `smooth_only`.
    Long work on it runs in `jobs` processes, by default on all cores.

    >>> squares = collection([(0, 0), (k, 0), (0, k), (k, k)] for k in (1, 10, 100))
    >>> squares.conjecture("volume < 1000").counterexamples
    ['#3']
    """
    from catalog.any_polytope.given_points import checked_points
    from catalog.questions.own_collection import Member, OwnCollection, Points, Rays

    if isinstance(entries, str) or not isinstance(entries, Iterable):
        raise InputError(f"a collection is made of a list of entries, and not of {excerpt(entries)}")

    def member(given: Any) -> Member:
        if isinstance(given, ToricVariety):
            return Rays(given.rays, given.maximal_cones, given._catalog())
        return values_of(given) if isinstance(given, Record) else Points(checked_points(given))

    members = list(map(member, entries))
    portions = Portions(jobs and checked_integer("jobs", jobs, 1))
    return Collection(Subject(OwnCollection(members, "of the collection", smooth_only=smooth_only), Entry, portions))
