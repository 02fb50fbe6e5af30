"""Pictures as TikZ."""

from catalog.writing.drawing.picture import DOTS, FACE_COLOUR, STROKES, Picture, Point

POINTS_PER_CM = 28.45


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def _path(points: tuple[Point, ...]) -> str:
    return "--".join(f"({round(x, 2) + 0:g},{round(y, 2) + 0:g})" for x, y in points)


def _strokes(picture: Picture, name: str, weight: float) -> str:
    stroke = STROKES[name]
    paths = " ".join(_path(line.points) for line in picture.lines if line.style == name)
    dashes = f",dash pattern=on {3 * weight:.1f}pt off {3 * weight:.1f}pt" if stroke.dashed else ""
    return paths and f"\\draw[draw={_colour(stroke.colour)},line width={stroke.width * weight:.2f}pt{dashes}] {paths};"


def write(picture: Picture, width: float, height: float, weight: float) -> str:
    """A `tikzpicture` of at most this size in centimetres. `weight` scales lines and dots."""
    left, bottom, right, top = picture.bounds
    unit = min(width / (right - left), height / (top - bottom), height / 2)
    weight *= picture.crowding(unit * POINTS_PER_CM / weight)
    lines = [f"\\begin{{tikzpicture}}[x={unit:.3f}cm,y={unit:.3f}cm,line join=round,line cap=round]"]
    grid, *edges = (_strokes(picture, name, weight) for name in STROKES)
    fill = _colour(FACE_COLOUR)
    faces = [f"\\fill[fill={fill},opacity={face.opacity:.2f}] {_path(face.corners)}--cycle;" for face in picture.faces]
    lines += filter(None, [grid, *faces, *edges])
    for name, mark in DOTS.items():
        centres = ",".join(_path((dot.centre,)) for dot in picture.dots if dot.style == name)
        look = f"draw={_colour(mark.rim)},fill={_colour(mark.fill)},line width={weight:.2f}pt"
        if centres:
            lines.append(
                f"\\foreach \\p in {{{centres}}} \\filldraw[{look}] \\p circle ({mark.radius * weight:.2f}pt);"
            )
    return "\n".join([*lines, "\\end{tikzpicture}\n"])
