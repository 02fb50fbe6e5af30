// The triangulation that a certificate gives, as in catalog/triangulation/check.py.
"use strict";
Smooth.triangulation = (points, [form, ...corrections]) => {
  const { dot, range, step } = Smooth.vec;
  const heights = points.map((x) => dot(form, x.flatMap((a, i) => x.slice(i).map((b) => a * b))));
  for (const [p, correction] of corrections) heights[p] += correction;
  if (!heights.every((height) => Number.isSafeInteger(2 * height))) throw new Smooth.InputError("The certificate is too large for this page.");

  const pairs = points.flatMap((point, p) => range(points.length).slice(p).map((q) =>
    ({ p, q, sum: String(step(point, 1, points[q])), weight: heights[p] + heights[q] })));
  const lightest = new Map();
  for (const pair of pairs) if (!(lightest.get(pair.sum)?.weight <= pair.weight)) lightest.set(pair.sum, pair);
  const edges = [...lightest.values()].filter(({ p, q }) => p !== q).map(({ p, q }) => [p, q]);
  const later = points.map((_, p) => edges.filter((edge) => edge[0] === p).map((edge) => edge[1]).sort(Smooth.compare));
  const cliques = (clique, common) => clique.length > points[0].length
    ? [clique]
    : common.flatMap((p) => cliques([...clique, p], later[p].filter((q) => common.includes(q))));
  const binomials = pairs.flatMap((pair) => {
    const best = lightest.get(pair.sum);
    return best === pair ? [] : [[pair.p, pair.q, best.p, best.q]];
  });
  return { heights, edges, binomials, simplices: cliques([], range(points.length)) };
};
