"""What a query is made of: filters on terms, and a sort order. A reader turns these into its own SQL."""

import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from catalog.errors import InputError, PastLimitError
from catalog.fields.declaration import NUMBER_KINDS
from catalog.fields.values import from_json_value
from catalog.labels import Label
from catalog.limits import MAX_CONDITIONS, MAX_EXPRESSION_TERMS, MAX_SORT_KEYS
from catalog.runtime.waiting import Waiting
from catalog.storage.schema import compare_fractions, decode
from catalog.storage.terms import cell_of, json_value_of, term_named

SIZE_TERMS = ("dimension", "n_lattice_points")
ORDERINGS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


class Condition(NamedTuple):
    """A comparison of a term with a value, by =, !=, one of the `ORDERINGS`, or "in". An engine decides it."""

    term: str
    operator: str
    value: Any


class Predicate(NamedTuple):
    """A filter that Python decides, from the values of its terms by name. An unknown one raises `PastLimitError`."""

    terms: tuple[str, ...]
    accepts: Callable[[Mapping[str, Any]], bool]
    text: str = ""


Filter = Condition | Predicate


class Group(NamedTuple):
    """The entries that share the values of some terms. `first` sorts as they do, and prints as the first one's name."""

    values: tuple[Any, ...]
    size: int
    first: Any


def terms_of(given: Filter) -> tuple[str, ...]:
    """The terms that a filter looks at."""
    return (given.term,) if isinstance(given, Condition) else given.terms


def as_predicate(given: Filter) -> Predicate:
    """A filter as Python decides it. Numbers of any size are compared exactly."""
    if isinstance(given, Predicate):
        return given
    term, sign, value = given
    field = term_named(term).field

    def exact(each: Any) -> Any:
        plain = json_value_of(field, each)
        return None if plain is None else from_json_value(field.kind, plain)

    wanted = set(map(exact, value)) if sign == "in" else exact(value)
    return Predicate((term,), lambda known: holds(known[term], sign, wanted))


class _PartlyKnown(dict[str, Any]):
    def __missing__(self, term: str) -> Any:
        raise PastLimitError(term)


def may_pass(given: Predicate, known: Mapping[str, Any]) -> bool:
    """False if the values of some terms show that an entry fails a filter, whatever its other values are."""
    try:
        return given.accepts(_PartlyKnown(known))
    except InputError:
        return True


def between(term: str, low: Any, high: Any) -> list[Condition]:
    """The conditions for a range with both ends included, where None leaves an end open."""
    return [Condition(term, sign, end) for sign, end in ((">=", low), ("<=", high)) if end is not None]


class Query(NamedTuple):
    """Checked filters, as an engine needs them: conditions that compare with cells, and one test of some cells."""

    filters: Sequence[Filter]
    conditions: list[Condition]
    tested: tuple[str, ...]
    test: Callable[..., bool]
    waiting: Waiting

    @classmethod
    def of(cls, filters: Sequence[Filter]) -> "Query":
        """Check some filters. Predicates, and comparisons of fractions by size, are left to Python."""
        if len(filters) > MAX_CONDITIONS:
            raise InputError(f"a query may have up to {MAX_CONDITIONS:,} conditions")
        checked = [_checked(each) for each in filters if isinstance(each, Condition)]
        predicates = [each for each in filters if isinstance(each, Predicate)]
        by_size = list(filter(_orders_fractions, checked))
        tested: list[Filter] = [*predicates, *by_size]
        terms = tuple(dict.fromkeys(term for each in tested for term in terms_of(each)))
        if len(terms) > MAX_EXPRESSION_TERMS:
            raise InputError(f"the expressions of a query may have up to {MAX_EXPRESSION_TERMS} different terms")
        if predicates and not terms:
            terms = ("dimension",)
        fields = [term_named(term).field for term in terms]
        bounds = [(terms.index(term), ORDERINGS[sign], bound) for term, sign, bound in by_size]

        @lru_cache(maxsize=2**16)
        def test(*cells: Any) -> bool:
            for place, compare, bound in bounds:
                if cells[place] is None or bound is None or not compare(compare_fractions(cells[place], bound), 0):
                    return False
            values = dict(zip(terms, map(decode, fields, cells))) if predicates else {}
            return all(each.accepts(values) for each in predicates)

        return cls(filters, [each for each in checked if not _orders_fractions(each)], terms, test, Waiting())

    @property
    def terms(self) -> list[str]:
        """The terms that the filters look at."""
        return [*(each.term for each in self.conditions), *self.tested]

    @property
    def is_look_up(self) -> bool:
        """Whether it names its entries, or their fan or their size, and so is quick."""
        return any(term in ("label", "fan", "n_lattice_points") and sign == "=" for term, sign, _ in self.conditions)


def _checked(condition: Condition) -> Condition:
    term, sign, value = condition
    field = term_named(term).field
    if sign in ORDERINGS and field.kind not in NUMBER_KINDS:
        raise InputError(f"{field.name} can be compared with = and != only")
    cell = [cell_of(field, each) for each in value] if sign == "in" else cell_of(field, value)
    return Condition(term, sign, cell)


def _orders_fractions(condition: Condition) -> bool:
    return condition.operator in ORDERINGS and term_named(condition.term).field.kind == "fraction"


def holds(left: Any, sign: str, right: Any) -> bool:
    """Whether two values meet a condition. Null equals only null, and has no order."""
    if sign in ORDERINGS:
        return left is not None and right is not None and ORDERINGS[sign](left, right)
    return left in right if sign == "in" else (left == right) == (sign == "=")


def size_test(filters: Iterable[Filter]) -> Callable[[int, int | None], bool]:
    """A test of a dimension and of a number of lattice points, which None leaves open. If it fails, no entry passes."""
    filters = list(filters)
    tests = [as_predicate(each) for each in filters if not set(SIZE_TERMS).isdisjoint(terms_of(each))]
    naming = (each for each in filters if isinstance(each, Condition) and each.term in ("label", "fan"))
    named = [_label_test(each) for each in naming if each.operator in ("=", "in")]

    def test(d: int, n: int | None) -> bool:
        known = {"dimension": d} if n is None else {"dimension": d, "n_lattice_points": n}
        return all(each(d, n) for each in named) and all(may_pass(each, known) for each in tests)

    return test


def _label_test(condition: Condition) -> Callable[[int, int | None], bool]:
    """A label tells its polytope's size. A fan's label tells the least size of a polytope on it."""
    term, sign, value = condition
    sizes = {Label.parse(each)[:2] for each in (value if sign == "in" else [value]) if each}
    fewest = dict(sorted(sizes, reverse=True))
    if term == "label":
        return lambda d, n: d in fewest if n is None else (d, n) in sizes
    return lambda d, n: d in fewest and (n is None or n >= fewest[d])


def sort_keys(sort: Sequence[str], last: Sequence[str] = ("label",)) -> list[tuple[str, bool]]:
    """The terms of a sort order, each with whether a minus reverses it. Ties go by the `last` terms."""
    keys: dict[str, bool] = {}
    for key in [*map(str, sort), *last]:
        keys.setdefault(key.removeprefix("-"), key.startswith("-"))
    if len(keys) > MAX_SORT_KEYS + 1:
        raise InputError(f"a query may sort by up to {MAX_SORT_KEYS:,} terms")
    return list(keys.items())


def conjunction(clauses: Sequence[str]) -> str:
    """SQL for all of some clauses. They go in groups, since the engines refuse a chain of 1,000."""
    groups = (" AND ".join(clauses[start : start + 100]) for start in range(0, len(clauses), 100))
    return " AND ".join(f"({group})" for group in groups) or "true"
