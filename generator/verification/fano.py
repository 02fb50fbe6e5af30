"""Verifying the Fano collection: its entries, their numbers, and the Fano varieties that must be there with them."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from more_itertools import chunked

from catalog.any_polytope.identify import identify_points
from catalog.errors import InputError
from catalog.fields.computing import Values
from catalog.fields.record import Record, json_values, values_of
from catalog.geometry import moves
from catalog.geometry.constructions import product, simplex
from catalog.geometry.ehrhart import sizes
from catalog.geometry.hull import convex_hull
from catalog.geometry.linear import Matrix
from catalog.geometry.normal_form import normal_form
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import smooth_hull, smooth_polar
from catalog.geometry.toric.fano import is_reflexive, reflexive_polytope
from catalog.labels import Label
from catalog.limits import MAX_CERTIFIED_FANO_DIMENSION, MAX_TESTED_POINTS
from catalog.runtime.executor import Executor
from catalog.storage.query import Condition
from catalog.storage.reader import Reader
from generator.verification.scope import Scope
from site_templates.check import check_entry

Key = tuple[Matrix, int, int]
"""A normal form, its number of lattice points and its volume."""
Search = Callable[[int], list[Matrix]]
"""The rays of each smooth Fano variety of a dimension, in the order of their numbers."""
_BATCH_SIZE = 5


class _Case(NamedTuple):
    """An entry, the fields that its collection stores, the rays that the search finds at its number, and factors."""

    entry: Record
    names: list[str]
    rays: Matrix | None
    factors: list[Polytope]


class _Result(NamedTuple):
    label: str
    faults: list[str]
    facets: Sequence[tuple[Key, str | None]] = ()
    relatives: Sequence[tuple[str, Key]] = ()
    is_certified: bool = False


class FanoVerification:
    """One check of a Fano collection. Once `faults` has ended, `summary` says what it covered."""

    def __init__(self, whole: Reader, scope: Scope, executor: Executor, search: Search) -> None:
        self._whole, self._reader, self._scope, self._executor, self._search = (
            whole,
            whole.fano,
            scope,
            executor,
            search,
        )
        self._labels = [Label(*place) for place in scope.sampled_places(self._reader)]
        self.n_entries, self._n_certificates, self._looked_up = len(self._labels), 0, Counter[str]()

    def faults(self) -> Iterator[str]:
        """A message for each fault that is found."""
        try:
            yield from self._check_numbering()
            with self._executor.reporter.task("Verifying the Fano collection", self.n_entries) as task:
                work = chunked(self._cases(), _BATCH_SIZE)
                for result in chain.from_iterable(
                    self._executor.map(_check_cases, work, is_small=self.n_entries <= 30)
                ):
                    yield from (f"{result.label}: {fault}" for fault in (*result.faults, *self._look_up(result)))
                    self._n_certificates += result.is_certified
                    task.advance()
        except InputError as error:
            yield str(error)

    def _check_numbering(self) -> Iterator[str]:
        dimensions = [d for d, count in self._reader.fano_counts.items() for _ in range(count)]
        found = [(d, number) for d, _, number in self._reader.places()]
        if found != [(d, number) for number, d in enumerate(dimensions, 1)]:
            yield f"the Fano collection has {len(found):,} rows, but records the numbers 1 to {len(dimensions):,}"

    def _cases(self) -> Iterator[_Case]:
        counts = self._reader.fano_counts
        for d in sorted({label.dimension for label in self._labels} & counts.keys()):
            found, first = self._search(d), 1 + sum(count for lower, count in counts.items() if lower < d)
            if len(found) != counts[d]:
                raise InputError(f"dimension {d} has {counts[d]:,} Fano entries, but the search finds {len(found):,}")
            room = min(d, max(counts) - d)
            factors = [simplex(1, 2)] if room else []
            factors += filter(None, map(_rebuilt, self._reader.entries([Condition("dimension", "<=", room)])))
            for labels in chunked((str(label) for label in self._labels if label.dimension == d), 200):
                for entry in self._reader.get_all(labels):
                    rays = found[place] if 0 <= (place := entry.position - first) < len(found) else None
                    yield _Case(entry, self._reader.stored_fields, rays, factors)

    def _look_up(self, result: _Result) -> Iterator[str]:
        for number, (key, stored) in enumerate(result.facets):
            due = f"S1.{key[1]}.1" if len(key[0][0]) == 1 else self._whole.find_all([key])[0]
            if stored != due:
                yield f"the label of its facet {number} should be {due}"
        for kind, key in result.relatives:
            self._looked_up[kind] += 1
            if self._reader.find(*key) is None:
                yield f"gap: one of its {kind} gives {key[0]}, which is missing"

    def summary(self) -> Iterator[str]:
        """Lines that say what was checked, and what was not."""
        for d, count in Counter(label.dimension for label in self._labels).items():
            yield f"Fano collection, dimension {d}: {count:,} of the {self._reader.fano_counts[d]:,} entries."
        yield "Recomputed: each of these, without the kernels; and its number, by a new run of the search."
        yield f"Certificates checked, by check.py: {self._n_certificates:,}."
        if n_left := sum(label.dimension > MAX_CERTIFIED_FANO_DIMENSION for label in self._labels):
            yield f"Not checked: the triangulations of the {n_left:,} sevenfolds among them, which have no certificate."
        if missing := self._reader.missing_fields:
            yield f"Not stored in format version {self._reader.version}, and so not checked: {', '.join(missing)}."
        kinds = ", ".join(f"{self._looked_up[kind]:,} {kind}" for kind in ("blow-ups", "blow-downs", "products"))
        yield f"Looked up for gaps, without the search: {kinds} that are Fano."


def _check_cases(cases: list[_Case]) -> list[_Result]:
    return list(map(_check_case, cases))


def _key(polytope: Polytope) -> Key:
    return normal_form(polytope).polytope.vertices, *sizes(polytope)


def _rebuilt(entry: Record) -> Polytope | None:
    """An entry's polytope, from its vertices alone; None unless it is smooth, reflexive and of the right dimension."""
    try:
        found = identify_points(entry.vertices, None)
    except InputError:
        return None
    polytope = found.normal_form and found.dimension == entry.dimension and smooth_hull(found.normal_form)
    return normal_form(polytope).polytope if isinstance(polytope, Polytope) and is_reflexive(polytope) else None


def _check_case(case: _Case) -> _Result:
    entry = case.entry
    try:
        if (polytope := _rebuilt(entry)) is None:
            return _Result(entry.label, ["it is not a smooth reflexive polytope of its dimension"])
        left_out = values_of(entry).left_out
        has_certificate = not left_out and entry.certificate is not None
        faults = list(_check_certificate(entry)) if has_certificate else []
        is_certified = has_certificate and not faults
        names = [name for name in case.names if name not in left_out]
        faults += _check_fields(entry, names, polytope, is_certified)
        polar = case.rays and smooth_polar(*convex_hull(case.rays))
        if not isinstance(polar, Polytope) or _key(polar)[0] != entry.vertices:
            faults.append("the search finds another polytope at this number")
        facets = [_key(polytope.face((k,))) for k in range(len(polytope.facets))]
        relatives = sorted(set(_relatives(polytope, case.factors)))
        return _Result(entry.label, faults, list(zip(facets, entry.facet_labels)), relatives, is_certified)
    except InputError as error:
        return _Result(entry.label, [str(error)])


def _check_certificate(entry: Record) -> Iterator[str]:
    try:
        check_entry(json_values(entry), may_compile=False)
    except ValueError as fault:
        yield f"its certificate is rejected: {fault}"


def _check_fields(entry: Record, names: list[str], polytope: Polytope, is_certified: bool) -> Iterator[str]:
    exact = Values.of_normal_form(polytope, uncertified=None if is_certified else polytope)
    label = Label.parse(entry.label)
    exact |= {"position": label.position, "fan": entry.label, "fano_label": entry.label}
    if (
        "is_idp" in names and not is_certified and exact["n_lattice_points"] > MAX_TESTED_POINTS
    ):  # It is too large for the direct tests.
        exact |= {"is_idp": entry.is_idp, "is_quadratic": None}
        exact["has_quadratic_triangulation"] = None if entry.is_idp else False
    if label.dimension != polytope.dimension or len(entry.facet_labels) != len(polytope.facets):
        yield "its label or the labels of its facets do not fit it"
    for name in (name for name in names if name not in ("label", "facet_labels", "certificate")):
        if getattr(entry, name) != exact[name]:
            yield f"{name} should be {exact[name]}"


def _relatives(polytope: Polytope, factors: list[Polytope]) -> Iterator[tuple[str, Key]]:
    """The blow-up at a face of codimension k is Fano exactly when that face can be cut off to depth k - 1."""
    centres = (face for face, depth in moves.blow_up_depths(polytope) if depth >= len(face) - 1)
    yield from (("blow-ups", _key(reflexive_polytope(polytope.fan.blow_up(face)))) for face in centres)
    smaller = (fan for _, _, fan in polytope.fan.blow_downs() if fan.is_fano)
    yield from (("blow-downs", _key(reflexive_polytope(fan))) for fan in smaller)
    yield from (("products", _key(each)) for each in map(partial(product, polytope), factors))
