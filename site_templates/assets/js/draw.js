// A shape as SVG, in the styles of the printed pictures. A view is a turn and a tilt, in degrees.
"use strict";
Smooth.draw = (() => {
  const { style } = Smooth.index;
  const { dot } = Smooth.shape;
  const [WIDTH, HEIGHT, MARGIN, OVERHANG] = [360, 270, 14, 0.45];
  const LIGHT = [-0.35, 0.75, 0.56];
  const svg = (tag, attributes, children) =>
    Smooth.fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
  const minus = (a, b) => a.map((x, i) => x - b[i]);
  const mean = (rows) => rows[0].map((_, k) => rows.reduce((total, row) => total + row[k], 0) / rows.length);
  const span = (rows, k) => [Math.min(...rows.map((row) => row[k])), Math.max(...rows.map((row) => row[k]))];

  /** Maps a place to (right, up, towards the viewer). */
  function camera({ turn, tilt }) {
    const [a, b] = [turn, tilt].map((degrees) => (degrees * Math.PI) / 180);
    const [ca, sa, cb, sb] = [Math.cos(a), Math.sin(a), Math.cos(b), Math.sin(b)];
    const rows = [[ca, sa, 0], [-sb * sa, sb * ca, cb], [cb * sa, -cb * ca, sb]];
    return (place) => rows.map((row) => dot(row, place));
  }

  /** Of a few views, the one that keeps the lattice points furthest apart. */
  function goodView(shape) {
    if (shape.dimension === 2) return { turn: 0, tilt: 90 };
    const views = [-50, -35, -25, 25, 35, 50].flatMap((turn) => [17, 24, 31].map((tilt) => ({ turn, tilt })));
    const gaps = views.map((view) => {
      const flat = shape.points.map((point) => point.place).map(camera(view));
      return Math.min(...flat.map((p, i) => Math.min(...flat.slice(0, i).map((q) => Math.hypot(p[0] - q[0], p[1] - q[1])))));
    });
    return views[gaps.indexOf(Math.max(...gaps))];
  }

  /** The lattice lines of the plane, or of the floor under a solid. */
  function grid(shape) {
    if (shape.dimension > 3) return [];
    const [[left, right], [front, back], [floor]] = [0, 1, 2].map((k) => span(shape.corners.map((c) => c.place), k));
    const lines = [];
    for (let x = left; x <= right; x++) lines.push([[x, front - OVERHANG, floor], [x, back + OVERHANG, floor]]);
    for (let y = front; y <= back; y++) lines.push([[left - OVERHANG, y, floor], [right + OVERHANG, y, floor]]);
    return lines;
  }

  /** The faces that the viewer sees, each with its number, corners in order, and opacity. */
  function litFaces(shape, look) {
    const centre = mean(shape.corners.map((corner) => look(corner.place)));
    return (shape.dimension === 2 ? [shape.corners] : shape.faces).flatMap((face, number) => {
      const corners = face.map((corner) => look(corner.place));
      const [u, v, middle] = [minus(corners[1], corners[0]), minus(corners[2], corners[0]), mean(corners)];
      const cross = [0, 1, 2].map((k) => u[(k + 1) % 3] * v[(k + 2) % 3] - u[(k + 2) % 3] * v[(k + 1) % 3]);
      const normal = cross.map((x) => (x * Math.sign(dot(cross, minus(middle, centre)))) / Math.hypot(...cross));
      if (shape.dimension === 3 && normal[2] <= 0) return [];
      const angle = (p) => Math.atan2(p[1] - middle[1], p[0] - middle[0]);
      const opacity = shape.dimension === 2 ? 0.3 : 0.46 - 0.34 * dot(normal, LIGHT);
      return [{ number, corners: corners.sort((p, q) => angle(p) - angle(q)), opacity }];
    });
  }

  function scene(shape, view = goodView(shape)) {
    const look = camera(view);
    const floor = grid(shape).map((line) => line.map(look));
    const extent = [...floor.flat(), ...shape.corners.map((corner) => look(corner.place))];
    const [[left, right], [bottom, top]] = [span(extent, 0), span(extent, 1)];
    const unit = Math.min((WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom), HEIGHT / 2);
    const weight = Math.max(0.35, Math.min(unit / 30, 0.85 + unit / 200));
    const at = ([x, y]) => [WIDTH / 2 + unit * (x - (left + right) / 2), HEIGHT / 2 - unit * (y - (bottom + top) / 2)];
    const path = (points) => `M${points.map((point) => at(point).map((x) => x.toFixed(2))).join("L")}`;

    const faces = litFaces(shape, look);
    const isHidden = ({ facets }) =>
      shape.dimension === 3 && facets.length > 0 && !faces.some((face) => facets.includes(face.number));
    const lines = { grid: floor, hidden: [], thin: [], edge: [] };
    for (const edge of shape.edges) {
      lines[shape.dimension > 3 ? "thin" : isHidden(edge) ? "hidden" : "edge"].push(edge.ends.map((end) => look(end.place)));
    }
    const parts = faces.map((face) => svg("path", { d: path(face.corners), fill: style.face, opacity: face.opacity }));
    for (const [name, { colour, width, dashed }] of Object.entries(style.strokes)) {
      const pen = { stroke: colour, "stroke-width": width * weight, "stroke-dasharray": dashed ? "3.2 2.7" : "none" };
      parts[name === "grid" ? "unshift" : "push"](svg("path", { d: lines[name].map(path).join(""), fill: "none", ...pen }));
    }
    for (const [name, { rim, fill, radius }] of Object.entries(style.dots)) {
      for (const point of shape.points.filter((p) => (isHidden(p) ? `hidden ${p.kind}` : p.kind) === name)) {
        const [cx, cy] = at(look(point.place));
        parts.push(svg("circle", { cx, cy, r: radius * weight, fill, stroke: rim, "stroke-width": weight }));
      }
    }
    return svg("svg", { class: "drawing scene", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true }, parts);
  }

  return { scene, goodView, picture: (entry) => scene(Smooth.shape.build(entry)) };
})();
