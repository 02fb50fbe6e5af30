"""Which dimensions a request needs, by which method, and running them."""

from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from typing import NamedTuple

from catalog.database.workspace import Nodes, Workspace, open_workspace
from catalog.errors import InputError
from catalog.limits import MAX_DIMENSION, MAX_LIMIT, MIN_DIMENSION
from generator import records
from generator.blowup import LARGEST_LIMIT_IN_DIMENSION_3
from generator.growth.schedule import GrowthSearch, is_worth_compiling
from generator.progress import Reporter
from generator.workers import Cluster, Workers


class Step(NamedTuple):
    """The search in one dimension."""

    limit: int
    method: str


class Count(NamedTuple):
    """How many polytopes have each number of lattice points, and the size of the search that found them."""

    counts: dict[int, int]
    nodes: Nodes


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
    """The searches that a request needs, lowest dimension first. Each rests on the one below it."""
    steps = {d: Step(limit, choose_method(d, limit, method)) for d in dimensions}
    for d in range(max(steps, default=0), MIN_DIMENSION, -1):
        steps.setdefault(d - 1, Step(steps[d].limit - (steps[d].method == "growth"), steps[d].method))
    return dict(sorted(steps.items()))


def run_steps(
    steps: Mapping[int, Step],
    workspace: Workspace,
    workers: Workers,
    reporter: Reporter,
    scheduler: str | None = None,
    *,
    optional_rules: bool = True,
) -> None:
    """Fill a workspace with the records of all the steps, going on from what it already has."""
    largest = max(step.limit for step in steps.values())
    segments = ((length + 1, records.segment(length)) for length in range(1, largest))
    workspace.finish_unit(1, 0, segments, Nodes(0, 0))
    with ExitStack() as stack:
        grows = any(step.method == "growth" for step in steps.values())
        cluster = stack.enter_context(Cluster(scheduler)) if scheduler and grows else None
        if scheduler and not grows:
            reporter.say("The blow-up method runs here; --scheduler is for --method growth.")
        growth = GrowthSearch(workspace, workers, cluster, reporter, is_worth_compiling(largest), optional_rules)
        for dimension, (limit, method) in steps.items():
            if method == "growth":
                growth.run(dimension, limit)
            elif not workspace.finished_units(dimension):
                _run_blow_ups(dimension, limit, workspace, reporter)


def _run_blow_ups(dimension: int, limit: int, workspace: Workspace, reporter: Reporter) -> None:
    from generator.blowup.classify import classify, minima_of
    from generator.blowup.minimal_fans import minimal_fans

    minima = minima_of(workspace.records(2, limit)) if dimension == 3 else None
    with reporter.task(f"Blowing up fans in dimension {dimension}", None) as tally:
        found = classify(minimal_fans(dimension), limit, minima=minima, on_progress=tally.advance)
    workspace.finish_unit(dimension, 0, ((records.n_lattice_points(r), r) for r in found), Nodes(0, tally.done))


def count(
    dimension: int, limit: int, method: str, jobs: int | None, scheduler: str | None, reporter: Reporter
) -> Count:
    """Search afresh and keep nothing."""
    steps = plan([dimension], limit, method)
    with open_workspace() as workspace, Workers(jobs) as workers:
        run_steps(steps, workspace, workers, reporter, scheduler)
        return Count(workspace.counts(dimension, limit), workspace.nodes())
