"""The rows of the Fano collection. The kernels give what they give in the first one, but for the certificate."""

from collections.abc import Sequence
from typing import NamedTuple

from catalog.errors import InputError
from catalog.fields.computing import NO_LIMITS, Values
from catalog.fields.record import FANO_FIELDS, STORED_FIELDS, TOO_LARGE_TO_STORE
from catalog.geometry.dissection import box_points, pulled_simplices
from catalog.geometry.hull import convex_hull
from catalog.geometry.linear import Matrix
from catalog.geometry.polytope import Polytope
from catalog.geometry.smoothness import smooth_hull, smooth_polar
from catalog.geometry.toric.fano import is_reflexive
from catalog.geometry.toric.ideal import idp_witness
from catalog.labels import Label
from catalog.limits import MAX_CERTIFIED_FANO_DIMENSION, MAX_TESTED_POINTS
from catalog.storage.cells import Layout, StoredValues
from catalog.storage.schema import StoredRow, encode
from catalog.triangulation.searching import find_certificate
from generator.rows.batches import FROM_THE_LIST, Batch, measure
from generator.rows.describe import FACET_FORMS, NORMAL_RECORDS, REFLEXIVE
from generator.store import records

LARGEST_PLAIN_DIMENSION = 3
"""Up to here, plain Python finds the certificates sooner than compiled code is loaded."""
_NOT_MEASURED = (*FROM_THE_LIST, *TOO_LARGE_TO_STORE, "is_kaehler_einstein", "futaki_ono_vanishes")


class FanoMember(NamedTuple):
    """A polytope as the search gives it, by the `rays` of its fan; or as a list does, by `vertices`."""

    label: Label
    rays: Matrix = ()
    vertices: Matrix = ()
    certificate: Matrix | None = None


def polar_of(rays: Matrix) -> Polytope:
    """The smooth reflexive polytope of a smooth Fano polytope."""
    polar = smooth_polar(*convex_hull(rays))
    assert isinstance(polar, Polytope)
    return polar


def fano_rows(compiled: bool, members: Sequence[FanoMember]) -> list[StoredRow]:
    """The cells of some members of one dimension, but for the labels of their facets.

    A reflexive polytope is the union of pyramids of height 1 over its facets. So its barycenter is the interior point
    just if its boundary has the same: the Kähler–Einstein test is Futaki's. Futaki and Ono's test includes that one.
    """
    d = members[0].label.dimension
    given = Batch(d, [records.encode(_polytope(each), 0) for each in members], compiled)
    sheet = measure(
        Batch(d, measure(given, NORMAL_RECORDS).packed("normal_record", records.ENTRY), compiled), REFLEXIVE
    )
    columns = {name: sheet.cells(name) for name in STORED_FIELDS if name not in _NOT_MEASURED}
    rows = []
    for (label, _, vertices, certificate), *cells in zip(members, *columns.values(), strict=True):
        row = dict(zip(columns, cells), label=str(label), position=label.position, fan=str(label), facet_labels="[]")
        if vertices and encode("matrix", vertices) != row["vertices"]:
            raise InputError(f"{label} is not in normal form")
        row["is_kaehler_einstein"] = row["futaki_vanishes"]
        row |= {} if row["futaki_vanishes"] else {"futaki_ono_vanishes": 0}
        row |= dict.fromkeys(TOO_LARGE_TO_STORE) if d > MAX_CERTIFIED_FANO_DIMENSION else {}
        rows.append(completed(row | ({"certificate": encode("matrix", certificate)} if certificate else {})))
    return rows


def _polytope(member: FanoMember) -> Polytope:
    label = member.label
    polytope = polar_of(member.rays) if member.rays else smooth_hull(member.vertices)
    if not (isinstance(polytope, Polytope) and polytope.dimension == label.dimension and is_reflexive(polytope)):
        raise InputError(f"{label} is not a smooth reflexive polytope of its dimension")
    if member.certificate and label.dimension > MAX_CERTIFIED_FANO_DIMENSION:
        raise InputError(f"{label} has a certificate, but the catalog keeps none in its dimension")
    return polytope


def completed_rows(rows: Sequence[StoredRow]) -> list[StoredRow]:
    """Some rows of an older format, with the cells that they lack."""
    return list(map(completed, rows))


def completed(row: StoredRow) -> StoredRow:
    """A row with all cells. Those that it has stay as they are, and each other takes its field's exact value."""
    values = StoredValues(None, Layout.of("the Fano collection", list(row)), tuple(row.values()))
    values.effort, values["fano_label"] = NO_LIMITS, row["label"]
    if "certificate" not in row:
        given = values["facets"], values["lattice_points"], values["h_star"]
        values["certificate"] = find_certificate(*given, compiled=row["dimension"] > LARGEST_PLAIN_DIMENSION)
    if "is_idp" not in row and not values["certificate"]:
        decide_directly(values)
    return {name: row[name] if name in row else encode(field.kind, values[name]) for name, field in FANO_FIELDS.items()}


def decide_directly(values: Values) -> None:
    """Give a polytope with no certificate the direct tests. If it is large, the one for quadrics is left out."""
    polytope = values["uncertified"] = values["polytope"]
    if values["n_lattice_points"] > MAX_TESTED_POINTS:
        generators = (x for each in pulled_simplices(polytope.vertices, polytope.facets) for x in box_points(each))
        is_idp = not idp_witness(polytope.facets, values["lattice_points"], generators)
        values |= {"is_idp": is_idp, "is_quadratic": None, "has_quadratic_triangulation": None if is_idp else False}


def facet_forms(compiled: bool, polytopes: Sequence[Polytope]) -> list[list[bytes]]:
    """For each of some polytopes in normal form, the beginning of each facet's record, up to its vertices."""
    batch = Batch(polytopes[0].dimension, [records.encode(each, 0) for each in polytopes], compiled)
    forms = iter(measure(batch, FACET_FORMS).packed("facet_forms", records.ENTRY))
    return [[next(forms) for _ in each.facets] for each in polytopes]
