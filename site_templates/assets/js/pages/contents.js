// What the page of a polytope or of a fan is filled with, as in generator/site/contents.py.
"use strict";
Smooth.contents = (() => {
  const { contents: NAMES, formats, limits } = Smooth.index;
  const { entries, labels, templates } = Smooth;
  const { MAX_TRIANGULATED_POINTS, MAX_TRIANGULATED_VOLUME } = Smooth.index.inputLimits;
  const { distinct, sorted } = Smooth.vec;
  const MOST_SHARDS = 16; // Each blow-up may lie in a file of its own, so further ones wait until they are asked for.
  const named = (entry, format) => ({ title: formats[format].title, name: `${entry.label}.${formats[format].suffix}` });
  const shownPicture = (picture) => ({ address: Smooth.render.svgAddress(picture), note: picture.note });

  const files = (entry, names) => Promise.all(names.map(async (format) => {
    const content = new Blob([await templates.file(format, [entry])], { type: "application/octet-stream" });
    return { ...named(entry, format), address: URL.createObjectURL(content) };
  }));
  const snippets = (entry, names) =>
    Promise.all(names.map(async (format) => ({ ...named(entry, format), text: await templates.file(format, [entry]) })));

  /** The labels of some polytopes in order, how many lie past the limit, and how many were not looked up. */
  async function lookUp(polytopes, mostShards = Infinity) {
    const forms = sorted(distinct(polytopes.map((each) => each.normalForm()).map(({ n, vertices }) => [n, vertices.length, vertices])))
      .map(([n, , vertices]) => ({ n, vertices }));
    const held = forms.filter(({ n, vertices }) => n <= limits[vertices[0].length]);
    const shards = await Promise.all(held.map(entries.shardFor));
    const wanted = [...new Set(shards)].slice(0, mostShards);
    const found = await Promise.all(held.filter((_, i) => wanted.includes(shards[i])).map(entries.find));
    return { found: found.filter(Boolean), nBeyond: forms.length - held.length, nLeft: held.length - found.length };
  }

  const otherLabels = async (entry) => (labels.isFano(entry.label)
    ? { fano_label: null, twin: (await entries.stored(labels.rank(entry.label))).twin }
    : { fano_label: await Smooth.fano.labelOfVariety(entry), twin: null });

  async function ofPolytope(label, withAllRelatives) {
    const entry = await entries.at(labels.rank(label), { withFacetLabels: true });
    const polytope = entries.polytopeOf(entry);
    const isLarge = entry.n_lattice_points > Smooth.index.inputLimits.MAX_LIMIT;
    const [first, onFan, [ups, downs]] = await Promise.all([
      entries.polytopeAt(labels.rank(entry.fan)),
      entries.onFan(entry.fan),
      labels.isFano(label)
        ? Smooth.fano.relatives(polytope)
        : Promise.all([lookUp(polytope.blowUps(), withAllRelatives ? Infinity : MOST_SHARDS), lookUp(polytope.blowDowns())]),
    ]);
    const placement = Smooth.placement.of(polytope);
    const onFacets = (test) => polytope.points.filter((point) => test(polytope.facetsAt(point).length));
    return {
      entry,
      ...(await otherLabels(entry)),
      is_large: isLarge,
      may_be_searched: entry.volume <= MAX_TRIANGULATED_VOLUME && entry.n_lattice_points <= MAX_TRIANGULATED_POINTS,
      previous: labels.neighbour(label, -1),
      next: labels.neighbour(label, 1),
      picture: shownPicture(Smooth.polytopePicture(polytope, placement)),
      fan_picture: shownPicture(Smooth.fanPicture(polytope, placement)),
      description: Smooth.describe(first.fan)?.text ?? null,
      boundary_points: onFacets((count) => count && count < entry.dimension),
      interior_points: onFacets((count) => !count),
      facets: entry.facets.map((row, f) =>
        ({ row, normal: row.slice(1), label: entry.facet_labels[f], is_held: Boolean(entry.facet_labels[f]) && !labels.whyAbsent(entry.facet_labels[f]) })),
      cones: polytope.fan.cones,
      walls: polytope.fan.walls,
      edge_lengths: polytope.fan.edgeLengths(polytope.offsets),
      triangulation: entry.certificate && !isLarge ? Smooth.triangulation(polytope.points, entry.certificate) : null,
      same_fan: onFan.ranks.map(labels.at).filter((other) => other !== label),
      n_on_fan: onFan.count,
      blow_ups: ups.found,
      n_blow_ups_left: ups.nLeft,
      blow_downs: downs.found,
      has_larger_blow_downs: downs.nBeyond > 0,
      files: await files(entry, [...NAMES.files, ...(entry.certificate && !isLarge ? NAMES.certified : [])]),
      snippets: await snippets(entry, NAMES.code),
    };
  }

  function generators(polytope) {
    try {
      return Smooth.curves.generators(polytope);
    } catch (error) {
      if (!(error instanceof Smooth.InputError)) throw error;
      return null;
    }
  }

  async function ofFan(entry) {
    const polytope = entries.polytopeOf(entry);
    const { fan } = polytope;
    const [onFan, description] = [await entries.onFan(entry.label), Smooth.describe(fan)];
    return {
      entry,
      ...(await otherLabels(entry)),
      picture: shownPicture(Smooth.fanPicture(polytope, Smooth.placement.of(polytope))),
      description: description?.text ?? null,
      description_rays: description?.rays ?? null,
      rays: fan.rays,
      cones: fan.cones,
      relations: Smooth.curves.primitiveRelations(fan),
      generators: generators(polytope),
      blow_downs: fan.blowDowns().map((each) => ({ ...each, description: Smooth.describe(each.fan)?.text ?? null })),
      polytopes: await Promise.all(onFan.ranks.map(async (rank) => {
        const other = await entries.polytopeAt(rank);
        return { label: labels.at(rank), lengths: sorted(other.fan.edgeLengths(other.offsets)), divisor: Smooth.curves.ampleClass(fan, other) };
      })),
      n_on_fan: onFan.count,
      files: await files(entry, NAMES.fan_files),
      snippets: await snippets(entry, NAMES.fan_code),
    };
  }

  async function save(label, name) {
    const entry = await entries.at(labels.rank(label), { withFacetLabels: true });
    const [file] = await files(entry, Object.keys(formats).filter((format) => named(entry, format).name === name));
    if (file) Smooth.element("a", { href: file.address, download: name }).click();
  }

  return { ofPolytope, ofFan, save };
})();
