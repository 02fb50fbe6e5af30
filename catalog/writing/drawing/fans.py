"""Pictures of normal fans, with the rays numbered from 0."""

from functools import lru_cache
from itertools import combinations, groupby

import numpy as np

from catalog.fields.record import Record, polytope_of
from catalog.geometry.fan import Fan
from catalog.writing.drawing.picture import Caption, Dot, Face, Line, Picture, Point
from catalog.writing.drawing.polytopes import as_points, directions, drawn_rays, placement
from catalog.writing.drawing.view import Floats, best_view, into_space

_LONGEST_RAY = 200
_MOST_UNEQUAL = 4.3
"""If rays differ more in length, the short ones would vanish under their arrowheads."""


@lru_cache(maxsize=4)
@lru_cache(maxsize=4)
def fan_picture(entry: Record) -> Picture:
    """The inner normal fan of an entry, in the basis and the metric dual to those of the polytope's picture."""
    fan, (basis, stretch, *_) = polytope_of(entry).fan, placement(entry)
    return _picture(fan, directions(drawn_rays(polytope_of(entry), basis)), np.linalg.inv(stretch).astype(float))


def plain_fan_picture(fan: Fan) -> Picture:
    """A fan in its own coordinates."""
    return _picture(fan, directions(fan.rays), np.eye(fan.dimension))


def _picture(fan: Fan, rays: Floats, dual: Floats) -> Picture:
    if fan.dimension > 2:
        return _spatial_fan(fan, rays @ dual)
    lengths = np.linalg.norm(rays @ dual, axis=1)
    if fan.dimension == 2 and np.abs(rays).max() <= _LONGEST_RAY and lengths.max() < _MOST_UNEQUAL * lengths.min():
        return _plane_fan(fan, rays, dual)
    return _flat_directions(rays @ dual)


def _flat_directions(rays: Floats) -> Picture:
    """The rays of a fan in the plane or on a line, as unit vectors."""
    tips = rays @ np.eye(rays.shape[1], 2) / np.linalg.norm(rays, axis=1, keepdims=True)
    lines = [line for tip in tips for line in _arrow(tip, 0.08, "edge")]
    return Picture(
        "The directions of the rays, all drawn with one length.",
        [],
        lines,
        [Dot((0, 0), "vertex")],
        _captions(tips, 0.12),
    )


def _arrow(tip: Floats, size: float, style: str) -> list[Line]:
    back = -size * tip / max(float(np.linalg.norm(tip)), 1e-9)
    side = 0.38 * np.array([-back[1], back[0]])
    head = as_points(np.array([tip + back + side, tip, tip + back - side]))
    return [Line(((0, 0), head[1]), style), Line(tuple(head), "edge" if style == "edge" else "thin")]


def _captions(tips: Floats, distance: float) -> list[Caption]:
    """The number of each ray, placed beyond its tip, or to one side if an earlier number is in the way."""
    places: list[complex] = []
    for x, y in tips.tolist():
        outward = np.exp(1j * np.arctan2(y, x))
        options = [complex(x, y) + distance * outward * np.exp(1j * angle) for angle in (0, 1, -1, 1.7, -1.7)]
        places.append(max(options, key=lambda z: min([1.3 * distance, *(abs(z - other) for other in places)])))
    return [Caption((z.real, z.imag), str(number)) for number, z in enumerate(places)]


def _plane_fan(fan: Fan, lattice_rays: Floats, stretch: Floats) -> Picture:
    picture = Picture("Each shaded triangle spans a maximal cone.")
    low, high = lattice_rays.min(axis=0) - 0.6, lattice_rays.max(axis=0) + 0.6
    grid = [((x, low[1]), (x, high[1])) for x in range(round(low[0] + 0.6), round(high[0]))]
    picture.lines += [Line(tuple(as_points(ends @ stretch)), "grid") for ends in np.array(grid)]
    across = [((low[0], y), (high[0], y)) for y in range(round(low[1] + 0.6), round(high[1]))]
    picture.lines += [Line(tuple(as_points(ends @ stretch)), "grid") for ends in np.array(across)]
    rays = lattice_rays @ stretch
    tips = as_points(rays)
    picture.faces = [Face(((0, 0), tips[first], tips[second]), 0.25) for first, second in fan.cones]
    scale = 3 * float(np.linalg.norm(rays, axis=1).max())
    picture.lines += [line for ray in rays for line in _arrow(ray, 0.035 * scale, "edge")]
    picture.captions = _captions(rays, 0.055 * scale)
    picture.dots.append(Dot((0, 0), "vertex"))
    return picture


def _spatial_fan(fan: Fan, rays: Floats) -> Picture:
    """A fan of dimension 3 or more, with its rays as unit vectors. In dimension 3, arcs show the cones on a sphere."""
    tips = rays @ into_space(fan.dimension).T
    tips /= np.linalg.norm(tips, axis=1, keepdims=True)
    pairs = sorted({pair for cone in fan.cones for pair in combinations(cone, 2)})
    with_origin = np.vstack([tips, np.zeros(3)])
    spokes = np.array([(ray, len(tips)) for ray in range(len(tips))])
    tips = tips @ best_view(with_origin, with_origin, spokes, np.empty((0, 3))).matrix.T
    if fan.dimension > 3:
        picture = Picture(f"The directions of the rays, projected from dimension {fan.dimension}.")
    else:
        picture = Picture("The cones cut the unit sphere into triangles; what lies behind is dashed.")
        angles = np.linspace(0, 2 * np.pi, 49)
        circle = tuple(as_points(np.array([np.cos(angles), np.sin(angles)]).T))
        picture.faces.append(Face(circle, 0.14))
        picture.lines += [line for first, second in pairs for line in _arc(tips[first], tips[second])]
    for tip in tips:
        picture.lines += _arrow(tip[:2], 0.08, "edge" if tip[2] >= 0 or fan.dimension > 3 else "hidden")
    picture.captions = _captions(tips[:, :2], 0.12)
    picture.lines.append(Line(((-1.1, -1.1),), "grid"))  # Two corners fix the frame.
    picture.lines.append(Line(((1.1, 1.1),), "grid"))
    picture.dots.append(Dot((0, 0), "vertex"))
    return picture


def _arc(start: Floats, end: Floats) -> list[Line]:
    """The great circle between two unit vectors, in a front and a back part."""
    angle = np.arccos(np.clip(start @ end, -1, 1))
    steps = np.linspace(0, angle, 3 + int(7 * angle))[:, None]
    if np.sin(angle) < 1e-7:  # Floats cannot tell the two apart.
        return []
    path = (np.sin(angle - steps) * start + np.sin(steps) * end) / np.sin(angle)
    lines: list[Line] = []
    joint: list[Point] = []
    for in_front, part in groupby(path, key=lambda point: bool(point[2] >= 0)):
        points = joint + as_points(np.array(list(part))[:, :2])
        lines.append(Line(tuple(points), "thin" if in_front else "hidden"))
        joint = points[-1:]
    return lines
