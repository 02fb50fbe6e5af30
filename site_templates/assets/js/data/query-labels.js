// The labels in a query, as its collection has them. A fan may be named by any of its polytopes, in either collection.
"use strict";
Smooth.queryLabels = (() => {
  const { entries, labels } = Smooth;

  /** The label of an entry, or of its fan, in one of the collections; null if it is not there. */
  async function twinLabel(label, name, isFano) {
    const rank = labels.rank(label);
    if (labels.isFano(label)) return isFano ? label : (await entries.stored(rank)).twin[name === "fan" ? 1 : 0];
    const entry = await entries.at(rank);
    if (!isFano) return name === "fan" ? entry.fan : label;
    return name === "fan" || entry.is_reflexive ? Smooth.fano.labelOfVariety(entry) : null;
  }

  /** A facet has its S label even past the limit of its dimension, but in the Fano collection only if the catalog holds it. */
  function mayBeFacet(label, isFano) {
    const [d, n, position] = labels.parse(label);
    return d === 1 ? n > 1 && position === 1 : !isFano && d > 1 && n > d && position > 0 && !(n <= Smooth.index.limits[d]);
  }

  /** The label that a field would have for the one given. A label that the field never has is refused. */
  async function ownLabel(label, name, isFano) {
    const refuse = (message, offers) => Promise.reject(Object.assign(new Smooth.InputError(message), { field: name, offers }));
    const [absence, isFacet] = [labels.whyAbsent(label), name === "facet_labels"];
    if (absence) return isFacet && mayBeFacet(label, isFano) ? label : refuse(absence);
    const twin = await twinLabel(label, name, isFano && !isFacet);
    if (twin || (isFacet && isFano)) return twin ?? label; // A facet with no S label has its R label.
    const other = { title: "Ask the other collection", changes: { collection: isFano ? "" : "fano" } };
    return refuse(`This collection does not have ${name === "fan" ? "the fan of " : ""}${label}.`, [other]);
  }

  /** The query with its own collection's labels. A condition in which one was replaced has a `note`. */
  return async (query) => ({
    ...query,
    conditions: await Promise.all(query.conditions.map(async (condition) => {
      const { name, labels: given } = condition;
      if (!given) return condition;
      const own = await Promise.all(given.map((label) => ownLabel(label, name, query.isFano)));
      const notes = given.flatMap((label, k) => (own[k] === label ? [] : [`${name === "fan" ? `The fan of ${label}` : label} is called ${own[k]} here.`]));
      return { ...Smooth.query.condition(name, own.join()), note: notes.join(" ") };
    })),
  });
})();
