"""An entry's fields together: as attributes, in their order, and as far as each format version stores them."""

from collections.abc import Iterable, Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, NoReturn, TypeVar

from catalog.errors import PastLimitError, warn
from catalog.fields import varieties
from catalog.fields.balance import BalanceFields
from catalog.fields.computing import Values
from catalog.fields.counting import CountingFields
from catalog.fields.declaration import DECLARED, LIST_KINDS, STEPS, Field, check_inputs, function_of, not_computed
from catalog.fields.duality import DualityFields
from catalog.fields.naming import NamingFields
from catalog.fields.quadrics import QuadricFields
from catalog.fields.shape import ShapeFields
from catalog.fields.stability import StabilityFields
from catalog.fields.values import to_json_value
from catalog.fields.varieties import PolarizationFields, VarietyFields
from catalog.geometry.polytope import Polytope

STORED_SINCE = {
    1: """label dimension n_lattice_points position n_interior_points n_boundary_points n_vertices n_edges n_facets
        volume vertices lattice_points facets facet_labels f_vector edge_lengths ehrhart h_star degree width
        width_direction is_cayley gorenstein_index is_reflexive n_automorphisms is_idp is_quadratic is_ehrhart_positive
        is_unimodal fan picard_rank is_fano variety""",
    2: """has_quadratic_triangulation certificate shortest_edge nef_value is_log_concave is_real_rooted
        anticanonical_degree is_weak_fano is_minimal n_demazure_roots mori_mukai""",
    3: """face_volumes dual_defect dual_degree ed_degree barycenter futaki_vanishes futaki_ono_vanishes
        tangent_stability is_magic_positive is_kaehler_einstein""",
}
"""The fields that each format version began to store, in the order of their columns. All others are computed."""
FANO_STORED_SINCE = {
    5: """fano_label fano_index pseudo_index betti_numbers least_ch2 minimal_bundle_dimension is_symmetric
        mabuchi_constant delta_invariant alpha_invariant""",
}
"""The same for the further fields that only the Fano collection stores."""


def stored_in(version: int, *, is_fano: bool = False) -> list[str]:
    """The fields that a format version stores, in the first collection or in the Fano collection."""
    parts = [*STORED_SINCE.items(), *(FANO_STORED_SINCE.items() if is_fano else ())]
    return [name for since, names in parts if since <= version for name in names.split()]


FORMAT_VERSION = max(*STORED_SINCE, *FANO_STORED_SINCE)
STORED_FIELDS = {name: DECLARED[name] for name in stored_in(FORMAT_VERSION)}
"""The fields that a new catalog stores in both collections."""
FANO_FIELDS = {name: DECLARED[name] for name in stored_in(FORMAT_VERSION, is_fano=True)}
OF_THE_CERTIFICATE = ("certificate", "is_idp", "is_quadratic", "has_quadratic_triangulation")
TOO_LARGE_TO_STORE = ("lattice_points", *OF_THE_CERTIFICATE)
"""A sevenfold has no cells for these. Null stands in their columns."""
FIELDS = STORED_FIELDS | DECLARED
FAN_FIELDS = {name: each for name, each in FIELDS.items() if each.of_fan}
POLYTOPE_COLUMNS = {name: each for name, each in STORED_FIELDS.items() if not each.of_fan}
FAN_COLUMNS: dict[str, Field] = {
    each.name: each
    for each in (
        *(FIELDS["label"], FIELDS["dimension"], varieties.N_RAYS, FIELDS["rays"], FIELDS["maximal_cones"]),
        *(varieties.EDGE_PARAMETERS, *(each for each in STORED_FIELDS.values() if each.of_fan), varieties.DIGEST),
    )
}
COLUMNS = POLYTOPE_COLUMNS | FAN_COLUMNS
check_inputs({name: function_of(name) for name in (*FIELDS, *STEPS)})


class Record(
    NamingFields,
    CountingFields,
    ShapeFields,
    QuadricFields,
    PolarizationFields,
    VarietyFields,
    DualityFields,
    BalanceFields,
    StabilityFields,
):
    """A smooth polytope in normal form, with an attribute for each field. It cannot be changed."""

    _values: Values

    def __init__(self, values: Values) -> None:
        self.__dict__["_values"] = values

    def __setattr__(self, name: str, _: object = None) -> NoReturn:
        raise AttributeError(f"an entry cannot be changed, and so neither can its {name}")

    __delattr__ = __setattr__

    if not TYPE_CHECKING:  # Else a type checker would let any misspelt field pass.

        def __getattr__(self, name: str) -> Any:
            if name.startswith("_") or name not in self._values.own:
                raise AttributeError(f"an entry has no attribute {name!r}", name=name, obj=self)
            try:
                return self._values[name]
            except PastLimitError as error:
                raise not_computed(name, error) from None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._values,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Record):
            return NotImplemented
        return self.label == other.label and _vertices(self) == _vertices(other)

    def __hash__(self) -> int:
        return hash(_vertices(self))


def _vertices(record: Record) -> object:
    return record._values.of_polytope["vertices"]


AnyRecord = TypeVar("AnyRecord", bound=Record)


def values_of(record: Record) -> Values:
    """The fields and steps of an entry, by name."""
    return record._values


def lookup_of(record: Record) -> Any:
    """The `LabelLookup` of the catalog that an entry came from, or in which its relatives are looked up; or None."""
    return record._values.lookup


def polytope_of(record: Record) -> Polytope:
    """An entry's polytope, in normal form."""
    return record._values["polytope"]  # type: ignore[no-any-return]


def name_of(record: Record) -> str:
    """What output calls an entry: its label, or else its place in the input, as in #3."""
    return record._values.name


def known_values(owner: object, names: Iterable[str]) -> tuple[dict[str, Any], dict[str, str]]:
    """The values of some attributes; and for each of them that is past a limit, the reason instead."""
    if isinstance(owner, Record):
        return owner._values.known(names)
    values, reasons = {}, {}
    for name in names:
        try:
            values[name] = getattr(owner, name)
        except PastLimitError as error:
            reasons[name] = str(error).partition(": ")[2]
    return values, reasons


def warn_of_unknown(reasons: Mapping[str, str]) -> None:
    """Say which fields are left out, and why."""
    for reason in dict.fromkeys(reasons.values()):
        names = [name for name in reasons if reasons[name] == reason]
        warn(f"{', '.join(names)} {'are' if names[1:] else 'is'} not computed: {reason}")


@cache
def usual_fields(further: tuple[str, ...] = (), left_out: tuple[str, ...] = (), is_shown: bool = False) -> list[str]:
    """The fields of output with no columns named, given those attributes of `Values`. `show` adds all single values."""
    single = (name for name, each in FIELDS.items() if is_shown and each.kind not in LIST_KINDS)
    return [name for name in dict.fromkeys([*STORED_FIELDS, *further, *single]) if name not in left_out]


def usual_values(record: Record, *, is_shown: bool = False) -> dict[str, Any]:
    """The values of the usual fields, and of the user's own. A warning names those that are past a limit."""
    given = record._values
    values, reasons = given.known([*usual_fields(given.further, given.left_out, is_shown), *given.own])
    warn_of_unknown(reasons)
    return values


def json_values(record: Record, *, is_shown: bool = False) -> dict[str, Any]:
    """Like `usual_values`, as JSON values. Fractions become strings such as "3/2"."""
    values = usual_values(record, is_shown=is_shown)
    return {name: to_json_value(FIELDS[name].kind if name in FIELDS else "any", x) for name, x in values.items()}
