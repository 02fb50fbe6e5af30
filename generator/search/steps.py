"""Which dimensions a request needs, by which method, and running them."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from catalog.errors import InputError
from catalog.geometry.polytope import Polytope
from catalog.limits import MAX_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from catalog.runtime.engine import prepare
from catalog.runtime.executor import Executor
from generator.search.blowup import LARGEST_LIMIT_IN_DIMENSION_3
from generator.search.blowup.classify import Share, classify_share
from generator.search.growth.kernels.rules import ALL_RULES
from generator.search.growth.schedule import GrowthSearch
from generator.search.growth.unit import SEARCH
from generator.store import records
from generator.store.workspace import Nodes, Workspace, open_workspace


class Step(NamedTuple):
    """The search in one dimension."""

    limit: int
    method: str


def choose_method(dimension: int, limit: int, method: str) -> str:
    """The method for a request, which is refused if that method would not give a complete list."""
    if not (MIN_DIMENSION <= dimension <= MAX_DIMENSION and 0 <= limit <= MAX_LIMIT):
        raise InputError(f"supported are dimensions {MIN_DIMENSION} to {MAX_DIMENSION} and limits up to {MAX_LIMIT}")
    within_thesis = dimension <= 3 and limit <= LARGEST_LIMIT_IN_DIMENSION_3
    if method == "auto":
        return "blowup" if within_thesis else "growth"
    if method == "blowup" and dimension > 3:
        raise InputError("the blow-up method has minimal fans for dimensions 2 and 3 only; use --method growth")
    if method == "blowup" and dimension == 3 and not within_thesis:
        raise InputError(
            f"in dimension 3 the blow-up method is complete only up to limit {LARGEST_LIMIT_IN_DIMENSION_3}: it "
            "starts from five of Oda's minimal fans, and the others are ruled out for that limit alone; "
            "use --method growth"
        )
    return method


def plan(dimensions: Iterable[int], limit: int, method: str) -> dict[int, Step]:
    """The searches that a request needs."""
    return with_lower_dimensions({d: Step(limit, choose_method(d, limit, method)) for d in dimensions})


def with_lower_dimensions(wanted: Mapping[int, Step]) -> dict[int, Step]:
    """The given searches and the lower-dimensional ones that they need, lowest dimension first."""
    steps = dict(wanted)
    for d in range(max(steps, default=0), MIN_DIMENSION, -1):
        below = Step(steps[d].limit - (steps[d].method == "growth"), steps[d].method)
        steps[d - 1] = max(steps.get(d - 1, below), below, key=lambda step: step.limit)
    return dict(sorted(steps.items()))


def run_steps(
    steps: Mapping[int, Step],
    workspace: Workspace,
    executor: Executor,
    compiled: bool | None = None,
    *,
    rules: int = ALL_RULES,
    only_counted: int | None = None,
) -> None:
    """Fill a workspace with the lists of all the steps, going on from what it already has.

    Of the dimension `only_counted`, if that is the highest, only the counts are kept.
    """
    largest = max((step.limit for step in steps.values()), default=0)
    if compiled is None:
        compiled = prepare(
            [SEARCH] if any(step.method == "growth" for step in steps.values()) else [], largest, executor
        )
    growth = GrowthSearch(workspace, executor, compiled, rules)
    for dimension, (limit, method) in {1: Step(largest, "segments"), **steps}.items():
        if workspace.is_listed(dimension):
            continue
        if method == "growth":
            growth.run(dimension, limit)
        elif not workspace.finished_units(dimension):
            if dimension == 1:
                workspace.finish_unit(1, 0, map(records.segment, range(1, limit)), Nodes(0, 0))
            else:
                _run_blow_ups(dimension, limit, workspace, executor)
        with executor.reporter.task(f"Sorting dimension {dimension}", max(0, limit - dimension)) as task:
            for _ in workspace.sort(dimension, limit, only_counts=dimension == only_counted):
                task.advance()


def search(dimension: int, limit: int, method: str, executor: Executor, rules: int = ALL_RULES) -> list[Polytope]:
    """The polytopes that a search finds, in label order."""
    with open_workspace() as workspace:
        run_steps(plan([dimension], limit, method), workspace, executor, rules=rules)
        return [records.decode(record, dimension) for record in workspace.records(dimension, limit)]


def _run_blow_ups(dimension: int, limit: int, workspace: Workspace, executor: Executor) -> None:
    """Run the blow-up method, here or on the local cores. A share repeats the top of the trees, so a worker has one."""
    is_small = limit <= LARGEST_LIMIT_IN_DIMENSION_3
    n_shares, polygons = 1 if is_small else executor.workers.jobs, list(workspace.records(2, limit))
    shares = [Share(dimension, limit, polygons, number, n_shares) for number in range(n_shares)]
    found, n_fans = set[bytes](), 0
    with executor.reporter.task(f"Blowing up fans in dimension {dimension}", n_shares) as task:
        for some, n_visited in (map if is_small else executor.workers.map)(classify_share, shares):
            found, n_fans = found.union(some), n_fans + n_visited
            task.advance()
    workspace.finish_unit(dimension, 0, records.runs(found), Nodes(0, n_fans))
