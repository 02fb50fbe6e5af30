// Comparing what a query asks for with what its collection holds, as in catalog/questions/{coverage,fano_coverage}.py.
"use strict";
Smooth.reach = (() => {
  const { fields, limits, fano } = Smooth.index;
  const { number } = Smooth;
  const joined = (parts) => (parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : parts[0]);
  const isRun = (dimensions) => dimensions.at(-1) - dimensions[0] === dimensions.length - 1;
  const dimensionWords = (dimensions) =>
    `dimension${dimensions[1] ? "s" : ""} ${dimensions[2] && isRun(dimensions) ? `${dimensions[0]} to ${dimensions.at(-1)}` : joined(dimensions)}`;
  const rangeText = (low, high) => (low === high ? `${low}` : `${Number.isFinite(low) ? low : ""}..${high}`);
  const conditionOn = ({ conditions }, field) => conditions.find(({ name }) => name === field);
  const heldDimensions = ({ isFano }) => Object.keys(isFano ? fano.counts : limits).map(Number);

  /** Whether the filters on the dimension, the label and the fan let a dimension pass. */
  const admits = (query, d) =>
    (conditionOn(query, "dimension")?.test(d) ?? true) && query.conditions.every(({ size }) => !size || size[0] === d);
  const chosenDimensions = (query) => heldDimensions(query).filter((d) => admits(query, d));

  /** Each limit on the lattice points, with those of some dimensions that have it. */
  const byLimit = (dimensions) => [...new Set(dimensions.map((d) => limits[d]))].map((limit) => [limit, dimensions.filter((d) => limits[d] === limit)]);

  const holdings = ({ isFano }, dimensions) => (isFano
    ? dimensionWords(dimensions)
    : byLimit(dimensions).map(([limit, group]) => `${dimensionWords(group)} up to ${limit} lattice points`).join(", and "));

  // An *offer* is another query that the reader can have with one click: a `title`, and the `changes` to the address.
  const keepingTo = (dimensions) => (dimensions.length && isRun(dimensions)
    ? [{ title: `Keep to ${dimensionWords(dimensions)}`, changes: { dimension: rangeText(dimensions[0], dimensions.at(-1)) } }]
    : []);

  function refuse(query, field, asked, offers) {
    const message = `The filters ask for ${asked}, but the ${query.isFano ? "Fano collection" : "catalog"} holds only ${holdings(query, heldDimensions(query))}.`;
    throw Object.assign(new Smooth.InputError(message), { field, offers: [...offers, ...(isAboutFano(query) ? inFano(query) : [])] });
  }

  /** A range with an open end is about what the collection holds, if it starts there. */
  function checkDimension(query) {
    const [{ low, high }, chosen] = [conditionOn(query, "dimension"), chosenDimensions(query)];
    const asked = [...new Set([...Smooth.vec.range(10), low, high])].filter((d) => Number.isFinite(d) && d > 0 && admits(query, d));
    const lacking = asked.find((d) => !chosen.includes(d) && (d > 1 || !asked[1]));
    if (lacking && !(high === Infinity && chosen.length)) refuse(query, "dimension", `dimension ${lacking}`, keepingTo(chosen));
  }

  function checkPoints(query) {
    const { low, high } = conditionOn(query, "n_lattice_points");
    const fewest = (d) => Math.max(low, d + 1, conditionOn(query, "fan")?.size?.[1] ?? 0);
    const chosen = chosenDimensions(query).filter((d) => fewest(d) <= high);
    const asked = (d) => (high === Infinity ? fewest(d) : high);
    const [within, past] = [true, false].map((isHeld) => chosen.filter((d) => asked(d) <= limits[d] === isHeld));
    if (!past.length || (high === Infinity && within.length)) return;
    const limit = Math.min(...past.map((d) => limits[d]));
    const fewer = low <= limit ? [{ title: `Keep to ${limit} lattice points`, changes: { n_lattice_points: rangeText(low, limit) } }] : [];
    refuse(query, "n_lattice_points", `${number(asked(past[0]))} lattice points in dimension ${past[0]}`, [...fewer, ...keepingTo(within)]);
  }

  function checkKnown(query) {
    const d = chosenDimensions(query).find((each) => unknownIn(query, each));
    if (!d) return;
    const message = `${fields[unknownIn(query, d)].title} is unknown in dimension ${d}, where the Fano collection has no certificates.`;
    throw Object.assign(new Smooth.InputError(message), { field: "dimension", offers: keepingTo(fanoDimensions(query)) });
  }

  /** Refuse a query that names a size which its collection lacks, or needs a value that is unknown. Its labels are the collection's own. */
  function check(query) {
    if (conditionOn(query, "dimension")) checkDimension(query);
    if (conditionOn(query, "n_lattice_points") && !query.isFano && !conditionOn(query, "label")) checkPoints(query);
    if (query.isFano) checkKnown(query);
  }

  const namesIn = ({ conditions, sort, by = [] }) => [...conditions.map(({ name }) => name), sort, ...by];
  const unknownIn = (query, d) => namesIn(query).find((name) => Smooth.fano.unknownFields(d).includes(name));

  /** The dimensions that a query admits in the Fano collection, and in which all its fields are known. */
  const fanoDimensions = (query) => chosenDimensions({ ...query, isFano: true }).filter((d) => !unknownIn(query, d));

  /** Refuse a field that only the other collection stores. */
  function checkStored(query) {
    const name = query.isFano ? undefined : namesIn(query).find((each) => fano.ownFields.includes(each));
    if (!name) return;
    const message = `${fields[name].title} is stored only in the Fano collection. For other polytopes, the command below computes it.`;
    const offers = Object.keys(fano.counts).length ? [{ title: "Ask the Fano collection", changes: { collection: "fano" } }] : [];
    throw Object.assign(new Smooth.InputError(message), { field: name, offers });
  }

  function completeness(query) {
    const chosen = chosenDimensions(query);
    const range = holdings(query, chosen.length ? chosen : heldDimensions(query));
    return query.isFano ? `The answer is complete for the smooth reflexive polytopes of ${range}.` : `The answer covers the smooth polytopes of ${range}, and no others.`;
  }

  const asksForReflexive = ({ conditions }) => conditions.some(({ name, truth, test }) =>
    (name === "is_reflexive" && truth) || (name === "gorenstein_index" && test(1) && !test(2)));

  /** Whether only Fano varieties can pass, among the polytopes with few lattice points. */
  const isAboutFano = (query) => !query.isFano && !conditionOn(query, "label") && (asksForReflexive(query)
    || query.conditions.some(({ name, truth, test }) => (name === "is_fano" ? truth : fields[name].no_value === "not Fano" && !test(null))));

  /** The conditions that mean something else in the Fano collection, where a variety has just one of its polytopes. */
  const leftBehind = (query) => query.conditions.filter(({ name }) =>
    !(asksForReflexive(query) ? name !== "position" : fields[name].of_fan || ["dimension", "fan"].includes(name)));

  const carriedOver = (query) => ({ ...query, conditions: query.conditions.filter((each) => !leftBehind(query).includes(each)) });

  /** The offer of the same question in the Fano collection, if that has some of its dimensions. */
  function inFano(query, title = "Ask the Fano collection") {
    const dimensions = fanoDimensions(carriedOver(query));
    const changes = { collection: "fano", ...Object.fromEntries(leftBehind(query).map(({ name }) => [name, ""])) };
    if (conditionOn(query, "dimension") || dimensions.length < Object.keys(fano.counts).length) changes.dimension = rangeText(dimensions[0], dimensions.at(-1));
    return dimensions.length ? [{ title, changes }] : [];
  }

  /** For a query about Fano varieties, words to follow its count that say how many of them it covers, and `offers`. */
  async function fanoShare(query, report) {
    const isReflexive = asksForReflexive(query);
    if (!isAboutFano(query) || (conditionOn(query, "fan") && !isReflexive)) return { words: "", offers: [] };
    const noun = isReflexive ? ["smooth reflexive polytope", "smooth reflexive polytopes"] : ["Fano variety", "Fano varieties"];
    const left = leftBehind(query);
    const dimensions = fanoDimensions(carriedOver(query));
    const there = { conditions: [{ name: "dimension", test: (d) => dimensions.includes(d) }, ...carriedOver(query).conditions], isFano: true, sort: "label" };
    const ranks = dimensions.length && !conditionOn(query, "fan") ? await Smooth.columns.run(there, report) : [];
    if (!ranks.length) return { words: `, which may cover only some of the ${noun[1]} that are asked for`, offers: inFano(query) };
    const count = await (isReflexive ? countPolytopes(there, report) : countVarieties(ranks));
    const [total, isAll] = [number(ranks.length), count === ranks.length];
    const share = left.length && count ? `at most ${number(count)} of the` : isAll ? "all" : count ? `only ${number(count)} of the` : "none of the";
    const covered = ranks[1] ? `covering ${share} ${total}` : `${count ? `covering${left.length ? " at most" : ""}` : "missing"} the one`;
    const which = `${left.length ? "" : "such "}${noun[ranks[1] ? 1 : 0]} of ${dimensionWords(dimensions)}`;
    return {
      words: `, ${covered} ${which}${left.length ? " that the filters on the variety admit" : ""}`,
      offers: inFano(query, `Show ${ranks[1] ? `all ${total}` : "it"} in the Fano collection`),
    };
  }

  /** How many entries of the Fano collection pass a query, and are among the polytopes with few lattice points too. */
  async function countPolytopes(query, report) {
    const counts = await Promise.all(byLimit(Object.keys(limits).map(Number)).map(async ([limit, group]) => {
      const sizes = [{ name: "dimension", test: (d) => group.includes(d) }, { name: "n_lattice_points", test: (n) => n <= limit }];
      return (await Smooth.columns.run({ ...query, conditions: [...sizes, ...query.conditions] }, report)).length;
    }));
    return Smooth.vec.total(counts);
  }

  /** How many of the Fano varieties with some ranks have a polytope with few lattice points. */
  async function countVarieties(ranks) {
    const held = new Set(Object.values((await Smooth.files.load("fano-fans")).json).map(Smooth.labels.rank));
    return ranks.filter((rank) => held.has(rank)).length;
  }

  /** The command gives a part of the reflexive polytopes only if it is asked for just that part. These words do so. */
  function boundingWords(query) {
    if (!isAboutFano(query) || !asksForReflexive(query) || conditionOn(query, "n_lattice_points")?.high < Infinity) return [];
    const groups = byLimit(chosenDimensions(query));
    if (!groups[1]) return groups.flatMap(([limit]) => ["--points", `..${limit}`]);
    return ["--where", groups.map(([limit, group]) => `dimension in [${group.join(", ")}] and n_lattice_points <= ${limit}`).join(" or ")];
  }

  return { check, checkStored, completeness, fanoShare, boundingWords };
})();
