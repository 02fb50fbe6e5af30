"""Pictures as PNG, by matplotlib's rasterizer. It is used without a figure, so the user's settings play no part."""

import io
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from PIL import Image

from catalog.writing.drawing.picture import DASHES, DOTS, FACE_COLOUR, HEIGHT, STROKES, WIDTH, Picture, Point

DPI = 200
_PIXELS_IN_A_POINT = DPI / 72
_SIZE = round(WIDTH * _PIXELS_IN_A_POINT), round(HEIGHT * _PIXELS_IN_A_POINT)


def write(picture: Picture) -> bytes:
    """The picture of a polytope, which has no captions, on a white background."""
    canvas = _Canvas(picture)
    grid, *other_styles = STROKES
    canvas.draw_lines(grid)
    for face in picture.faces:
        canvas.draw_face(face.corners, face.opacity)
    for style in other_styles:
        canvas.draw_lines(style)
    for style in DOTS:
        canvas.draw_dots(style)
    pixels = Image.fromarray(canvas.pixels).convert("RGB")
    pixels.quantize(64, Image.Quantize.FASTOCTREE).save(buffer := io.BytesIO(), "png", dpi=(DPI, DPI))
    return buffer.getvalue()


class _Canvas:
    """White pixels, and the means to draw the shapes of a picture on them."""

    def __init__(self, picture: Picture) -> None:
        (middle_x, middle_y), unit = picture.framing
        self._picture, self._weight = picture, picture.crowding(unit)
        in_points = Affine2D().translate(-middle_x, -middle_y).scale(unit).translate(WIDTH / 2, HEIGHT / 2)
        self._to_pixels = in_points.scale(_PIXELS_IN_A_POINT)
        self.renderer: Any = RendererAgg(*_SIZE, DPI)  # type: ignore[no-untyped-call]
        self.pixels = np.asarray(self.renderer.buffer_rgba())  # type: ignore[no-untyped-call]
        self.pixels.fill(255)

    def _pen(self, colour: str, width: float) -> Any:
        pen = self.renderer.new_gc()
        pen.set_foreground(colour)
        pen.set_linewidth(width * self._weight)
        pen.set_snap(False)
        return pen

    def draw_face(self, corners: Sequence[Point], opacity: float) -> None:
        fill = to_rgba(FACE_COLOUR, opacity)
        self.renderer.draw_path(self._pen(FACE_COLOUR, 0), _path(corners), self._to_pixels, fill)

    def draw_lines(self, style: str) -> None:
        stroke = STROKES[style]
        pen = self._pen(stroke.colour, stroke.width)
        if stroke.dashed:
            pen.set_dashes(0, [length * pen.get_linewidth() for length in DASHES])
        else:
            pen.set_capstyle("round")
        for line in self._picture.lines:
            if line.style == style:
                self.renderer.draw_path(pen, _path(line.points), self._to_pixels)

    def draw_dots(self, style: str) -> None:
        mark = DOTS[style]
        if centres := [dot.centre for dot in self._picture.dots if dot.style == style]:
            disc = Path.unit_circle(), Affine2D().scale(mark.radius * self._weight * _PIXELS_IN_A_POINT)
            pen = self._pen(mark.rim, 1)
            self.renderer.draw_markers(pen, *disc, _path(centres), self._to_pixels, to_rgba(mark.fill))


def _path(points: Sequence[Point]) -> Path:
    path = Path(points)
    path.should_simplify = False  # The default is one of the user's settings.
    return path
