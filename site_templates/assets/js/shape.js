// What a picture of an entry needs: its lattice points and edges, and their places in space.
"use strict";
Smooth.shape = (() => {
  const dot = (a, b) => a.reduce((total, x, i) => total + x * b[i], 0);
  const height = (facet, point) => point.reduce((total, x, i) => total + x * facet[i + 1], facet[0]);

  /** The sorted lattice points of an entry. Its numbers are small, so they are exact as floats. */
  function latticePoints({ vertices, facets }) {
    const highs = vertices[0].map((_, k) => Math.max(...vertices.map((vertex) => vertex[k])));
    let points = [[]];
    highs.forEach((high, k) => {
      const most = facets.map((f) => highs.reduce((total, h, j) => total + (j > k ? Math.max(0, f[j + 1] * h) : 0), 0));
      const longer = points.flatMap((point) => Array.from({ length: high + 1 }, (_, x) => [...point, x]));
      points = longer.filter((point) => facets.every((facet, i) => height(facet, point) + most[i] >= 0));
    });
    return points;
  }

  function build(entry) {
    const d = entry.basis.length;
    const intoSpace = Smooth.index.intoSpace[d] ?? [[1, 0], [0, 1], [0, 0]];
    const points = latticePoints(entry).map((point) => {
      const reduced = entry.basis.map((row) => dot(row, point));
      const facets = entry.facets.flatMap((facet, i) => (height(facet, point) ? [] : [i]));
      const kind = facets.length === d ? "vertex" : facets.length ? "boundary" : "interior";
      return { place: intoSpace.map((row) => dot(row, reduced)), facets, kind };
    });
    const corners = points.filter((point) => point.kind === "vertex");
    const edges = corners.flatMap((first, i) => corners.slice(0, i)
      .map((second) => ({ ends: [first, second], facets: first.facets.filter((f) => second.facets.includes(f)) }))
      .filter((edge) => edge.facets.length === d - 1));
    const faces = d === 3 ? entry.facets.map((_, i) => corners.filter((corner) => corner.facets.includes(i))) : [];
    return { dimension: d, points, corners, edges, faces };
  }

  return { latticePoints, build, dot };
})();
