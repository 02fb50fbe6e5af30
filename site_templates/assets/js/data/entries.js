// Entries, from their vertices and a few stored values. All other fields are worked out.
"use strict";
Smooth.entries = (() => {
  const { fields, shardSize, counts } = Smooth.index;
  const { labels, files } = Smooth;
  const { range, sorted, total } = Smooth.vec;
  const gcd = (a, b) => (b ? gcd(b, a % b) : Math.abs(a));
  const choose = (n, k) => range(k).reduce((result, i) => (result * (n - i)) / (i + 1), 1);
  const shardOf = (rank) => Math.floor(rank / shardSize);
  const polytopes = new WeakMap();
  const facetLabelsSeen = new Map();

  /** The sum of h[m] C(k + d - m, d) as a polynomial in k, with fractions as text. */
  function ehrhart(h) {
    const d = h.length - 1;
    const times = (term, shift) => [...term, 0].map((c, i) => shift * c + (term[i - 1] ?? 0));
    const scaled = Smooth.vec.sum(h.map((c, m) => range(d).map((i) => i + 1 - m).reduce(times, [c])));
    const scale = range(d).reduce((product, i) => product * (i + 1), 1);
    return scaled.map((c) => `${c / gcd(c, scale)}/${scale / gcd(c, scale)}`.replace(/\/1$/, ""));
  }

  function derived(polytope, h) {
    const { vertices, facets, fan, dimension } = polytope;
    const lengths = sorted(fan.edgeLengths(polytope.offsets));
    const ascending = fan.frames.map((frame) => frame.filter((u) => u.find(Boolean) > 0).length);
    return {
      vertices,
      facets,
      n_lattice_points: h[1] + dimension + 1,
      n_vertices: vertices.length,
      n_edges: lengths.length,
      n_facets: facets.length,
      n_interior_points: h[dimension],
      n_boundary_points: h[1] + dimension + 1 - h[dimension],
      f_vector: range(dimension).map((k) => total(ascending.map((m) => choose(m, k)))),
      edge_lengths: lengths,
      shortest_edge: lengths[0],
      ehrhart: ehrhart(h),
      volume: total(h),
      degree: h.findLastIndex(Boolean),
      picard_rank: fan.picardRank,
    };
  }

  async function stored(rank) {
    const { json } = await files.load(`values-${shardOf(rank)}`);
    return Object.fromEntries(Object.entries(json).map(([name, column]) => [name, column[rank % shardSize]]));
  }

  /** The geometry of the entry with a rank. */
  async function polytopeAt(rank) {
    const vertices = (await files.load(`vertices-${shardOf(rank)}`)).json[rank % shardSize];
    return rank < Smooth.index.fano.start ? Smooth.Polytope.ofVertices(vertices) : new Smooth.Polytope(vertices, (await stored(rank)).facets);
  }

  /** The entry with a rank, as the JSON export has it. Its facets' labels need more files, so they come only if asked for. */
  async function at(rank, { withFacetLabels = false } = {}) {
    const [polytope, given] = await Promise.all([polytopeAt(rank), stored(rank)]);
    const label = labels.at(rank);
    const [dimension, , position] = labels.parse(label);
    const values = { ...given, ...derived(polytope, given.h_star), label, dimension, position, fano_label: label, fan: labels.at(rank - given.fan) };
    if (withFacetLabels) values.facet_labels ??= await Promise.all(range(values.n_facets).map((f) => facetLabel(polytope.facet(f))));
    const lacking = labels.isFano(label) ? Smooth.fano.unknownFields(dimension) : Smooth.index.fano.ownFields;
    const entry = Object.fromEntries(Object.entries(fields).filter(([name]) => !lacking.includes(name)).map(([name, { kind }]) =>
      [name, kind === "boolean" && values[name] !== null ? Boolean(values[name]) : values[name]]));
    Object.defineProperty(entry, "lattice_points", { get: () => polytope.points });
    polytopes.set(entry, polytope);
    return entry;
  }

  async function facetLabel(facet) {
    if (facet.dimension === 1) return `S1.${facet.points.length}.1`;
    const key = JSON.stringify(facet.vertices);
    if (!facetLabelsSeen.has(key)) facetLabelsSeen.set(key, await find(facet.normalForm()));
    return facetLabelsSeen.get(key);
  }

  /** How many polytopes a fan has, and the ranks of the first ones. */
  async function onFan(label) {
    let rank = labels.rank(label);
    const [count, ...steps] = (await stored(rank)).on_fan;
    return { count, ranks: [rank, ...steps.map((step) => (rank += step))] };
  }

  const order = (a, b) => Smooth.compare([a.length, a], [b.length, b]);

  /** The shard that would hold a normal form with n lattice points, or null. */
  async function shardFor({ n, vertices }) {
    const count = counts[vertices[0].length]?.[n];
    if (!count) return null;
    const first = labels.rank(labels.text([vertices[0].length, n, 1]));
    const later = range(shardOf(first + count - 1) + 1).slice(shardOf(first) + 1);
    const starts = later.length ? (await files.load("shard-starts")).json : [];
    return later.findLast((shard) => order(starts[shard], vertices) <= 0) ?? shardOf(first);
  }

  /** The label of a normal form with n lattice points, or null. */
  async function find(form) {
    const shard = await shardFor(form);
    const place = shard === null ? -1 : (await files.load(`vertices-${shard}`)).json.findIndex((each) => !order(each, form.vertices));
    return place < 0 ? null : labels.at(shard * shardSize + place);
  }

  return { at, stored, polytopeAt, onFan, find, shardFor, shardOf, polytopeOf: (entry) => polytopes.get(entry) };
})();
