"""What differs when a reader is that of the Fano collection, in a file or in the tables."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from catalog.fields.record import TOO_LARGE_TO_STORE, Record
from catalog.geometry.ehrhart import sizes
from catalog.geometry.fan import Fan
from catalog.geometry.normal_form import normal_form
from catalog.geometry.toric.fano import reflexive_polytope
from catalog.labels import FANO, Label
from catalog.limits import MAX_FANO_DIMENSION
from catalog.storage.query import Filter, size_test
from catalog.storage.reader import Reader, UnknownLabelError
from catalog.storage.schema import DamageError
from catalog.storage.terms import term_named


class FanoReader(Reader):
    """The smooth reflexive polytopes of a catalog. Its `coverage` and `lookup` are those of the whole catalog."""

    is_fano = True
    label_order = ("p.dimension", "p.position")
    _place_sql = "(p.dimension << 56) + p.position"
    whole_origin: Callable[[], Reader]
    """Opens the reader of the first collection."""

    @property
    def _catalog_origin(self) -> Callable[[], Reader]:
        return self.whole_origin

    def holder_of(self, label: str) -> Reader:
        return self

    def partly_stored(self, filters: Sequence[Filter] = ()) -> tuple[str, ...]:
        has_sevenfolds = MAX_FANO_DIMENSION in self.fano_counts and size_test(filters)(MAX_FANO_DIMENSION, None)
        return TOO_LARGE_TO_STORE if has_sevenfolds else ()

    def can_judge(self, term: str) -> bool:
        """The label of a facet that the catalog does not hold is unknown, though its cell has null."""
        field, operation, _ = term_named(term)
        return field.name != "facet_labels" or operation in ("in", "len")

    def own_label(self, name: str, label: Label) -> Label:
        """A facet has its S label, if the first collection holds it."""
        if name == "facet_labels":
            return self.lookup.ask("own_label", name, label)  # type: ignore[no-any-return]
        return label if label.is_fano else self._twin(name, label)

    def check_whole(self) -> None:
        if (found := self.count()) != (wanted := sum(self.fano_counts.values())):
            raise DamageError(f"it has {found:,} Fano entries, but its coverage says {wanted:,}").told(self.place)

    def places(self, filters: Sequence[Filter] = ()) -> Iterator[tuple[int, int, int]]:
        return ((dimension, FANO, position) for dimension, _, position in super().places(filters))

    def get_all(self, labels: Sequence[str]) -> list[Record]:
        """The entries with some labels. An S label stands for the same polytope here."""
        return super().get_all([label if Label.parse(label).is_fano else self._same_here(label) for label in labels])

    def has(self, label: str) -> bool:
        with suppress(UnknownLabelError):
            return bool(self.get_all([label]))
        return False

    def _same_here(self, label: str) -> str:
        (entry,) = self.lookup.entries(Record, [str(Label.parse(label))])
        if twin := self.find(entry.vertices, entry.n_lattice_points, entry.volume):
            return twin
        cause = f"that ends at dimension {max(self.fano_counts)}" if entry.is_reflexive else "it is not reflexive"
        raise UnknownLabelError(f"{entry.label} is not in the Fano collection, since {cause}")

    def _may_hold(self, dimension: int, n_lattice_points: int) -> bool:
        return dimension in self.fano_counts

    def find_fan(self, fan: Fan) -> str | None:
        if not fan.is_fano:
            return None
        polytope = reflexive_polytope(fan)
        return self.find(normal_form(polytope).polytope.vertices, *sizes(polytope))
