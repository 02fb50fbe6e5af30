"""The way from an entry back to its catalog, for its facets, its fan and its other relatives."""

import os
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from operator import methodcaller
from typing import Any

from catalog.errors import InputError
from catalog.fields.computing import Values
from catalog.fields.record import AnyRecord
from catalog.geometry.fan import Fan
from catalog.geometry.toric.fano import is_reflexive
from catalog.labels import MOST_POINTS_IN_A_LABEL, Label
from catalog.storage.cells import CellBatch, StoredValues

_MOST_REMEMBERED = 50_000


@dataclass
class _Memory:
    """The entries that a process has fetched from a catalog, and the batch of entries that it is working on."""

    fetched: dict[str, StoredValues] = field(default_factory=dict)
    current: CellBatch | None = None
    fetched_for_current: set[str] = field(default_factory=set)


@lru_cache(maxsize=2)
def _memory(token: bytes) -> _Memory:
    return _Memory()


@lru_cache(maxsize=_MOST_REMEMBERED)
def _on_fan(token: bytes, label: str) -> dict[str, Any]:
    return {}


@dataclass(frozen=True)
class LabelLookup:
    """Looks up entries in a catalog, also after that has been closed, or from another process or machine.

    `run` applies a function to a reader of the catalog. `limits` are those of its first collection.
    """

    run: Callable[[Callable[[Any], Any]], Any]
    limits: Mapping[int, int]
    fano_dimensions: Collection[int] = ()
    stored_fields: Collection[str] = ()
    token: bytes = field(default_factory=lambda: os.urandom(16))

    def ask(self, method: str, *arguments: Any) -> Any:
        """The result of a reader's method."""
        return self.run(methodcaller(method, *arguments))

    def covers(self, dimension: int, n_lattice_points: int) -> bool:
        """Whether the catalog has every smooth polytope of this size."""
        return n_lattice_points <= self.limits.get(dimension, 0)

    def holds(self, label: str | None) -> bool:
        """Whether a label that an entry names is that of an entry too."""
        return bool(label and (label.startswith("R") or self.covers(*Label.parse(label)[:2])))

    def fan_label(self, fan: Fan) -> str | None:
        """The S label of a fan, if a polytope of the first collection has it."""
        return self.ask("find_fan", fan) if self.covers(fan.dimension, len(fan.cones)) else None

    def fano_label(self, fan: Fan) -> str | None:
        """The R label of a fan, if the Fano collection has its variety."""
        return self.ask("fano_label", fan) if fan.dimension in self.fano_dimensions and fan.is_fano else None

    def fano_label_of(self, values: Values) -> str | None:
        """The same for the fan of a polytope. An entry of the Fano collection has that label itself."""
        if isinstance(values, StoredValues) and values["label"].startswith("R"):
            return str(values["label"])
        return self.fano_label(values["fan_in_any_coordinates"])

    def fano_twin(self, label: Label) -> Label:
        """The R label of the variety of the entry with a label. Failing that, the label as it is."""
        with suppress(InputError):
            return label if label.is_fano else Label.parse(self.values([str(label)])[0]["fano_label"] or str(label))
        return label

    def _may_hold(self, polytope: Values) -> bool:
        """Whether the catalog has all smooth polytopes of this one's size, or all reflexive ones like it."""
        d = polytope["dimension"]
        if self.covers(d, polytope["n_vertices"]) and self.covers(d, polytope["n_lattice_points"]):
            return True
        return d in self.fano_dimensions and is_reflexive(polytope["in_any_coordinates"])

    def labels(self, polytopes: Sequence[Values]) -> list[str | None]:
        """The label of each of some polytopes, which is also put among its values. The catalog is opened once."""
        if held := [each for each in polytopes if "label" not in each and self._may_hold(each)]:
            wanted = [(each["vertices"], each["n_lattice_points"], each["volume"]) for each in held]
            for each, label in zip(held, self.ask("find_all", wanted)):
                each["label"] = label
        return [each.setdefault("label", None) for each in polytopes]

    def stored(self, polytope: Values, name: str) -> Any:
        """The value that the catalog stores for a field of a polytope, or None."""
        label = name in self.stored_fields and polytope["label"]
        return entry[name] if label and name in (entry := self.values([label])[0]).columns else None

    def fan_of(self, polytope: Values) -> str | None:
        """The label of a polytope's fan."""
        fan = polytope["fan_in_any_coordinates"]
        return self.stored(polytope, "fan") or self.fan_label(fan) or self.fano_label(fan)

    def facet_labels(self, polytope: Values) -> tuple[str | None, ...]:
        """The label of each facet of a polytope's normal form."""
        if polytope["label"] or polytope["dimension"] == 1:
            return self.stored(polytope, "facet_labels") or (None, None)
        faces = (polytope["polytope"].face((k,)) for k in range(polytope["n_facets"]))
        facets = [Values(self, in_any_coordinates=face) for face in faces]
        if polytope["dimension"] == 2:
            sizes = (each["n_lattice_points"] for each in facets)
            return tuple(f"S1.{n}.1" if n < MOST_POINTS_IN_A_LABEL else None for n in sizes)
        return tuple(self.labels(facets))

    def computed_on_fan(self, label: str) -> dict[str, Any]:
        """The fields of a fan that this process has computed. All entries on the fan share them."""
        return _on_fan(self.token, label)

    def expect(self, batch: CellBatch) -> None:
        """Note the batch in use. When one entry needs its fan or its facets, they are fetched for the whole batch.

        On the tables, one query for a thousand labels takes hardly longer than a query for one.
        """
        memory = _memory(self.token)
        memory.current, memory.fetched_for_current = batch, set()

    def values(self, labels: Sequence[str], named_in: str = "") -> list[StoredValues]:
        """The values of the entries with some labels, which were found in the field `named_in` of another."""
        memory = _memory(self.token)
        if len(memory.fetched) >= _MOST_REMEMBERED:
            memory.fetched = {}
        fetched = memory.fetched
        if missing := [label for label in labels if label not in fetched]:
            likely = [label for label in self._likely(memory, named_in) if label not in fetched]
            for batch in self.ask("cells_of", missing, likely):
                fetched |= {each["label"]: each for each in batch.values(None)}
        return [StoredValues(self, each.layout, each.cells) for each in map(fetched.__getitem__, labels)]

    def entries(self, kind: type[AnyRecord], labels: Sequence[str], named_in: str = "") -> list[AnyRecord]:
        """Like `values`, as entries of a class."""
        return list(map(kind, self.values(labels, named_in)))

    def _likely(self, memory: _Memory, name: str) -> Iterable[str]:
        if not name or memory.current is None or name not in memory.current.names or name in memory.fetched_for_current:
            return ()
        memory.fetched_for_current.add(name)
        values = {each[name] for each in memory.current.values(self)}
        labels = values if name == "fan" else {label for each in values for label in each}
        return list(filter(self.holds, labels))
