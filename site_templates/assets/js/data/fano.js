// The Fano collection: finding a reflexive polytope or a fan in it, and the Fano varieties one blow-up away.
"use strict";
Smooth.fano = (() => {
  const { counts, tooLarge } = Smooth.index.fano;
  const MODULUS = 2 ** 31 - 19;

  /** As in generator/site/data/fano.py. */
  const checksum = (vertices) => [...JSON.stringify(vertices)].reduce((total, sign) => (total * 256 + sign.charCodeAt(0)) % MODULUS, 0);

  /** The fields that the entries of a dimension lack. Their cells hold null, which is then no value. */
  const unknownFields = (dimension) => (dimension > Smooth.index.inputLimits.MAX_CERTIFIED_FANO_DIMENSION ? tooLarge : []);

  /** The R label of the normal form of a smooth reflexive polytope, or null if its dimension is not here. */
  async function find(vertices) {
    const [dimension, wanted] = [vertices[0].length, checksum(vertices)];
    if (!(dimension in counts)) return null;
    const { first } = Smooth.labels.sizes.findLast(({ d }) => d === dimension);
    const { json: checksums } = await Smooth.files.load(`fano-checksums-${dimension}`);
    const ranks = checksums.flatMap((each, place) => (each === wanted ? [first + place] : []));
    // The collection has the polytope, so a single match needs no further file.
    if (ranks.length === 1) return Smooth.labels.at(ranks[0]);
    for (const rank of ranks) {
      if (!Smooth.compare((await Smooth.entries.polytopeAt(rank)).vertices, vertices)) return Smooth.labels.at(rank);
    }
    return null;
  }

  /** The R label of the variety of an entry with an S label, or null. */
  async function labelOfVariety(entry) {
    return entry.is_fano && entry.dimension in counts ? ((await Smooth.files.load("fano-fans")).json[entry.fan] ?? null) : null;
  }

  /** The labels of those among some fans that are Fano, in order. */
  async function labelsOf(fans) {
    const ones = (fan) => fan.rays.map(() => 1);
    const reflexive = fans.filter((fan) => Math.min(...fan.edgeLengths(ones(fan))) > 0).map((fan) => Smooth.Polytope.ofFan(fan, ones(fan)));
    const found = await Promise.all(reflexive.map((polytope) => find(polytope.normalVertices())));
    return [...new Set(found.filter(Boolean))].sort((a, b) => Smooth.labels.rank(a) - Smooth.labels.rank(b));
  }

  /** The Fano blow-ups and blow-downs of a reflexive polytope. A face of codimension k must have room for a cut of depth k - 1. */
  async function relatives({ fan, heights, dimension }) {
    const { range, total } = Smooth.vec;
    const hasRoom = (face) => heights.every((row) => {
      const level = total(face.map((facet) => row[facet]));
      return level === 0 || level >= face.length;
    });
    const centres = range(dimension - 1).flatMap((k) => fan.faces(k + 2)).filter(hasRoom);
    const [ups, downs] = await Promise.all([centres.map((face) => fan.blowUp(face)), fan.blowDowns().map((each) => each.fan)].map(labelsOf));
    return [{ found: ups, nLeft: 0 }, { found: downs, nBeyond: 0 }];
  }

  return { find, unknownFields, labelOfVariety, relatives };
})();
