"""A unit of work: certifying a batch of records, and keeping no certificate."""

import json
from dataclasses import replace
from typing import NamedTuple

from generator.invariants.batches import POLYTOPE_VALUES, Batch, lines, polytope_rows
from generator.invariants.kernels.describe import TRIES
from generator.store.workspace import Certified, Uncertified

LONGER_SEARCH = 2**24
"""Each of two searches tries so many heights before the direct tests: 8 times as many as for a row of a catalog."""


class Portion(NamedTuple):
    """A numbered batch."""

    number: int
    batch: Batch


def certify(portion: Portion) -> tuple[int, Certified]:
    """Search for heights for each record, and give the direct tests to those that get none."""
    batch = portion.batch
    tries = [int(cells[0]) for cells in lines(batch, TRIES, LONGER_SEARCH)]
    left = [record for record, number in zip(batch.records, tries, strict=True) if number == 0]
    rows = polytope_rows(replace(batch, records=left, certificates=[""] * len(left))) if left else []
    values = (dict(zip(POLYTOPE_VALUES, row)) for row in rows)
    uncertified = [Uncertified(json.loads(each["vertices"]), each["is_idp"], each["is_quadratic"]) for each in values]
    return portion.number, Certified(len(tries) - len(left), max(tries), uncertified)
