"""Columns: terms, formulas and own fields. Their values for an entry, and the groups of entries that share them."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from catalog.errors import InputError, PastLimitError, excerpt
from catalog.fields.declaration import Field
from catalog.labels import NAME, Label
from catalog.questions.scope import Scope, UnknownLabel
from catalog.questions.selecting import refuse_faults
from catalog.questions.selection import Selection
from catalog.questions.subject import Subject
from catalog.storage.query import Filter, Group
from catalog.storage.reader import Reader
from catalog.storage.terms import term_named

Row = dict[str, Any]
Known = Mapping[str, Any]


def is_term(text: str) -> bool:
    """Whether a text is one of our fields, or an item or a summary of one."""
    with suppress(InputError):
        return term_named(text).operation != "first"
    return False


class Column:
    """A term or a formula. `field` describes its values, and `terms` are those that it needs."""

    def __init__(self, text: str, subject: Subject) -> None:
        if not isinstance(text, str):
            raise InputError(f"{excerpt(text)} is no field and no formula; write one as text, like 'volume/width'")
        self.text, self.is_term = text, is_term(text)
        self.terms: tuple[str, ...] = (text,)
        if self.is_term:
            field = term_named(text).field._replace(exact=None, spelled=None)  # A column travels to workers.
            self.field = field if text == field.name else field._replace(title=text)
            return
        from catalog.questions.expressions.formula import Formula

        self._formula = Formula.parse(text, subject.own, subject.extent.own_label)
        refuse_faults(subject.extent.label_faults(self._formula.named_labels, lambda _: False), is_strict=False)
        self.field, self.terms = Field(self._formula.kind, text, "", optional=True, name=text), self._formula.part.terms

    def printed(self, known: Known) -> Any:
        """Its value for output, where an unknown label is None."""
        if self.is_term:
            return known.as_printed(self.text) if isinstance(known, Scope) else known[self.text]
        return self._formula.value(known, lambda label: None)

    def key(self, known: Known) -> Any:
        """Its value for a group or a sort, which an unknown label cannot be."""
        if not self.is_term:
            return self._formula.value(known, UnknownLabel.refuse)
        if self.text == "label":
            return self.printed(known)
        value = known[self.text]
        for each in value if self.field.kind == "labels" else [value]:
            if isinstance(each, UnknownLabel):
                each.refuse()
        return value


class _Place(NamedTuple):
    """A member's place in the input, which prints as its name."""

    number: int
    name: str

    def __str__(self) -> str:
        return self.name


class Columns:
    """Some columns of a subject. If they `are_usual`, a row lacks those that its entry leaves out."""

    def __init__(self, subject: Subject, texts: Sequence[str], *, are_usual: bool = False) -> None:
        self.columns, self._are_usual = [Column(text, subject) for text in texts], are_usual
        self.fields = {column.text: column.field for column in self.columns}
        self.kinds = [(column.text, column.field.kind) for column in self.columns]
        self.terms = list(dict.fromkeys(term for column in self.columns for term in column.terms))
        self.are_terms = all(column.is_term for column in self.columns)

    def keys(self, known: Known) -> tuple[Any, ...]:
        """The value of each column for a group or a sort."""
        return tuple([column.key(known) for column in self.columns])

    def stored_row(self, known: Row) -> Row:
        """The value of each column, from the stored terms and the label of an entry."""
        try:
            return {column.text: column.printed(known) for column in self.columns}
        except InputError as error:
            raise InputError(f"at {known['label']}, {error}") from None

    def row(self, scope: Scope, *, must_be_known: bool = False) -> Row:
        """The value of each column but the unknown ones. If the label is None, the entry's name is added as NAME."""
        row, left_out = {}, scope.entry.left_out if self._are_usual else ()
        for column in self.columns:
            try:
                if column.text not in left_out:
                    row[column.text] = column.printed(scope)
            except PastLimitError:
                if must_be_known:
                    raise
        return row | {NAME: scope.entry.name} if row.get("label", "") is None else row

    def term_groups(self, reader: Reader, filters: Sequence[Filter]) -> Iterator[tuple[tuple[Any, ...], Group]]:
        """The engine's groups by the terms, each after its values of the columns."""
        failures = list[tuple[Any, str]]()
        for group in reader.groups(self.terms, filters):
            try:
                yield self.keys(dict(zip(self.terms, group.values))), group
            except InputError as error:
                failures = [min([*failures, (group.first, f"at {group.first}, {error}")])]
        if failures:
            raise InputError(failures[0][1])

    def groups(self, selection: Selection) -> list[Group]:
        """The entries of a selection, grouped by the values of the columns, in no particular order."""
        if reader := selection.engine(self.terms):
            if [column.text for column in self.columns] == self.terms:
                return list(reader.groups(self.terms, selection.stored))
            found = (Group(values, *group[1:]) for values, group in self.term_groups(reader, selection.stored))
        else:
            found = (
                Group(x, *rest) for part in selection.scan(dict, self._count, self.terms) for x, rest in part.items()
            )
        return merged(found)

    def _count(self, groups: dict[tuple[Any, ...], list[Any]], scope: Scope) -> None:
        if group := groups.get(values := self.keys(scope)):
            group[0] += 1
        else:
            entry = scope.entry
            groups[values] = [1, _Place(entry.number, entry.name) if entry.number else Label.parse(entry["label"])]


def merged(groups: Iterator[Group]) -> list[Group]:
    """One group for all those that have the same values."""
    found: dict[tuple[Any, ...], Group] = {}
    for group in groups:
        old = found.get(group.values)
        found[group.values] = Group(old.values, old.size + group.size, min(old.first, group.first)) if old else group
    return list(found.values())
