"""Everything that the catalog stores about one polytope, apart from labels and certificates.

This is the exact check on the kernels in `generator.invariants`, which write the rows.
"""

from typing import Any

from catalog.geometry import ehrhart, polynomials
from catalog.geometry.fan import Fan
from catalog.geometry.fan_normal_form import ray_digest
from catalog.geometry.lattice_points import lattice_points
from catalog.geometry.normal_form import normal_form
from catalog.geometry.polytope import Polytope
from catalog.geometry.toric import divisors
from catalog.geometry.toric.fano import mori_mukai
from catalog.geometry.toric.variety import variety_name
from catalog.geometry.width import lattice_width


def polytope_invariants(polytope: Polytope) -> dict[str, Any]:
    """The fields of `Entry` that a polytope in normal form decides by itself."""
    points = lattice_points(polytope.vertices, polytope.facets)
    polynomial = ehrhart.ehrhart_polynomial(polytope)
    h_star = ehrhart.h_star(polynomial)
    width, direction = lattice_width(polytope)
    gorenstein_index = ehrhart.gorenstein_index(h_star)
    return {
        "dimension": polytope.dimension,
        "n_lattice_points": len(points),
        "n_interior_points": h_star[-1],
        "n_boundary_points": len(points) - h_star[-1],
        "n_vertices": len(polytope.vertices),
        "n_edges": len(polytope.edges),
        "n_facets": len(polytope.facets),
        "volume": sum(h_star),
        "vertices": polytope.vertices,
        "lattice_points": points,
        "facets": polytope.facets,
        "f_vector": polytope.f_vector,
        "edge_lengths": tuple(sorted(polytope.edge_lengths)),
        "ehrhart": polynomial,
        "h_star": h_star,
        "degree": ehrhart.degree(h_star),
        "width": width,
        "width_direction": direction,
        "is_cayley": width == 1,
        "gorenstein_index": gorenstein_index,
        "is_reflexive": gorenstein_index == 1,
        "n_automorphisms": normal_form(polytope).n_automorphisms,
        "is_ehrhart_positive": ehrhart.is_positive(polynomial),
        "is_unimodal": ehrhart.is_unimodal(h_star),
        "shortest_edge": min(polytope.edge_lengths),
        "nef_value": divisors.nef_value(polytope),
        "is_log_concave": polynomials.is_log_concave(h_star),
        "is_real_rooted": polynomials.is_real_rooted(h_star),
    }


def fan_invariants(fan: Fan, normal_fan: Fan) -> dict[str, Any]:
    """The columns of the table of fans but its label. The name comes from the fan's normal form."""
    return {
        "dimension": fan.dimension,
        "n_rays": len(fan.rays),
        "rays": fan.rays,
        "maximal_cones": fan.cones,
        "edge_parameters": [wall._asdict() for wall in fan.walls],
        "picard_rank": fan.picard_rank,
        "is_fano": fan.is_fano,
        "variety": variety_name(normal_fan),
        "anticanonical_degree": divisors.anticanonical_degree(fan),
        "is_weak_fano": divisors.is_weak_fano(fan),
        "is_minimal": divisors.is_minimal(fan),
        "n_demazure_roots": divisors.n_demazure_roots(fan),
        "mori_mukai": mori_mukai(fan),
        "digest": ray_digest(normal_fan),
    }
