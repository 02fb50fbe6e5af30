"""Oda's minimal fans, with the rays and cones of the files in the appendix of Lorenz's thesis."""

from itertools import combinations, product
from typing import Any

from generator.search.blowup.parameter_fan import Bounds, ParameterFan

_FREE, _BY_SYMMETRY = Bounds(), Bounds(low=0)


def minimal_fans(dimension: int) -> list[ParameterFan]:
    """The families from which the normal fans in dimension 2 or 3 come by blowing up."""
    return {2: _surfaces, 3: _threefolds}[dimension]()


def describe_minimal_fans() -> list[dict[str, Any]]:
    """Each family with its edge parameters, and with polynomials as text such as "-a*b + c"."""
    return [
        {
            "name": family.name,
            "dimension": family.fan.dimension,
            "rays": [list(map(str, ray)) for ray in family.fan.rays],
            "maximal_cones": family.fan.cones,
            "edge_parameters": [w._asdict() | {"parameters": list(map(str, w.parameters))} for w in family.fan.walls],
        }
        for family in (*_surfaces(), *_threefolds())
    ]


def _surfaces() -> list[ParameterFan]:
    return [
        ParameterFan.build("P^2", ((1, 0), (0, 1), (-1, -1)), list(combinations(range(3), 2))),
        ParameterFan.build(
            "F_a",
            ((1, 0), (0, 1), (0, -1), (-1, 0)),
            list(product((0, 3), (1, 2))),
            [(3, 1, 0, 1)],
            [_BY_SYMMETRY],
        ),
    ]


def _threefolds() -> list[ParameterFan]:
    units = ((1, 0, 0), (0, 1, 0), (0, 0, 1))
    return [
        ParameterFan.build("3^4", (*units, (-1, -1, -1)), list(combinations(range(4), 3))),
        ParameterFan.build(
            "(3^2 4^3)'",
            (*units, (0, 0, -1), (-1, -1, 0)),
            [(*side, pole) for side in combinations((0, 1, 4), 2) for pole in (2, 3)],
            [(4, 2, 0, -1)],
            [_BY_SYMMETRY],
        ),
        ParameterFan.build(
            "(3^2 4^3)''",
            (*units, (0, -1, -1), (-1, 0, 0)),
            [(*side, pole) for side in combinations((1, 2, 3), 2) for pole in (0, 4)],
            [(4, 1, 0, 1), (4, 2, 1, 1)],
            [_FREE] * 2,
        ),
        ParameterFan.build(
            "4^6",
            (*units, (0, 0, -1), (0, -1, 0), (-1, 0, 0)),
            list(product((0, 5), (1, 4), (2, 3))),
            [(5, 1, 0, -1), (4, 2, 1, 1), (5, 2, 2, 1)],
            [_FREE] * 3,
        ),
        ParameterFan.build(
            "3^2 4^3 6^2",
            (*units, (0, 0, -1), (0, 1, -1), (0, -1, 0), (-1, 2, -1)),
            [(*side, pole) for side in ((1, 2), (2, 5), (3, 5), (3, 4)) for pole in (0, 6)] + [(0, 1, 6), (0, 4, 6)],
            [(5, 2, 0, -1)],
            [_FREE],
        ),
    ]
