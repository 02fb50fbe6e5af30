// A picture as SVG, PNG or TikZ, in the styles of catalog/writing/drawing/picture.py.
"use strict";
Smooth.render = (() => {
  const { style } = Smooth.index;
  const [WIDTH, HEIGHT, MARGIN] = style.frame;
  const [POINTS_PER_CM, PNG_SCALE] = [28.45, 200 / 72];
  const { grid, ...edges } = style.strokes;
  const STROKES = { grid, "inner cut": { colour: "#d9a0a8", width: 0.45 }, cut: { colour: "#b0304f", width: 0.9 }, ...edges };
  const node = (tag, attributes, children) => Smooth.fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
  const crowding = (picture, step) => (picture.dots.length > 1 ? Math.max(0.35, Math.min(step / 30, 0.85 + step / 200, 1.5)) : 1);
  const styled = (shapes, name) => shapes.filter((shape) => shape.style === name);

  function bounds({ lines, captions }) {
    const columns = Smooth.vec.transpose([...lines.flatMap((line) => line.points), ...captions.map((each) => each.centre)]);
    return [Math.min, Math.max].flatMap((end) => columns.map((values) => end(...values)));
  }

  function svg(picture) {
    const [left, bottom, right, top] = bounds(picture);
    const unit = Math.min((WIDTH - 2 * MARGIN) / (right - left), (HEIGHT - 2 * MARGIN) / (top - bottom), HEIGHT / 2);
    const weight = crowding(picture, unit);
    const at = ([x, y]) => [WIDTH / 2 + unit * (x - (left + right) / 2), HEIGHT / 2 - unit * (y - (bottom + top) / 2)].map((z) => z.toFixed(2));
    const path = (points) => `M${points.map(at).join("L")}`;
    const parts = picture.faces.map((face) => node("path", { d: path(face.corners), fill: style.face, opacity: face.opacity }));
    for (const [name, { colour, width, dashed }] of Object.entries(STROKES)) {
      const d = styled(picture.lines, name).filter((line) => line.points.length > 1).map((line) => path(line.points)).join("");
      const pen = { stroke: colour, "stroke-width": width * weight, "stroke-dasharray": dashed ? "3.2 2.7" : "none", "stroke-linejoin": "round" };
      if (d) parts[name === "grid" ? "unshift" : "push"](node("path", { d, fill: "none", class: name, ...pen }));
    }
    for (const [name, { rim, fill, radius }] of Object.entries(style.dots)) {
      for (const [cx, cy] of styled(picture.dots, name).map((each) => at(each.centre))) {
        parts.push(node("circle", { cx, cy, r: radius * weight, fill, stroke: rim, "stroke-width": weight }));
      }
    }
    for (const { centre, text } of picture.captions) {
      const look = { fill: style.ink, "font-size": 11, "font-family": "sans-serif", "text-anchor": "middle", "dominant-baseline": "central" };
      parts.push(node("text", { x: at(centre)[0], y: at(centre)[1], ...look }, [text]));
    }
    return node("svg", { class: "drawing scene", viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": true }, parts);
  }

  const svgFile = (picture) => new XMLSerializer().serializeToString(Smooth.fill(svg(picture), { width: `${WIDTH}pt`, height: `${HEIGHT}pt` }));
  const svgAddress = (picture) => `data:image/svg+xml,${encodeURIComponent(svgFile(picture))}`;

  async function png(picture) {
    const image = Smooth.element("img", { src: svgAddress(picture) });
    await new Promise((resolve, reject) => Object.assign(image, { onload: resolve, onerror: reject }));
    const canvas = Smooth.element("canvas", { width: Math.round(WIDTH * PNG_SCALE), height: Math.round(HEIGHT * PNG_SCALE) });
    const pen = Object.assign(canvas.getContext("2d"), { fillStyle: "white" });
    pen.fillRect(0, 0, canvas.width, canvas.height);
    pen.drawImage(image, 0, 0, canvas.width, canvas.height);
    return new Promise((resolve) => canvas.toBlob(resolve));
  }

  /** As in catalog/writing/tikz.py. */
  function tikz(picture, width, height, thickness) {
    const [left, bottom, right, top] = bounds(picture);
    const unit = Math.min(width / (right - left), height / (top - bottom), height / 2);
    const weight = thickness * crowding(picture, (unit * POINTS_PER_CM) / thickness);
    const rgb = (code) => `{rgb,255:${["red", "green", "blue"].map((name, i) => `${name},${parseInt(code.slice(1 + 2 * i, 3 + 2 * i), 16)}`).join(";")}}`;
    const path = (points) => points.map((point) => `(${point.map((x) => Number(x.toFixed(2)))})`).join("--");
    const [floor, ...strokes] = Object.entries(STROKES).map(([name, stroke]) => {
      const paths = styled(picture.lines, name).map((line) => path(line.points)).join(" ");
      const dashes = stroke.dashed ? `,dash pattern=on ${(3 * weight).toFixed(1)}pt off ${(3 * weight).toFixed(1)}pt` : "";
      return paths && `\\draw[draw=${rgb(stroke.colour)},line width=${(stroke.width * weight).toFixed(2)}pt${dashes}] ${paths};`;
    });
    const faces = picture.faces.map((face) => `\\fill[fill=${rgb(style.face)},opacity=${face.opacity.toFixed(2)}] ${path(face.corners)}--cycle;`);
    const dots = Object.entries(style.dots).map(([name, { rim, fill, radius }]) => {
      const centres = styled(picture.dots, name).map((each) => path([each.centre])).join();
      const look = `draw=${rgb(rim)},fill=${rgb(fill)},line width=${weight.toFixed(2)}pt`;
      return centres && `\\foreach \\p in {${centres}} \\filldraw[${look}] \\p circle (${(radius * weight).toFixed(2)}pt);`;
    });
    const start = `\\begin{tikzpicture}[x=${unit.toFixed(3)}cm,y=${unit.toFixed(3)}cm,line join=round,line cap=round]`;
    return [start, floor, ...faces, ...strokes, ...dots, "\\end{tikzpicture}\n"].filter(Boolean).join("\n");
  }

  return { svg, svgFile, svgAddress, png, tikz };
})();
