"""The rules that the search can do without, as bits. `docs/growth-search.md` proves each under its name."""

from catalog.runtime.kernel import kernel
from generator.search.growth.kernels.state import State

LARGEST_FACET = 1 << 0
TIP_VERTICES = 1 << 1
LOOKING_UP = 1 << 2
LEAST_HEIGHTS = 1 << 3
PICK = 1 << 4
SYMMETRY = 1 << 5
PRISMS = 1 << 6
RIEMANN_ROCH = 1 << 7
SECOND_LAYER = 1 << 8
ROUNDING_UP = 1 << 9
HALF_HEIGHTS = 1 << 10
RULES = {
    "largest-facet": LARGEST_FACET,
    "tip-vertices": TIP_VERTICES,
    "looking-up": LOOKING_UP,
    "least-heights": LEAST_HEIGHTS,
    "pick": PICK,
    "symmetry": SYMMETRY,
    "prisms": PRISMS,
    "riemann-roch": RIEMANN_ROCH,
    "second-layer": SECOND_LAYER,
    "rounding-up": ROUNDING_UP,
    "half-heights": HALF_HEIGHTS,
}
ALL_RULES = sum(RULES.values())

ANY, PRISM, NO_PRISM = 0, 1, 2
"""What a lift looks for. A prism has a facet at height 1 over the base."""


@kernel
def uses(s: State, rule: int) -> bool:
    """Whether a rule is on."""
    return s.rules & rule != 0
