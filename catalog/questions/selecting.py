"""Turning a user's conditions and expressions into a selection, with the errors and warnings that they call for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from numbers import Rational
from operator import itemgetter
from typing import TYPE_CHECKING

from catalog.errors import InputError, excerpt, warn
from catalog.labels import Label, is_label
from catalog.questions.extent import Extent, Fault
from catalog.questions.selection import Selection
from catalog.questions.subject import Subject
from catalog.storage.query import Condition, Filter, Predicate, Query, as_predicate
from catalog.storage.reader import Reader
from catalog.storage.terms import term_named

if TYPE_CHECKING:  # Expressions load only when one is used, which keeps small commands quick.
    from catalog.questions.expressions.expression import Expression


def select(
    subject: Subject,
    given: Sequence[Filter],
    where: Sequence[str],
    *,
    is_strict: bool = False,
    varieties: bool = False,
    **options: bool,
) -> Selection:
    """The entries that pass some filters and expressions together. The `options` are those of `Selection`.

    Filters that ask for more than the collection holds are refused. So is a label that does not exist, if `is_strict`
    or if no entry could pass without it; else it gives a warning.
    """
    extent, expressions = subject.extent, list["Expression"]()
    Query.of([each for each in given if isinstance(each, Condition)])
    conditions = [_with_own_labels(each, extent) for each in given if isinstance(each, Condition)]
    faults = extent.label_faults(_labels_in(conditions), lambda label: True)
    for text in where:
        expression = parse(subject, text)
        faults += extent.label_faults(expression.named_labels, expression.may_hold_at)
        for part in expression.parts():
            (conditions if isinstance(part, Condition) else expressions).append(part)  # type: ignore[arg-type]
    Query.of(conditions)
    predicates = [each for each in given if isinstance(each, Predicate)]
    asked: list[Filter] = [*conditions, *predicates]
    if expressions:
        asked.append(expressions[0].joined(expressions[1:]).predicate())
    if term := impossible_term(conditions):
        warn(f"all filters must hold, and no value of {term} passes them all; for several, give a range such as 2..3")
    else:
        extent.check_reach(asked, varieties)
    if faults:
        refuse_faults(extent.label_faults(_required_labels(conditions), lambda label: True), is_strict=True)
    refuse_faults(faults, is_strict)
    subject = replace(subject, asked=asked)
    stored, computed = split(subject, conditions, expressions)
    selection = Selection(subject, stored, [*computed, *predicates], **options)  # type: ignore[arg-type]
    return selection.one_on_each_fan() if varieties else selection


def parse(subject: Subject, text: str) -> "Expression":
    """An expression in a subject's fields, with the labels that its collection would give."""
    from catalog.questions.expressions.expression import Expression

    if not isinstance(text, str):
        raise InputError(f"{excerpt(text)} is no expression; write one as text, like 'volume > 2*n_lattice_points'")
    return Expression.parse(text, subject.own, subject.extent.own_label)


def refuse_faults(faults: Sequence[Fault], is_strict: bool) -> None:
    """Refuse labels that are named in vain. If they merely do not exist, a warning may do."""
    for fault in (fault for fault in faults if is_strict or not fault.is_harmless):
        raise InputError(fault.message)
    if faults:
        warn(faults[0].message + (f"; {len(faults) - 1:,} more of the labels match nothing" if faults[1:] else ""))


def split(
    subject: Subject, conditions: Sequence[Condition], expressions: Sequence["Expression"]
) -> tuple[list[Filter], list[Predicate]]:
    """The filters for the engine, and those for a scan. Own fields come last, so they are called least."""
    stored: list[Filter] = [each for each in conditions if subject.stores([each.term])]
    computed = [as_predicate(each) for each in conditions if not subject.stores([each.term])]
    early = [each for each in expressions if subject.stores(each.terms)]
    if early and len(early) == len(expressions) and not computed:
        assert isinstance(subject.collection, Reader)
        refuse_errors(subject.collection, whole := early[0].joined(early[1:]), stored)
        return [*stored, whole.predicate()], []
    # A part that may divide by zero keeps its place, since one before it may guard it. The engine lets it pass.
    late = [each for each in expressions if each.truth.can_fail or not subject.stores(each.terms)]
    late.sort(key=lambda each: each.truth.can_fail or not subject.own.keys().isdisjoint(each.terms))
    return [*stored, *(each.lenient_predicate() for each in early)], [*computed, *(x.predicate() for x in late)]


def impossible_term(conditions: Sequence[Condition]) -> str | None:
    """A term whose bounds exclude each other, as with `--dim 2 --dim 3`."""
    bounds = [each for each in conditions if isinstance(each.value, Rational)]
    lowest = {term: value for term, sign, value in sorted(bounds, key=itemgetter(2)) if sign in ("=", ">=")}
    return next((term for term, sign, value in bounds if sign in ("=", "<=") and value < lowest.get(term, value)), None)


def _with_own_labels(condition: Condition, extent: Extent) -> Condition:
    labels = [str(extent.own_label(name, label)) for name, label in _labels_in([condition])]
    if not labels or None in (condition.value if not isinstance(condition.value, str) else ()):
        return condition
    return condition._replace(value=labels[0] if isinstance(condition.value, str) else labels)


def _labels_in(conditions: Sequence[Condition]) -> Iterator[tuple[str, Label]]:
    for term, _, value in conditions:
        if (field := term_named(term).field).kind in ("label", "labels") and value is not None:
            yield from ((field.name, Label.parse(x)) for x in ([value] if field.kind == "label" else value) if x)


def _required_labels(conditions: Sequence[Condition]) -> Iterator[tuple[str, Label]]:
    """The labels that an entry must have to pass."""
    equations = [each for each in conditions if each.operator == "="]
    yield from _labels_in(equations)
    for field, operation, item in (term_named(term) for term, _, value in equations if value):
        if operation == "in" and isinstance(item, str) and is_label(item):
            yield field.name, Label.parse(item)


def refuse_errors(reader: Reader, expression: "Expression", filters: Sequence[Filter]) -> None:
    """Refuse an expression in stored terms that has no value at some entry, and name the first such entry."""
    if expression.truth.can_fail:
        fails = Predicate(expression.terms, lambda known: expression.error(known) is not None)
        for row in reader.values([*expression.terms, "label"], [*filters, fails], first=1):
            raise InputError(f"at {row['label']}, {expression.error(row)}")
