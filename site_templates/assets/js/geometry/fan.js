// Smooth complete fans, as in catalog/geometry/fan.py.
"use strict";
Smooth.Fan = class {
  #frames;
  #walls;

  constructor(rays, cones) {
    Object.assign(this, { rays, cones, dimension: rays[0].length, picardRank: rays.length - rays[0].length });
  }

  /** For each maximal cone, the basis dual to its rays: the edge directions at the dual vertex. */
  get frames() {
    return (this.#frames ??= this.cones.map((cone) => Smooth.vec.dualBasis(cone.map((ray) => this.rays[ray]))));
  }

  /** The walls, sorted by their rays. `ends` are the two maximal cones at a wall. */
  get walls() {
    const { apply, without } = Smooth.vec;
    if (this.#walls) return this.#walls;
    const [waiting, walls] = [new Map(), []];
    this.cones.forEach((cone, position) => cone.forEach((far, place) => {
      const rays = without(cone, place);
      if (!waiting.has(String(rays))) return waiting.set(String(rays), [position, place]);
      const [first, k] = waiting.get(String(rays));
      const opposite = Smooth.vec.sorted([this.cones[first][k], far]);
      return walls.push({ rays, opposite, parameters: apply(without(this.frames[first], k), this.rays[far]), ends: [first, position] });
    }));
    return (this.#walls = walls.sort((a, b) => Smooth.compare(a.rays, b.rays)));
  }

  /** The lattice length of each wall's edge, for some offsets of the facets. */
  edgeLengths(offsets) {
    return this.walls.map(({ rays, opposite: [first, second], parameters }) =>
      offsets[first] + offsets[second] - Smooth.vec.dot(parameters, rays.map((ray) => offsets[ray])));
  }

  /** The cones with some number of rays. */
  faces(size) {
    return Smooth.vec.sorted(Smooth.vec.distinct(this.cones.flatMap((cone) => Smooth.vec.subsets(cone, size))));
  }

  blowUp(centre) {
    const added = this.rays.length;
    const cones = this.cones.flatMap((cone) =>
      centre.every((ray) => cone.includes(ray)) ? centre.map((old) => [...cone.filter((ray) => ray !== old), added]) : [cone]);
    return new Smooth.Fan([...this.rays, Smooth.vec.sum(centre.map((ray) => this.rays[ray]))], cones);
  }

  /** Each fan of which this is a blow-up, with the ray that it lacks and the centre, by their positions here. */
  blowDowns() {
    const { sorted, distinct, without } = Smooth.vec;
    const relations = this.walls
      .filter(({ parameters }) => parameters.filter((a) => a === 1).length === 1 && parameters.every((a) => Math.abs(a) <= 1))
      .map(({ rays, opposite, parameters }) =>
        [rays[parameters.indexOf(1)], sorted([...opposite, ...rays.filter((_, i) => parameters[i] === -1)])]);
    return sorted(distinct(relations)).flatMap(([ray, centre]) => {
      const merged = this.cones.map((cone) =>
        cone.includes(ray) ? sorted(new Set([...cone, ...centre])).filter((other) => other !== ray) : cone);
      if (merged.some((cone) => cone.length !== this.dimension)) return [];
      const cones = sorted(distinct(merged).map((cone) => cone.map((other) => other - (other > ray))));
      return [{ ray, centre, fan: new Smooth.Fan(without(this.rays, ray), cones) }];
    });
  }
};
