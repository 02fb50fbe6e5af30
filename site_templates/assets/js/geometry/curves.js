// Primitive relations, the nef and Mori cones, and ample classes, as in catalog/geometry/toric/curves.py.
"use strict";
Smooth.curves = (() => {
  const { apply, big, distinct, dot, range, small, sorted, sum, without } = Smooth.vec;

  function primitiveRelations(fan) {
    return range(fan.dimension).flatMap((k) => {
      const faces = fan.faces(k + 1);
      const [known, larger] = [faces, fan.faces(k + 2)].map((list) => new Set(list.map(String)));
      return faces.flatMap((face) => range(fan.rays.length).slice(face.at(-1) + 1).map((ray) => [...face, ray]))
        .filter((rays) => !larger.has(String(rays)) && rays.every((_, i) => known.has(String(without(rays, i)))));
    }).map((collection) => {
      const total = sum(collection.map((ray) => fan.rays[ray]));
      const cone = fan.frames.findIndex((frame) => Math.min(...apply(frame, total)) >= 0);
      const coefficients = apply(fan.frames[cone], total);
      return fan.rays.map((_, ray) => collection.includes(ray) - (coefficients[fan.cones[cone].indexOf(ray)] ?? 0));
    });
  }

  /** The generators of both cones, for a polytope's fan. Past the limits of a hull, it throws. */
  function generators({ fan, offsets }) {
    const free = range(fan.rays.length).filter((ray) => !fan.cones[0].includes(ray));
    const curves = sorted(distinct(fan.walls.map(({ rays, opposite, parameters }) =>
      fan.rays.map((_, ray) => opposite.includes(ray) - (parameters[rays.indexOf(ray)] ?? 0)))));
    curves.sort((a, b) => dot(a, offsets) - dot(b, offsets));
    const rows = curves.map((curve) => free.map((ray) => curve[ray]));
    const extreme = small(Smooth.hull.dualRays(big(rows)));
    const isInside = (row, other) => other !== row && extreme.every((divisor) => dot(divisor, row) || !dot(divisor, other));
    return {
      nef: sorted(extreme.map((divisor) => fan.rays.map((_, ray) => divisor[free.indexOf(ray)] ?? 0))),
      mori: sorted(curves.filter((_, i) => !rows.some((other) => isInside(rows[i], other)))),
    };
  }

  function ampleClass(fan, polytope) {
    const rays = fan.rays.map((ray) => apply(fan.frames[0], ray));
    const text = (rows) => JSON.stringify(sorted(rows));
    function matching(images, unused) {
      if (text(images) !== text(rays.map((ray) => ray.slice(0, images[0].length)))) return null;
      if (!unused.length) {
        const places = images.map((image) => rays.findIndex((ray) => !Smooth.compare(ray, image)));
        return text(polytope.fan.cones.map((cone) => sorted(cone.map((k) => places[k])))) === text(fan.cones) ? places : null;
      }
      return unused.reduce((found, axis, i) =>
        found ?? matching(images.map((image, k) => [...image, dot(polytope.fan.rays[k], axis)]), without(unused, i)), null);
    }
    for (const [v, heights] of polytope.heights.entries()) {
      const places = matching(heights.map(() => []), polytope.fan.frames[v]);
      if (places) return rays.map((_, ray) => heights[places.indexOf(ray)]);
    }
    throw new Smooth.InputError("The catalog gives a polytope a fan that it does not have.");
  }

  return { primitiveRelations, generators, ampleClass };
})();
