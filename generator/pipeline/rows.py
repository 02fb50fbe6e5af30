"""From the records of a search to labelled rows."""

from collections.abc import Iterable, Iterator
from functools import lru_cache, partial

from catalog.database import schema
from catalog.database.workspace import Workspace
from catalog.database.writer import Draft, UnlabelledRow
from catalog.entry import json_text
from catalog.errors import CatalogError
from catalog.geometry.fan_normal_form import fan_normal_form
from catalog.geometry.linear import Matrix
from catalog.geometry.normal_form import normal_form
from catalog.geometry.polytope import Polytope
from catalog.invariants import fan_invariants, polytope_invariants
from catalog.labels import Label
from generator import records
from generator.progress import Reporter
from generator.workers import Workers, batches

BATCH_SIZE = 100
LARGEST_UNSHARED_COUNT = 500


def write_rows(dimension: int, limit: int, workspace: Workspace, workers: Workers, reporter: Reporter) -> int:
    """Add the rows of a dimension that the workspace's draft lacks, and return how many it then has."""
    draft = Draft(workspace)
    total, done = sum(workspace.counts(dimension, limit).values()), draft.count(dimension)
    if done < total:
        draft.learn_labels(_labelled_forms(workspace.records(dimension - 1, limit - 1), dimension - 1))
        label = draft.last_label(dimension)
        describe, work = (
            partial(describe_batch, dimension=dimension),
            batches(workspace.records(dimension, limit, done), BATCH_SIZE),
        )
        with reporter.task(f"Invariants in dimension {dimension}", total, done) as task:
            for rows in workers.map(describe, work) if total > LARGEST_UNSHARED_COUNT else map(describe, work):
                label = draft.add(rows, label)
                task.advance(len(rows))
    return total


def _labelled_forms(ordered: Iterable[bytes], dimension: int) -> Iterator[tuple[str, str]]:
    label = Label(dimension, 0, 0)
    for record in ordered:
        label = label.following(records.n_lattice_points(record))
        yield json_text(records.decode(record, dimension).vertices), str(label)


def describe_batch(batch: list[bytes], dimension: int) -> list[UnlabelledRow]:
    """The rows of some records, all but their labels."""
    return [_describe(record, dimension) for record in batch]


def _describe(record: bytes, dimension: int) -> UnlabelledRow:
    polytope = records.decode(record, dimension)
    values = polytope_invariants(polytope)
    if values["n_lattice_points"] != records.n_lattice_points(record):
        raise CatalogError(f"the search miscounted the lattice points of {polytope.vertices}; please report this")
    fan = fan_normal_form(polytope.fan)
    return UnlabelledRow(
        polytope=schema.polytope_row(values),
        fan=schema.fan_row(fan_invariants(polytope.fan, fan)),
        fan_form=json_text((fan.rays, fan.cones)),
        facet_forms=[_form(facet.vertices, facet.facets) for facet in map(polytope.facet, range(len(polytope.facets)))],
    )


@lru_cache(maxsize=10_000)
def _form(vertices: Matrix, facets: Matrix) -> str:
    return json_text(normal_form(Polytope(vertices, facets)).polytope.vertices)
