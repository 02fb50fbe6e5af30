"""What a question is asked of: a collection, the user's own fields on it, and the place where the work is done."""

import keyword
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from catalog.errors import InputError, excerpt
from catalog.fields.declaration import STEPS
from catalog.fields.record import FIELDS, Record
from catalog.questions.coverage import joined
from catalog.questions.extent import Extent, stored_extent
from catalog.runtime.portions import Portions
from catalog.storage.query import Filter
from catalog.storage.reader import Reader
from catalog.storage.terms import term_named

if TYPE_CHECKING:
    from catalog.questions.own_collection import OwnCollection
    from catalog.questions.own_fields import Function, OwnField

CLAIM = "_claim"
"""The name of the field that a claim's function is."""
_HEADINGS = ("count", "min_label", "max_label")


@dataclass(frozen=True)
class Subject:
    """A collection of entries of the class `kind`. Output with no columns named has the own fields that are `shown`."""

    collection: "Reader | OwnCollection"
    kind: type[Record]
    portions: Portions = field(default_factory=Portions)
    own: Mapping[str, "OwnField"] = field(default_factory=dict)
    shown: tuple[str, ...] = ()
    asked: Sequence[Filter] = ()
    """Filters that all entries of the question pass."""

    @property
    def extent(self) -> Extent:
        """Which polytopes the collection has."""
        return stored_extent(self.collection) if isinstance(self.collection, Reader) else self.collection

    @cached_property
    def whole_fields(self) -> Collection[str]:
        """The fields for which each entry of the question has a cell that an engine can read."""
        reader = self.collection
        return set(reader.stored_fields) - set(reader.partly_stored(self.asked)) if isinstance(reader, Reader) else ()

    def stores(self, terms: Iterable[str]) -> bool:
        """Whether an engine can compare, group and sort by some terms."""
        reader = self.collection
        return isinstance(reader, Reader) and all(
            term not in self.own
            and term not in STEPS
            and term_named(term).field.name in self.whole_fields
            and reader.can_judge(term)
            for term in terms
        )

    def with_field(self, name: str, function: "Function", *, is_shown: bool = True) -> "Subject":
        """The same, with a further own field."""
        from catalog.questions.expressions.syntax import is_reserved
        from catalog.questions.own_fields import OwnField

        if name in self.own and self.own[name].function != function:
            raise InputError(f"two different functions are called {name}; give one of them another name")
        if not name.isidentifier() or keyword.iskeyword(name):
            raise InputError(f"{excerpt(name)} cannot be the name of a field, since it is no name in Python")
        if name in (*FIELDS, *_HEADINGS, CLAIM) or hasattr(self.kind, name) or is_reserved(name):
            raise InputError(f"the name {name} is ours already; give your field another, such as my_{name}")
        shown = tuple(dict.fromkeys([*self.shown, name])) if is_shown else self.shown
        return replace(self, own={**self.own, name: OwnField(name, function, self.kind)}, shown=shown)

    def with_function(self, function: "Function", *, is_shown: bool = False) -> tuple["Subject", str]:
        """The same with a function as a field, and that field's name. Lambdas are function, function_2 and so on."""
        from catalog.questions.own_fields import name_of_function

        known = (name for name, each in self.own.items() if each.function == function and not each.is_claim)
        numbered = ("function" if k == 1 else f"function_{k}" for k in range(1, len(self.own) + 2))
        name = next(known, "") or name_of_function(function) or next(x for x in numbered if x not in self.own)
        return self.with_field(name, function, is_shown=is_shown), name

    def with_claim(self, function: "Function") -> "Subject":
        """The same, with a claim's function as the field CLAIM."""
        from catalog.questions.own_fields import OwnField

        return replace(self, own={**self.own, CLAIM: OwnField(CLAIM, function, self.kind, is_claim=True)})

    def credit(self, terms: Iterable[str]) -> str:
        """Sentences, each after a space, that say where the own fields among some terms are defined."""
        by_file: dict[str | None, list[str]] = {}
        for own in (self.own[term] for term in dict.fromkeys(terms) if term in self.own):
            if name := own.function_name if own.is_claim else own.name:
                by_file.setdefault(own.file_name, []).append(f"`{name}`")
        return "".join(
            f" Here {joined(names)} {'are' if names[1:] else 'is'} defined "
            + (f"in the file {excerpt(file, 200)}." if file else "by the user.")
            for file, names in by_file.items()
        )
