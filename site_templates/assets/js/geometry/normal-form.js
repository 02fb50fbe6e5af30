// The normal form of a smooth polytope, built from the last axis as in catalog/geometry/normal_form.py.
"use strict";
Smooth.normalForm = ({ facets, vertices }) => {
  const { MAX_FRAMES } = Smooth.index.inputLimits;
  const END = [Infinity]; // What follows a block in the sorted list is larger than all of it.

  /** The facets in the frame of a vertex, each with its constant last. */
  const rowsAt = ({ frame, heights }) => facets.map((facet, i) => [...Smooth.exact.apply(frame, facet.slice(1)), heights[i]]);

  /** For each axis at a vertex, the earlier axes that an automorphism swaps with it. */
  function twinsAt({ cone }, rows) {
    const known = new Set(rows.map(String));
    const swaps = (i, j) => rows.every((row) => known.has(String(row.map((x, k) => (k === i ? row[j] : k === j ? row[i] : x)))));
    return cone.map((_, i) => cone.filter((_, j) => j < i && swaps(i, j)));
  }

  /** The vertices whose first nonzero coordinate is on the first of `axes`. */
  function block(vertex, axes) {
    const unused = vertex.cone.filter((facet) => !axes.includes(facet));
    const members = vertices.filter(({ heights }) => heights[axes[0]] && unused.every((facet) => !heights[facet]));
    return [...members.map(({ heights }) => axes.map((facet) => heights[facet])).sort(Smooth.compare), END];
  }

  /** Frames in which the facets read the same differ by an automorphism, and so go on alike. Only the first is kept. */
  function merged(frames) {
    const seen = new Set();
    return frames.filter(({ vertex: { cone }, columns, free, axes }) => {
      const order = [...axes.map((axis) => cone.indexOf(axis)), ...free.filter((i) => !axes.includes(cone[i])), cone.length];
      const key = facets.map((_, f) => order.map((i) => columns[i][f]).join()).sort().join(";");
      return !seen.has(key) && seen.add(key);
    });
  }

  let frames = vertices.map((vertex) => {
    const rows = rowsAt(vertex);
    const columns = Smooth.exact.transpose(rows).map((column) => column.map(String));
    const free = vertex.cone.map((_, i) => [[...columns[i]].sort().join(), i]).sort(Smooth.compare).map(([, i]) => i);
    return { vertex, twins: twinsAt(vertex, rows), columns, free, axes: [] };
  });
  for (let step = 0; step < vertices[0].point.length; step++) {
    let [least, longer] = [[END], []];
    for (const frame of merged(frames)) {
      const { vertex, twins, axes } = frame;
      vertex.cone.forEach((axis, i) => {
        if (axes.includes(axis) || !twins[i].every((twin) => axes.includes(twin))) return;
        const rows = block(vertex, [axis, ...axes]);
        const order = Smooth.compare(rows, least);
        if (order < 0) [least, longer] = [rows, []];
        if (order <= 0) longer.push({ ...frame, axes: [axis, ...axes] });
      });
      if (longer.length > MAX_FRAMES) throw new Smooth.InputError("the normal form needs more frames than the limit");
    }
    frames = longer;
  }
  const { axes } = frames[0];
  return {
    vertices: vertices.map(({ heights }) => axes.map((facet) => heights[facet])).sort(Smooth.compare),
    matrix: axes.map((facet) => facets[facet].slice(1)),
    translation: axes.map((facet) => facets[facet][0]),
  };
};
