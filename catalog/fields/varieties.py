"""The toric variety of the normal fan, and the line bundle L that the polytope gives it."""

from fractions import Fraction
from functools import partial

from catalog.fields.constructions import description_spelling
from catalog.fields.declaration import NOT_FANO, Field, declare, step
from catalog.fields.spelling import betti_numbers_spelling, mori_mukai_spelling, variety_spelling
from catalog.fields.values import json_text
from catalog.geometry.fan import Fan
from catalog.geometry.fan_normal_form import fan_normal_form, ray_digest
from catalog.geometry.linear import Matrix, Vector
from catalog.geometry.toric import curves, divisors, invariants, symmetry, thresholds
from catalog.geometry.toric.description import describe
from catalog.geometry.toric.fano import mori_mukai
from catalog.geometry.toric.variety import variety_name

_of_fan = partial(declare, of_fan=True)
_of_fano = partial(_of_fan, optional=True, no_value=NOT_FANO)


class PolarizationFields:
    """The fields of the variety with its line bundle L."""

    nef_value: Fraction = declare(
        "fraction",
        "Nef value",
        "The least t for which K + tL is nef: negative on no curve. K is the canonical divisor, and L the polytope's.",
        lambda in_any_coordinates: divisors.nef_value(in_any_coordinates),
        section="right",
    )
    delta_invariant: Fraction = declare(
        "fraction",
        "δ-invariant",
        "The stability threshold of L: 1 over the greatest lattice distance of the barycenter from a facet.",
        lambda facets, barycenter: thresholds.delta_invariant(facets, barycenter),
    )
    alpha_invariant: Fraction = declare(
        "fraction",
        "α-invariant",
        "The global log canonical threshold of L: 1 over the greatest lattice distance of a vertex from a facet.",
        lambda in_any_coordinates: thresholds.alpha_invariant(in_any_coordinates),
    )


class VarietyFields:
    """The fields that depend on the fan alone."""

    picard_rank: int = _of_fan(
        "integer",
        "Picard rank",
        "The number of facets minus the dimension.",
        lambda n_rays, dimension: n_rays - dimension,
    )
    is_fano: bool = _of_fan(
        "boolean",
        "Fano",
        "The anticanonical divisor −K is ample, so the fan is that of a reflexive polytope.",
        lambda fan_in_any_coordinates: fan_in_any_coordinates.is_fano,
    )
    variety: str | None = _of_fan(
        "text",
        "Toric variety",
        "The variety’s usual name, if it has one.",
        lambda fan_form: variety_name(fan_form),
        spelled=variety_spelling,
        optional=True,
        flag="",
        section="elsewhere",
    )
    anticanonical_degree: int = _of_fan(
        "integer",
        "Anticanonical degree",
        "The d-fold self-intersection of the anticanonical divisor −K, the sum of those of the facets. "
        "It may be negative.",
        lambda fan_in_any_coordinates: divisors.anticanonical_degree(fan_in_any_coordinates),
    )
    is_weak_fano: bool = _of_fan(
        "boolean",
        "Weak Fano",
        "The anticanonical divisor −K is nef: negative on no curve.",
        lambda fan_in_any_coordinates: divisors.is_weak_fano(fan_in_any_coordinates),
    )
    is_minimal: bool = _of_fan(
        "boolean",
        "Minimal",
        "The fan is not a blow-up of another smooth fan.",
        lambda fan_in_any_coordinates: divisors.is_minimal(fan_in_any_coordinates),
    )
    n_demazure_roots: int = _of_fan(
        "integer",
        "Demazure roots",
        "The variety’s automorphism group has dimension d plus this.",
        lambda fan_in_any_coordinates: divisors.n_demazure_roots(fan_in_any_coordinates),
    )
    mori_mukai: str | None = _of_fan(
        "text",
        "Mori–Mukai number",
        "The number of a Fano threefold in Mori and Mukai’s list, such as 3-27.",
        lambda fan_in_any_coordinates: mori_mukai(fan_in_any_coordinates),
        spelled=mori_mukai_spelling,
        no_value=NOT_FANO,
        optional=True,
        flag="",
        section="elsewhere",
    )
    is_kaehler_einstein: bool | None = _of_fan(
        "boolean",
        "Kähler–Einstein",
        "Has such a metric: the reflexive polytope’s barycenter is its interior point. "
        "Defined only for Fano varieties.",
        lambda fan_in_any_coordinates: divisors.is_kaehler_einstein(fan_in_any_coordinates),
        optional=True,
        no_value=NOT_FANO,
    )
    description: str | None = _of_fan(
        "text",
        "Construction",
        "A construction from projective spaces that gives this variety and no other, if there is one.",
        lambda fan_in_any_coordinates: (found := describe(fan_in_any_coordinates)) and found.text,
        spelled=description_spelling,
        optional=True,
    )
    fano_label: str | None = _of_fano(
        "label",
        "Fano label",
        "The label of a Fano variety in the Fano collection.",
        lambda lookup, values, is_fano: lookup.fano_label_of(values) if lookup and is_fano else None,
        flag="",
    )
    betti_numbers: Vector = _of_fan(
        "vector",
        "Betti numbers",
        "The ranks of the variety’s cohomology in the even degrees 0, 2, …, 2d. The odd ones are 0.",
        lambda fan_in_any_coordinates: invariants.betti_numbers(fan_in_any_coordinates),
        spelled=betti_numbers_spelling,
    )
    least_ch2: Fraction | None = _of_fan(
        "fraction",
        "Least ch₂",
        "The least degree of the second Chern character on an invariant surface. 2-Fano is Fano with this positive.",
        lambda fan_in_any_coordinates: invariants.least_ch2(fan_in_any_coordinates),
        optional=True,
        no_value="no surface",
    )
    minimal_bundle_dimension: int | None = _of_fan(
        "integer",
        "Minimal bundle dimension",
        "One less than the size of the smallest primitive collection with sum 0. A projective variety has one.",
        lambda fan_in_any_coordinates: invariants.minimal_bundle_dimension(fan_in_any_coordinates),
        optional=True,
        no_value="no such collection",
    )
    is_symmetric: bool = _of_fan(
        "boolean",
        "Symmetric",
        "The symmetries of the fan fix no vector but 0.",
        lambda fan_in_any_coordinates: symmetry.is_symmetric(fan_in_any_coordinates),
    )
    fano_index: int | None = _of_fano(
        "integer",
        "Fano index",
        "The greatest integer that divides −K in the Picard group of a Fano variety.",
        lambda fan_in_any_coordinates: invariants.fano_index(fan_in_any_coordinates),
    )
    pseudo_index: int | None = _of_fano(
        "integer",
        "Pseudo-index",
        "The least degree of −K on an invariant curve of a Fano variety.",
        lambda fan_in_any_coordinates: invariants.pseudo_index(fan_in_any_coordinates),
    )
    mabuchi_constant: Fraction | None = _of_fano(
        "fraction",
        "Mabuchi constant",
        "On a Fano variety’s reflexive polytope around 0, the greatest value of the affine θ with ∫θ = 0 and ∫xθ = ∫x.",
        lambda fan_in_any_coordinates: invariants.mabuchi_constant(fan_in_any_coordinates),
        is_long=True,
    )
    rays: Matrix = _of_fan("matrix", "Rays", "The primitive inner normals.", lambda normal_fan: normal_fan.rays)
    maximal_cones: Matrix = _of_fan(
        "matrix", "Cones", "The rays of each maximal cone, counted from 0.", lambda normal_fan: normal_fan.cones
    )
    primitive_relations: Matrix = _of_fan(
        "matrix",
        "Primitive relations",
        "For each primitive collection, multiples of the rays that add up to 0: 1 on it, and at most 0 off it.",
        lambda normal_fan: curves.primitive_relations(normal_fan),
    )
    wall_relations: Matrix = _of_fan(
        "matrix",
        "Wall relations",
        "For each wall, in the order of their rays, the intersection numbers of its curve with the rays’ divisors.",
        lambda normal_fan: curves.wall_relations(normal_fan),
    )
    mori_generators: Matrix = _of_fan(
        "matrix",
        "Mori generators",
        "A curve for each extreme ray of the Mori cone: its intersection numbers with the rays’ divisors.",
        lambda normal_fan: curves.nef_and_mori_generators(normal_fan)[1],
    )
    nef_generators: Matrix = _of_fan(
        "matrix",
        "Nef generators",
        "A divisor for each extreme ray of the nef cone: a coefficient for each ray, with zeros on the first cone.",
        lambda normal_fan: curves.nef_and_mori_generators(normal_fan)[0],
    )


@step
def fan_form(fan_in_any_coordinates: Fan) -> Fan:
    """The fan's own normal form."""
    return fan_normal_form(fan_in_any_coordinates)


@step
def n_rays(fan_in_any_coordinates: Fan) -> int:
    """The number of rays."""
    return len(fan_in_any_coordinates.rays)


@step
def edge_parameters(normal_fan: Fan) -> str:
    """A JSON object for each wall: its two opposite rays add up to the sum of parameters[i] times ray rays[i]."""
    return json_text([wall._asdict() for wall in normal_fan.walls])


@step
def digest(fan_form: Fan) -> int:
    """A checksum of the rays in the fan's normal form, by which a fan is looked up."""
    return ray_digest(fan_form)


# The table of fans has columns for these steps too.
N_RAYS = Field("integer", "Rays", "", n_rays, of_fan=True, name="n_rays")
EDGE_PARAMETERS = Field("walls", "Edge parameters", "", edge_parameters, of_fan=True, name="edge_parameters")
DIGEST = Field("integer", "Digest", "", digest, of_fan=True, name="digest")
