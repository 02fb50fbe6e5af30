"""Recomputing an entry from its vertices."""

import hashlib
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from catalog.database import schema
from catalog.entry import stored_values
from catalog.errors import InputError
from catalog.geometry import moves
from catalog.geometry.ehrhart import sizes
from catalog.geometry.fan import Fan
from catalog.geometry.fan_normal_form import fan_normal_form
from catalog.geometry.hull import convex_hull
from catalog.geometry.linear import Matrix
from catalog.geometry.normal_form import normal_form
from catalog.geometry.polytope import Polytope
from catalog.identification import identify_points
from catalog.invariants import fan_invariants, polytope_invariants
from catalog.labels import Label
from catalog.triangulation.check import RejectedError, heights_of, induced_simplices
from catalog.verification.cases import Case, Findings
from catalog.verification.gaps import Check, Wanted, wanted_within


def check_cases(cases: list[Case]) -> list[Findings]:
    """The findings of each case."""
    return list(map(_check_case, cases))


def _check_case(case: Case) -> Findings:
    entry = case.entry
    try:
        faults = list(_check_place(case))
        if fault := _check_normal_form(case):
            return Findings(entry.label, [*faults, fault], [])
        polytope = Polytope(*convex_hull(entry.vertices))
        form, values, stored = fan_normal_form(polytope.fan), polytope_invariants(polytope), stored_values(entry)
        is_certified = False
        if stored.get("certificate") is not None:
            try:
                points = values["lattice_points"]
                is_certified = bool(
                    induced_simplices(points, heights_of(stored["certificate"], points), values["volume"])
                )
            except RejectedError as error:
                faults.append(f"its certificate is rejected: {error}")
        values |= _answers(polytope, values, is_certified)
        faults += [f"{name} should be {value}" for name, value in values.items() if stored.get(name, value) != value]
        faults += _check_fan(case, form)
        wanted = [*_facets(case, polytope, faults), *_neighbours(case, polytope)]
    except InputError as error:
        return Findings(entry.label, [str(error)], [])
    return Findings(
        entry.label, faults, wanted, (entry.fan, hashlib.sha256(repr(form).encode()).digest()), is_certified
    )


def _check_place(case: Case) -> Iterator[str]:
    entry = case.entry
    place = Label(entry.dimension, entry.n_lattice_points, entry.position)
    if entry.label != str(place):
        yield f"its columns give the label {place}"
    if case.previous is not None and (len(entry.vertices), entry.vertices) <= (len(case.previous), case.previous):
        relation = "a duplicate of" if entry.vertices == case.previous else "out of order after"
        yield f"{relation} {place._replace(position=place.position - 1)}"


def _check_normal_form(case: Case) -> str | None:
    entry, found = case.entry, identify_points(case.entry.vertices, None)
    if not found.smooth:
        return f"not smooth: {found.reason}"
    if found.normal_form != entry.vertices:
        return "the vertices are not in normal form"
    sizes_agree = (found.dimension, found.n_lattice_points) == (entry.dimension, entry.n_lattice_points)
    if not sizes_agree or entry.n_lattice_points > case.limits.get(entry.dimension, 0):
        return f"it has dimension {found.dimension} and {found.n_lattice_points} lattice points"
    return None


def _answers(polytope: Polytope, values: dict[str, Any], is_certified: bool) -> dict[str, bool | None]:
    """A certificate answers three questions. Without one, the direct tests answer two, and may refute the third."""
    if is_certified:
        return {"has_quadratic_triangulation": True, "is_idp": True, "is_quadratic": True}
    from catalog.geometry.toric.ideal import generation

    direct = generation(polytope.vertices, polytope.facets, values["lattice_points"], values["degree"])
    return {"has_quadratic_triangulation": None if direct.is_quadratic else False, **direct._asdict()}


def _check_fan(case: Case, form: Fan) -> Iterator[str]:
    entry = case.entry
    first = case.first_vertices and _named_fan(case.first_vertices)
    if not first or first[0] != (form.rays, form.cones) or Label.parse(entry.fan) > Label.parse(entry.label):
        yield f"its fan is not that of {entry.fan}, or not named after the first polytope that has it"
    elif case.fan_row is None or not case.fan_row.items() <= {"label": entry.fan, **first[1]}.items():
        yield "its fan's row in the table of fans is wrong or missing"


@lru_cache(maxsize=4096)
def _named_fan(vertices: Matrix) -> tuple[tuple[Matrix, Matrix], schema.Row] | None:
    """The normal form and the row of the fan of a polytope in normal form."""
    if identify_points(vertices, None).normal_form != vertices:
        return None
    fan = Polytope(*convex_hull(vertices)).fan
    form = fan_normal_form(fan)
    return (form.rays, form.cones), schema.fan_row(fan_invariants(fan, form))


def _facets(case: Case, polytope: Polytope, faults: list[str]) -> Iterator[Wanted]:
    """The facets of a dimension that the catalog holds. The sizes in all the labels are checked here."""
    if len(case.entry.facet_labels) != len(polytope.facets):
        faults.append("it has not one label for each facet")
    for position, stored in zip(range(len(polytope.facets)), case.entry.facet_labels):
        facet = polytope.facet(position)
        d, (n_points, volume) = facet.dimension, sizes(facet)
        if not stored.startswith(f"S{d}.{n_points}.") or (d == 1 and stored != f"S1.{n_points}.1"):
            faults.append(f"facet {position} is not {stored}")
        elif n_points <= case.limits.get(d, 0):
            form = normal_form(facet).polytope.vertices
            yield Wanted(form, n_points, volume, Check.FACETS, f"its facet {position}", stored)


def _neighbours(case: Case, polytope: Polytope) -> Iterator[Wanted]:
    """Every polytope that further moves reach is a first move of one that must be in the catalog."""
    limit = case.limits[polytope.dimension]
    points = range(limit + 1)
    yield from wanted_within(moves.shifts(polytope, limit), points, Check.NEIGHBOURS, "shifting a facet")
    yield from wanted_within(moves.cuts(polytope), points, Check.NEIGHBOURS, "cutting off a face")
    if case.is_complete:
        yield from wanted_within(moves.blow_ups(polytope), points, Check.BLOW_UPS, "a blow-up")
        yield from wanted_within(moves.blow_downs(polytope), points, Check.BLOW_DOWNS, "a blow-down")
