"""A stored entry: each value is its cell if there is one, and is else computed. A cell is decoded when it is used."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from catalog.errors import PastLimitError
from catalog.fields.computing import Values
from catalog.fields.record import FAN_FIELDS, FIELDS, OF_THE_CERTIFICATE, STORED_FIELDS, TOO_LARGE_TO_STORE
from catalog.geometry.polytope import Polytope
from catalog.limits import MAX_FANO_DIMENSION
from catalog.storage.schema import DamageError, decode

Cells = tuple[Any, ...]
"""Values as the SQLite file holds them."""
_SEVENFOLD = f"R{MAX_FANO_DIMENSION}."
_NO_SEARCH = "the Fano sevenfolds have no certificate; leave them out with --dim ..6, or give labels to search for one"


class Layout(NamedTuple):
    """What some rows of the catalog at a `place` share. `columns` gives the place of each field among the cells."""

    place: str
    columns: Mapping[str, int]
    further: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()

    @classmethod
    def of(cls, place: str, names: Sequence[str], left_out: tuple[str, ...] = ()) -> "Layout":
        """The layout of rows with some cells, of which those that are `left_out` have no meaning."""
        columns = {name: number for number, name in enumerate(names) if name not in left_out}
        return cls(place, columns, tuple(name for name in names if name not in STORED_FIELDS), left_out)


class StoredValues(Values):
    """The values of an entry of a catalog."""

    is_in_question = False
    """Whether it is one of a whole collection that a question goes through. No certificate is searched for then."""

    def __init__(self, lookup: Any, layout: Layout, cells: Cells) -> None:
        self.lookup, self.layout, self.cells = lookup, layout, cells
        self.place, self.columns, self.further, self.left_out = layout

    def leave_question(self) -> None:
        """From now on it is one entry, whose certificate is worth a search."""
        self.is_in_question, self.reasons = False, {x: why for x, why in self.reasons.items() if why != _NO_SEARCH}

    def __missing__(self, name: str) -> Any:
        if name not in self.columns:
            return super().__missing__(name)
        try:
            value = self[name] = decode(FIELDS[name], self.cells[self.columns[name]])
        except DamageError as error:
            raise error.told(self.place) from error
        return value

    def _computed(self, name: str) -> Any:
        if name == "polytope":
            return Polytope(self["vertices"], self["facets"])
        if name == "in_any_coordinates":
            return self["polytope"]
        if self.is_in_question and self.left_out and name in OF_THE_CERTIFICATE:
            raise PastLimitError(_NO_SEARCH)
        if name not in FAN_FIELDS or self["label"].startswith("R"):  # A Fano entry is the only one on its fan.
            return super()._computed(name)
        if name not in (shared := self.lookup.computed_on_fan(self["fan"])):
            shared[name] = super()._computed(name)
        return shared[name]

    def known(self, names: Iterable[str]) -> tuple[dict[str, Any], dict[str, str]]:
        """Many cells are quicker to decode at once."""
        names, columns, cells = list(names), self.columns, self.cells
        if not all(map(columns.__contains__, names)):
            return super().known(names)
        try:
            return {name: decode(FIELDS[name], cells[columns[name]]) for name in names}, {}
        except DamageError as error:
            raise error.told(self.place) from error


class CellBatch(NamedTuple):
    """The cells of some entries of the catalog at a `place`, under the `names` of their fields. The label is first."""

    place: str
    names: list[str]
    rows: list[Cells]

    def values(self, lookup: Any) -> Iterator[StoredValues]:
        """The values of each entry."""
        layouts = [Layout.of(self.place, self.names, left_out) for left_out in ((), TOO_LARGE_TO_STORE)]
        return (StoredValues(lookup, layouts[str(cells[0]).startswith(_SEVENFOLD)], cells) for cells in self.rows)
