"""Pictures as SVG. The files are short, since a site has thousands of them."""

from collections.abc import Iterable, Iterator
from html import escape

from catalog.writing.drawing.picture import DASHES, DOTS, FACE_COLOUR, HEIGHT, INK, STROKES, WIDTH, Picture, Point

_START = (
    '<?xml version="1.0" encoding="utf-8"?>\n'
    f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}pt" height="{HEIGHT}pt" viewBox="0 0 {WIDTH} {HEIGHT}" '
    'stroke-linejoin="round">'
)


def write(picture: Picture) -> bytes:
    """A picture's file, with a transparent background."""
    return "\n".join([_START, *_elements(picture), "</svg>\n"]).encode()


def _elements(picture: Picture) -> Iterator[str]:
    (middle_x, middle_y), unit = picture.framing
    weight = picture.crowding(unit)

    def placed(point: Point) -> Point:
        return round(WIDTH / 2 + unit * (point[0] - middle_x), 1), round(HEIGHT / 2 - unit * (point[1] - middle_y), 1)

    def path(points: Iterable[Point]) -> str:
        return "M" + "L".join(f"{x:g} {y:g}" for x, y in map(placed, points))

    def lines(style: str) -> Iterator[str]:
        stroke, width = STROKES[style], STROKES[style].width * weight
        dashes = " ".join(f"{length * width:.2f}" for length in DASHES)
        pen = f'stroke-dasharray="{dashes}"' if stroke.dashed else 'stroke-linecap="round"'
        if paths := "".join(path(line.points) for line in picture.lines if line.style == style):
            yield f'<path d="{paths}" fill="none" stroke="{stroke.colour}" stroke-width="{width:.2f}" {pen}/>'

    grid, *other_styles = STROKES
    yield from lines(grid)
    for face in picture.faces:
        yield f'<path d="{path(face.corners)}" fill="{FACE_COLOUR}" fill-opacity="{face.opacity:g}"/>'
    for style in other_styles:
        yield from lines(style)
    for style, mark in DOTS.items():
        centres = (placed(dot.centre) for dot in picture.dots if dot.style == style)
        if circles := "".join(f'<circle cx="{x:g}" cy="{y:g}" r="{mark.radius * weight:.2f}"/>' for x, y in centres):
            yield f'<g fill="{mark.fill}" stroke="{mark.rim}" stroke-width="{weight:.2f}">{circles}</g>'
    captions = ((*placed(caption.centre), escape(caption.text)) for caption in picture.captions)
    if texts := "".join(f'<text x="{x:g}" y="{y:g}" dy="3">{text}</text>' for x, y, text in captions):
        yield f'<g fill="{INK}" font-family="DejaVu Sans, sans-serif" font-size="11" text-anchor="middle">{texts}</g>'
