// The convex hull of lattice points by the double description method, and whether it is smooth.
"use strict";
Smooth.hull = (() => {
  const { abs, dot, apply, primitive, scaledDualBasis, independentRows } = Smooth.exact;
  const { MAX_FACETS, MAX_HULL_STEPS } = Smooth.index.inputLimits;
  const includes = (mask, part) => (mask & part) === part;

  function hasBits(mask, count) {
    for (; count > 0 && mask; count--) mask &= mask - 1n;
    return count <= 0;
  }

  /** The dual cone's extreme rays: for points (1, ...x), the facets (c, ...n). A mask has a bit for each point on it that was once outside. */
  function dualRays(points) {
    const size = points[0].length;
    const { scale, duals } = scaledDualBasis(independentRows(points));
    let bit = 1n << BigInt(size);
    let facets = duals.map((u, i) => ({ row: primitive(u.map((x) => x * scale)), mask: bit - 1n - (1n << BigInt(i)) }));
    let steps = 0;
    for (const point of points) {
      for (const facet of facets) facet.value = dot(facet.row, point);
      const kept = facets.filter((facet) => facet.value >= 0n);
      const added = [];
      steps += 8 * facets.length;
      for (const out of facets.filter((facet) => facet.value < 0n)) {
        for (const facet of kept) {
          const shared = facet.mask & out.mask;
          steps++;
          if (!facet.value || !hasBits(shared, size - 2)) continue;
          steps += facets.length;
          if (facets.filter((other) => includes(other.mask, shared)).length > 2) continue;
          added.push({ row: primitive(out.row.map((x, k) => facet.value * x - out.value * facet.row[k])), mask: shared | bit });
        }
        if (added.length > MAX_FACETS || steps > MAX_HULL_STEPS) break;
      }
      if (kept.length + added.length > MAX_FACETS || steps > MAX_HULL_STEPS) {
        throw new Smooth.InputError(`the convex hull is too complex: the limit is ${Smooth.number(MAX_FACETS)} facets`);
      }
      if (kept.length === facets.length) continue;
      for (const facet of kept) if (!facet.value) facet.mask |= bit;
      [facets, bit] = [[...kept, ...added], bit << 1n];
    }
    return facets.map((facet) => facet.row).sort(Smooth.compare);
  }

  /** The facets, and the sorted vertices, each with its heights over all facets and the facets that it lies on. */
  function convexHull(points) {
    const facets = dualRays(points.map((point) => [1n, ...point]).sort(Smooth.compare));
    const candidates = points.map((point) => {
      const heights = apply(facets, [1n, ...point]);
      return { point, heights, cone: heights.flatMap((height, i) => (height ? [] : [i])) };
    });
    const vertices = [];
    for (const candidate of candidates.sort((a, b) => b.cone.length - a.cone.length)) {
      if (!vertices.some((vertex) => candidate.cone.every((i) => !vertex.heights[i]))) vertices.push(candidate);
    }
    return { facets, vertices: vertices.sort((a, b) => Smooth.compare(a.point, b.point)) };
  }

  /** The edges at a vertex are the largest sets of facets that it shares with another vertex. */
  function countEdges(vertex, vertices) {
    const masks = vertices.filter((other) => other !== vertex)
      .map((other) => vertex.cone.reduce((mask, i) => (mask << 1n) | BigInt(!other.heights[i]), 0n));
    const shared = [...new Set(masks)];
    return shared.filter((mask) => !shared.some((other) => other !== mask && includes(other, mask))).length;
  }

  /** Give each vertex its edge directions as `frame`, or return the first vertex that is not smooth. */
  function findSingularity({ facets, vertices }) {
    const crowded = vertices.find((vertex) => vertex.cone.length > vertex.point.length);
    if (crowded) return { vertex: crowded.point, edges: countEdges(crowded, vertices) };
    for (const vertex of vertices) {
      const { scale, duals } = scaledDualBasis(vertex.cone.map((i) => facets[i].slice(1)));
      vertex.frame = duals.map((u) => primitive(u.map((x) => x * scale)));
      if (abs(scale) !== 1n) return { vertex: vertex.point, determinant: abs(scaledDualBasis(vertex.frame).scale) };
    }
    return null;
  }

  return { dualRays, convexHull, findSingularity };
})();
