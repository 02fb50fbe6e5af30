"""The answer to whether a polytope has a quadratic triangulation."""

from dataclasses import asdict, dataclass
from typing import Any

from catalog.geometry.linear import Matrix, Vector


@dataclass(frozen=True, kw_only=True)
class Triangulation:
    """A regular unimodular flag triangulation, or the reason that none is given.

    `has_quadratic_triangulation` is None if the question is undecided. `points` are all the lattice points, sorted.
    The lower hull of the points at their `heights` consists of the `simplices`, whose entries are indices of points.
    A `witness` (k, x) is a lattice point x of kP that shows that there is no such triangulation.
    """

    label: str | None = None
    has_quadratic_triangulation: bool | None
    reason: str | None = None
    points: Matrix
    heights: Vector | None = None
    simplices: Matrix | None = None
    witness: tuple[int, Vector] | None = None
    notes: tuple[str, ...] = ()

    def as_dict(self) -> dict[str, Any]:
        """Every field, ready for `json.dumps`.

        >>> from catalog import triangulate
        >>> triangulate([(0, 0), (1, 0), (0, 1)]).as_dict()["simplices"]
        ((0, 1, 2),)
        """
        return asdict(self)
