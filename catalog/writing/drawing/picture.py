"""The shapes of a picture, and the styles that all image formats share."""

from dataclasses import dataclass, field
from typing import NamedTuple

Point = tuple[float, float]

WIDTH, HEIGHT, MARGIN = 360, 270, 14  # of an image, in points
INK = "#1b2a41"
FACE_COLOUR = "#3d7cc9"
DASHES = (3.5, 3)  # a dash and a gap, in widths of the line


class Stroke(NamedTuple):
    """How a line looks; widths are in points."""

    colour: str
    width: float
    dashed: bool = False


class Mark(NamedTuple):
    """How a dot looks; the radius is in points."""

    rim: str
    fill: str
    radius: float


# STROKES and DOTS are in drawing order; faces are drawn just after the grid. The dots differ in grey print too.
STROKES = {
    "grid": Stroke("#c3cad4", 0.5),
    "hidden": Stroke("#5d6d83", 0.9, dashed=True),
    "thin": Stroke("#5d6d83", 0.8),
    "edge": Stroke(INK, 1.5),
}
DOTS = {
    "hidden boundary": Mark("#7686a0", "#e6ecf5", 2.3),
    "hidden vertex": Mark("#66758c", "#66758c", 3.0),
    "interior": Mark("#8a3200", "#f28a30", 3.4),
    "boundary": Mark(INK, "#ffffff", 2.8),
    "vertex": Mark(INK, INK, 3.6),
}


class Face(NamedTuple):
    """A filled polygon."""

    corners: tuple[Point, ...]
    opacity: float


class Line(NamedTuple):
    """A path in one of the STROKES."""

    points: tuple[Point, ...]
    style: str


class Dot(NamedTuple):
    """A point, drawn in one of the styles in DOTS."""

    centre: Point
    style: str


class Caption(NamedTuple):
    """A short text."""

    centre: Point
    text: str


@dataclass
class Picture:
    """Shapes in the plane, where 1 is about a lattice step, and a sentence on the coordinates used."""

    note: str = ""
    faces: list[Face] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    dots: list[Dot] = field(default_factory=list)
    captions: list[Caption] = field(default_factory=list)

    @property
    def bounds(self) -> tuple[float, float, float, float]:
        """The bounding box of the lines and captions: left, bottom, right and top."""
        points = [point for line in self.lines for point in line.points] + [each.centre for each in self.captions]
        xs, ys = zip(*points)
        thickness = 0 if max(ys) - min(ys) > (max(xs) - min(xs)) / 1000 else (max(xs) - min(xs)) / 20  # for a segment
        return min(xs), min(ys) - thickness, max(xs), max(ys) + thickness

    @property
    def framing(self) -> tuple[Point, float]:
        """The point that is in the middle of an image, and the length there of a step of 1, in points."""
        left, bottom, right, top = self.bounds
        unit = min((WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom), HEIGHT / 2)
        return ((left + right) / 2, (bottom + top) / 2), unit

    def crowding(self, step: float) -> float:
        """The factor by which lines and dots are scaled when a lattice step is `step` points long."""
        return max(0.35, min(step / 30, 0.85 + step / 200, 1.5)) if len(self.dots) > 1 else 1.0
