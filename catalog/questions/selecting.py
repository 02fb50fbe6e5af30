"""From what a user asks for to the filters of a reader, with all that must be said about them first."""

import random
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from catalog.errors import InputError, excerpt, warn
from catalog.labels import Label
from catalog.questions.conditions import parse_conditions
from catalog.questions.coverage import describe_catalog, reaches_past
from catalog.storage.query import Condition, Filter, Predicate, Query
from catalog.storage.reader import Reader

if TYPE_CHECKING:  # Expressions load only when one is used, which keeps small commands quick.
    from catalog.questions.expressions.expression import Expression


def select(reader: Reader, conditions: Sequence[Condition], where: Sequence[str]) -> list[Filter]:
    """Filters for some conditions and expressions together. It warns if they reach past the catalog."""
    parts = [*conditions, *(part for text in where for part in _parts(text))]
    plain = [part for part in parts if isinstance(part, Condition)]
    Query.of(plain)
    filters: list[Filter] = [*plain]
    if expressions := [part for part in parts if not isinstance(part, Condition)]:
        whole = expressions[0].joined(expressions[1:])
        refuse_errors(reader, whole, plain)
        filters.append(whole.predicate())
    if reaches_past(reader, filters):
        warn(f"the filters reach past the catalog, so the answer may lack polytopes: {describe_catalog(reader)}")
    return filters


def _parts(text: str) -> "Sequence[Condition | Expression]":
    """A single condition is read by its own rules, under which `volume=5-9` is a range."""
    if not isinstance(text, str):
        raise InputError(f"{excerpt(text)} is no expression; write one as text, like 'volume > 2*n_lattice_points'")
    try:
        return parse_conditions(text)
    except InputError:
        from catalog.questions.expressions.expression import split

        return list(split(text))


def refuse_errors(reader: Reader, expression: "Expression", filters: Sequence[Filter]) -> None:
    """An expression that has no value at some entry gets no answer. The error names the first such entry."""
    if expression.truth.can_fail:
        fails = Predicate(expression.terms, lambda values: expression.error(values) is not None)
        for row in reader.values([*expression.terms, "label"], [*filters, fails], first=1):
            raise InputError(f"at {row['label']}, {expression.error([row[term] for term in expression.terms])}")


def sampled_places(reader: Reader, filters: Sequence[Filter], size: int, seed: int) -> Iterator[Label]:
    """Some of the matching entries, in order. All samples are equally likely, and a seed gives the same everywhere."""
    total, places, passed = reader.count(filters), reader.places(filters), 0
    for rank in sorted(random.Random(seed).sample(range(total), min(size, total))):
        yield Label(*next(islice(places, rank - passed, None)))
        passed = rank + 1


def sampled(reader: Reader, filters: Sequence[Filter], size: int | None, seed: int) -> list[Filter]:
    """The filters for such a sample, or for all if it has no size."""
    if size is None:
        return list(filters)
    return [Condition("label", "in", list(map(str, sampled_places(reader, filters, size, seed))))]
