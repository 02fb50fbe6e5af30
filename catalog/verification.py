"""Rechecking a catalog with exact geometry, by none of the code that searched for it."""

import hashlib
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from catalog.database import schema
from catalog.database.reader import Reader
from catalog.entry import Entry
from catalog.errors import InputError
from catalog.geometry import moves
from catalog.geometry.fan_normal_form import fan_normal_form
from catalog.geometry.hull import convex_hull
from catalog.geometry.linear import Matrix
from catalog.geometry.normal_form import normal_form
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import smooth_polytope
from catalog.identification import identify_points, look_up
from catalog.invariants import fan_invariants, polytope_invariants
from catalog.labels import Label


class Batch(NamedTuple):
    """Some entries of a catalog, to be checked by one worker."""

    path: Path
    labels: list[str]


class Findings(NamedTuple):
    """What is wrong in a batch, and for each fan that is first met there, its label and a digest of its form."""

    faults: list[str]
    fans: list[tuple[str, bytes]]


def check_structure(reader: Reader) -> Iterator[str]:
    """The faults of the list as a whole: the file, the counts, and the labels and their order."""
    yield from (f"the file is damaged: {fault}" for fault in reader.file_faults())
    counts = reader.tally("dimension")
    for dimension in sorted({*counts, *reader.coverage}, key=str):
        stated = reader.coverage[dimension].n_polytopes if dimension in reader.coverage else 0
        if counts.get(dimension, 0) != stated:
            yield f"dimension {dimension} has {counts.get(dimension, 0)} rows, but the catalog records {stated}"
    if len(reader.tally("fan")) != reader.count_fans():
        yield "the table of fans does not hold exactly the fans that polytopes refer to"
    previous: tuple[Label, int, Matrix] = (Label(0, 0, 0), 0, ())
    for row in reader.values(["label", "dimension", "n_lattice_points", "position", "vertices"]):
        label = Label(row["dimension"], row["n_lattice_points"], row["position"])
        key = (len(row["vertices"]), row["vertices"])
        is_same_size = label[:2] == previous[0][:2]
        expected = label._replace(position=previous[0].position + 1 if is_same_size else 1)
        if row["label"] != str(label):
            yield f"{row['label']}: its columns give the label {label}"
        if label != expected:
            yield f"{row['label']}: the labels skip or repeat; {expected} is due here"
        if is_same_size and key <= previous[1:]:
            yield f"{row['label']}: {'a duplicate of' if key == previous[1:] else 'out of order after'} {previous[0]}"
        if not reader.covers(*label[:2]):
            yield f"{row['label']}: lies outside the range that the catalog records"
        previous = (label, *key)


def check_batch(batch: Batch) -> Findings:
    """Recompute some entries, and look for the polytopes next to them."""
    findings = Findings([], [])
    with Reader(batch.path) as reader:
        for label in batch.labels:
            try:
                faults = list(_check_entry(reader, reader.get(label), findings))
            except InputError as error:
                faults = [str(error)]
            findings.faults.extend(f"{label}: {fault}" for fault in faults)
    return findings


def _check_entry(reader: Reader, entry: Entry, findings: Findings) -> Iterator[str]:
    found = identify_points(entry.vertices, None)
    if not found.smooth:
        yield f"not smooth: {found.reason}"
    elif found.normal_form != entry.vertices:
        yield "the vertices are not in normal form"
    elif found.n_lattice_points != entry.n_lattice_points or not reader.covers(found.dimension, entry.n_lattice_points):
        yield f"it has dimension {found.dimension} and {found.n_lattice_points} lattice points"
    else:
        polytope = Polytope(*convex_hull(entry.vertices))
        for name, value in polytope_invariants(polytope).items():
            if getattr(entry, name) != value:
                yield f"{name} should be {value}"
        yield from _check_fan(reader, entry, polytope, findings)
        yield from _check_facets(reader, entry, polytope)
        yield from _check_neighbours(reader, polytope)


def _check_fan(reader: Reader, entry: Entry, polytope: Polytope, findings: Findings) -> Iterator[str]:
    form = fan_normal_form(polytope.fan)
    if entry.fan == entry.label:
        findings.fans.append((entry.label, hashlib.sha256(repr(form).encode()).digest()))
        if reader.fan_row(entry.label) != {
            "label": entry.label,
            **schema.fan_row(fan_invariants(polytope.fan, form)),
        }:
            yield "its row in the table of fans is wrong or missing"
        return
    first = reader.get(entry.fan)
    named = smooth_polytope(identify_points(first.vertices, None).normal_form or entry.vertices)
    is_first = first.fan == first.label and Label.parse(first.label) < Label.parse(entry.label)
    if not is_first or not isinstance(named, Polytope) or fan_normal_form(named.fan) != form:
        yield f"its fan is not that of {entry.fan}, or not named after the first polytope that has it"


def _check_facets(reader: Reader, entry: Entry, polytope: Polytope) -> Iterator[str]:
    if len(entry.facet_labels) != len(polytope.facets):
        yield "it has not one label for each facet"
    for position, stored in zip(range(len(polytope.facets)), entry.facet_labels):
        facet = polytope.facet(position)
        n_points, label = look_up(reader, facet)
        if facet.dimension == 1:
            label = str(Label(1, n_points, 1))
        if label is None and reader.covers(facet.dimension, n_points):
            yield f"gap: its facet {normal_form(facet).polytope.vertices} is missing"
        elif label not in (None, stored) or not stored.startswith(f"S{facet.dimension}.{n_points}."):
            yield f"facet {position} is not {stored}"


def _check_neighbours(reader: Reader, polytope: Polytope) -> Iterator[str]:
    """Every polytope that further moves reach is a first move of one that must be in the catalog."""
    limit = reader.coverage[polytope.dimension].limit
    for move, results in (
        ("shifting a facet", moves.shifts(polytope, limit)),
        ("cutting off a face", moves.cuts(polytope)),
    ):
        for result in results:
            n_points, label = look_up(reader, result)
            if label is None and n_points <= limit:
                yield f"gap: {move} gives {normal_form(result).polytope.vertices}, which is missing"
