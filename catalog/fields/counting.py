"""The Ehrhart polynomial and h*, which count the lattice points of all dilates, and what follows from them."""

from fractions import Fraction
from math import comb

from catalog.fields.declaration import declare
from catalog.fields.spelling import ehrhart_spelling, h_star_spelling
from catalog.geometry import polynomials
from catalog.geometry.ehrhart import degree, ehrhart_polynomial, gorenstein_index, h_star, is_positive, is_unimodal
from catalog.geometry.linear import Vector


class CountingFields:
    """The fields that count lattice points."""

    ehrhart: tuple[Fraction, ...] = declare(
        "fractions",
        "Ehrhart polynomial",
        "Counts the lattice points of the dilate kP; constant term first.",
        lambda in_any_coordinates: ehrhart_polynomial(in_any_coordinates),
        spelled=ehrhart_spelling,
    )
    h_star: Vector = declare(
        "vector",
        "h*-vector",
        "The d + 1 coefficients of the h*-polynomial: (1 − t)ᵈ⁺¹ times the sum over k of (lattice points of kP) tᵏ.",
        lambda ehrhart: h_star(ehrhart),
        spelled=h_star_spelling,
    )
    n_interior_points: int = declare(
        "integer",
        "Interior points",
        "Lattice points on no facet.",
        lambda h_star: h_star[-1],
        flag="--interior",
        section="summary",
    )
    n_boundary_points: int = declare(
        "integer",
        "Boundary points",
        "Lattice points on a facet, with the vertices.",
        lambda n_lattice_points, n_interior_points: n_lattice_points - n_interior_points,
        flag="--boundary",
        section="summary",
    )
    volume: int = declare(
        "integer",
        "Volume",
        "Normalized: d! times the usual volume, so the unit simplex has 1.",
        lambda h_star: sum(h_star),
        section="summary",
    )
    degree: int = declare("integer", "Degree", "The degree of the h*-polynomial.", lambda h_star: degree(h_star))
    codegree: int = declare(
        "integer",
        "Codegree",
        "The least k for which kP has an interior lattice point. It is d + 1 minus the degree.",
        lambda dimension, degree: dimension + 1 - degree,
    )
    gorenstein_index: int | None = declare(
        "integer",
        "Gorenstein index",
        "The r for which rP is reflexive, if there is one.",
        lambda h_star: gorenstein_index(h_star),
        optional=True,
    )
    is_reflexive: bool = declare(
        "boolean",
        "Reflexive",
        "Has a lattice point at distance 1 from every facet.",
        lambda gorenstein_index: gorenstein_index == 1,
    )
    is_ehrhart_positive: bool = declare(
        "boolean",
        "Ehrhart positive",
        "Every coefficient of the Ehrhart polynomial is positive.",
        lambda ehrhart: is_positive(ehrhart),
    )
    is_unimodal: bool = declare(
        "boolean",
        "Unimodal h*",
        "The h*-vector never rises again after it has fallen.",
        lambda h_star: is_unimodal(h_star),
    )
    is_log_concave: bool = declare(
        "boolean",
        "Log-concave h*",
        "Each coefficient of the h*-polynomial is positive, and at least the geometric mean of its neighbours.",
        lambda h_star: polynomials.is_log_concave(h_star),
    )
    is_real_rooted: bool = declare(
        "boolean",
        "Real-rooted h*",
        "All roots of the h*-polynomial are real.",
        lambda h_star: polynomials.is_real_rooted(h_star),
    )
    is_magic_positive: bool = declare(
        "boolean",
        "Magic positive",
        "The Ehrhart polynomial has no negative coefficient in the basis kⁱ(1 + k)ᵈ⁻ⁱ. Then h* is real-rooted.",
        lambda ehrhart: all(
            sum((-1) ** (i - j) * comb(len(ehrhart) - 1 - j, i - j) * ehrhart[j] for j in range(i + 1)) >= 0
            for i in range(len(ehrhart))
        ),
    )
