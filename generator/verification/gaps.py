"""Polytopes that must be in a catalog, and looking them up."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from enum import Enum
from typing import NamedTuple

from catalog.geometry.ehrhart import sizes
from catalog.geometry.linear import Matrix
from catalog.geometry.normal_form import normal_form
from catalog.geometry.polytope import Polytope
from catalog.storage.reader import Reader


class Check(Enum):
    """The reasons for which a polytope is wanted."""

    THESIS = "The blow-up method"
    LOW_RANK = "Picard rank 1 and 2"
    PRODUCTS = "Products"
    CAYLEY = "Cayley sums"
    FANS = "Fan by fan"
    FACETS = "Facets"
    BLOW_UPS = "Blow-ups"
    BLOW_DOWNS = "Blow-downs"
    NEIGHBOURS = "Shifts and cuts"


class Wanted(NamedTuple):
    """A polytope that must be in the catalog, since `origin` gives it. A facet must also have `label`."""

    normal_form: Matrix
    n_lattice_points: int
    volume: int
    check: Check
    origin: str
    label: str | None = None


def wanted_within(polytopes: Iterable[Polytope], points: range, check: Check, origin: str) -> Iterator[Wanted]:
    """Those of some smooth polytopes whose number of lattice points is in a range, each once."""
    seen = set()
    for polytope in polytopes:
        n_points, volume = sizes(polytope)
        if n_points in points and (form := normal_form(polytope).polytope.vertices) not in seen:
            seen.add(form)
            yield Wanted(form, n_points, volume, check, origin)


class Lookups:
    """Looks for gaps. With `keeps_labels` it notes which entries each check would have missed, had they been absent."""

    def __init__(self, reader: Reader, keeps_labels: bool) -> None:
        self._reader, self._keeps_labels = reader, keeps_labels
        self.counts = Counter[Check]()
        self.confirmed: defaultdict[Check, set[str]] = defaultdict(set)

    def faults(self, wanted: list[Wanted], source: str | None = None) -> Iterator[str]:
        """The gaps and the wrong facet labels. An entry is no witness for itself, so `source` is not confirmed."""
        for each in wanted:
            label = self._reader.find(each.normal_form, each.n_lattice_points, each.volume)
            self.counts[each.check] += 1
            if label is None:
                yield f"gap: {each.origin} gives {each.normal_form}, which is missing"
            elif each.label not in (None, label):
                yield f"{each.origin} is not {each.label}"
            elif self._keeps_labels and label != source:
                self.confirmed[each.check].add(label)
