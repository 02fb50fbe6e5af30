"""The checks that start from a closed form or from a fan. Each is cut into tasks, which workers turn into lists."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from catalog.errors import InputError
from catalog.geometry.ehrhart import sizes
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import smooth_polytope
from catalog.labels import Label
from catalog.storage.query import Condition, between
from catalog.storage.reader import Reader
from generator.search.blowup import LARGEST_LIMIT_IN_DIMENSION_3 as THESIS_LIMIT
from generator.search.blowup.classify import Share, classify_share
from generator.search.blowup.right_hand_sides import candidates
from generator.store import records
from generator.verification.cases import conditions_at
from generator.verification.families import cayley_sum, low_rank_polytopes, product, simplex
from generator.verification.gaps import Check, Wanted, wanted_within
from generator.verification.scope import Scope

_POINTS = "n_lattice_points"
_ORIGINS = {Check.FANS: "the fan of {}", Check.CAYLEY: "a Cayley sum with {}"}


class Task(NamedTuple):
    """A polytope that must be an entry, or from which `Check.FANS` or `Check.CAYLEY` makes some that must.

    Only those with their number of lattice points in a range are wanted.
    """

    check: Check
    name: str
    polytope: Polytope
    points: range


def do_tasks(tasks: list[Task]) -> list[tuple[list[Wanted], str | None]]:
    """What each task wants, and the entry without which there would have been no such task."""
    results = []
    for task in tasks:
        origin = _ORIGINS.get(task.check, "{}").format(task.name)
        wanted = list(wanted_within(_polytopes(task), task.points, task.check, origin))
        results.append((wanted, task.name if len(wanted) == 1 else None))
    return results


def _polytopes(task: Task) -> Iterable[Polytope]:
    polytope, limit = task.polytope, task.points.stop - 1
    if task.check == Check.FANS:
        return candidates(polytope.fan, limit)
    if task.check == Check.CAYLEY:
        n_points = sizes(polytope)[0]
        return (cayley_sum(polytope, upper) for upper in candidates(polytope.fan, min(n_points, limit - n_points)))
    return [polytope]


def thesis_tasks(ranges: Mapping[int, range]) -> Iterator[Task]:
    """All polygons and 3-polytopes within the thesis's limit, given the range of lattice points in each dimension."""
    for d, points in ranges.items():
        if d <= 3 and points.start <= THESIS_LIMIT:
            for record in _thesis_list(d, min(points.stop - 1, THESIS_LIMIT)):
                yield Task(Check.THESIS, "the blow-up method", records.decode(record, d), points)


@cache
def _thesis_list(dimension: int, limit: int) -> list[bytes]:
    return classify_share(Share(dimension, limit, _thesis_list(2, limit) if dimension == 3 else []))[0]


def low_rank_tasks(ranges: Mapping[int, range]) -> Iterator[Task]:
    """All of Picard rank 1 or 2."""
    for d, points in ranges.items():
        yield from (Task(Check.LOW_RANK, "the closed form", p, points) for p in low_rank_polytopes(d, points))


def product_tasks(reader: Reader, ranges: Mapping[int, range]) -> Iterator[Task]:
    """All products of two entries or segments. A factor has at most half of a product's points."""
    for d, points in ranges.items():
        for k in range(1, d // 2 + 1):
            others = list(_factors(reader, d - k, (points.stop - 1) // (k + 1)))
            for name, n, first in _factors(reader, k, (points.stop - 1) // (d - k + 1)):
                for other, m, second in others:
                    if n * m >= points.stop:
                        break
                    if n * m in points:
                        yield Task(Check.PRODUCTS, f"{name} x {other}", product(first, second), points)


def cayley_scopes(reader: Reader, scope: Scope) -> dict[int, Scope]:
    """For each dimension, the entries one dimension down that may be the larger layer of a Cayley sum in the range."""
    return {
        d: replace(scope, dimensions=[d - 1], points=between(_POINTS, (points.start + 1) // 2, points[-1] - d))
        for d, points in scope.ranges(reader).items()
        if d - 1 in reader.coverage
    }


def cayley_tasks(reader: Reader, scope: Scope) -> Iterator[Task]:
    """The entries of `cayley_scopes`."""
    ranges = scope.ranges(reader)
    for d, layers in cayley_scopes(reader, scope).items():
        for place in layers.places(reader):
            for name, _, polytope in _entries(reader, conditions_at(Label(*place))):
                yield Task(Check.CAYLEY, name, polytope, ranges[d])


def fan_tasks(reader: Reader, names: Iterable[str], ranges: Mapping[int, range]) -> Iterator[Task]:
    """The fans with some names."""
    for name in names:
        for _, _, polytope in _entries(reader, [Condition("label", "=", name)]):
            if polytope.dimension in ranges:
                yield Task(Check.FANS, name, polytope, ranges[polytope.dimension])


def _factors(reader: Reader, dimension: int, limit: int) -> Iterator[tuple[str, int, Polytope]]:
    if dimension == 1:
        return ((f"S1.{n}.1", n, simplex(1, n - 1)) for n in range(2, limit + 1))
    return _entries(reader, [Condition("dimension", "=", dimension), Condition(_POINTS, "<=", limit)])


def _entries(reader: Reader, conditions: list[Condition]) -> Iterator[tuple[str, int, Polytope]]:
    """The label, the number of points and the polytope of some entries, in label order."""
    for row in reader.values(["label", "dimension", "n_lattice_points", "vertices"], conditions):
        try:
            polytope = smooth_polytope(row["vertices"])
        except InputError as error:
            raise InputError(f"{row['label']}: {error}") from error
        if not isinstance(polytope, Polytope) or polytope.dimension != row["dimension"]:
            raise InputError(f"{row['label']}: not a smooth polytope of its dimension")
        yield row["label"], row["n_lattice_points"], polytope
