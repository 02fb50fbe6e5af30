"""What the readers return: the points of a polytope, or the rays and cones of a fan."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from catalog.errors import InputError
from catalog.geometry.linear import Matrix, transpose
from catalog.reading.rows import TokenRow

Orientation = Literal["rows", "columns"]
Origin = Literal["matrix", "points", "computed"]
"""A matrix of which the input does not say what it is; one that it calls points; or points that we worked out."""


@dataclass(frozen=True)
class PointList:
    """A matrix from the input. Its `orientation` is None where the notation leaves that open."""

    rows: Matrix
    orientation: Orientation | None = None
    notes: tuple[str, ...] = ()
    origin: Origin = "matrix"
    doubt: str = ""
    """Words in the input that suggest that these are not the points that are meant."""

    def noting(self, *notes: str) -> "PointList":
        """The same, with more to tell the user about how it was read."""
        return replace(self, notes=(*self.notes, *notes)) if notes else self

    def oriented(self, override: Orientation | None) -> "PointList":
        """With the points as rows. Left open, they are the rows unless there are more columns than rows."""
        if self.doubt and not override:
            raise InputError(
                f"{self.doubt}. If the numbers are the points that you mean, say --points rows or --points columns; "
                "if a row b, a means b + a.x >= 0, say --input-format inequalities"
            )
        if self.origin == "computed" and override == "columns":
            raise InputError("--points columns does not apply, since the notation fixes what the numbers mean")
        chosen = override or self.orientation
        notes = self.notes
        if chosen is None:
            chosen = "columns" if 1 < len(self.rows) < len(self.rows[0]) else "rows"
            other = "rows" if chosen == "columns" else "columns"
            notes += (f"the points were read as {chosen}; --points {other} overrides this",)
        elif (override and self.origin != "computed") or chosen == "columns":
            notes += (f"the points were read as {chosen}",)
        return PointList(transpose(self.rows) if chosen == "columns" else self.rows, "rows", notes, self.origin)


@dataclass(frozen=True)
class FanRows:
    """Rays, and cones that name them by their positions from `first_index` on. The cones may be left out."""

    rays: Sequence[TokenRow]
    cones: Sequence[TokenRow] = ()
    first_index: int = 0
    parameters: Mapping[str, Sequence[TokenRow]] = field(default_factory=dict)
    """The further properties of a `ParameterFan`; a single number is a row with one entry."""
    polytope: PointList | None = None
    """The polytope of a record that holds both."""


Shape = PointList | FanRows
