// The values of an entry's fields, typeset.
"use strict";
Smooth.names = (() => {
  const { element } = Smooth;
  const SIGNS = { P: "ℙ", F: "𝔽", O: "𝒪", " x ": " × ", " + O": " ⊕ 𝒪", ".": "∩", " - ": " − ", "(-": "(−" };

  /** The name or the description of a variety. Text that is neither stays text. */
  function variety(name) {
    if (!/^[A-Za-z0-9 ()^_+'.,;-]+$/.test(name)) return element("span", {}, name);
    return element("span", {}, ...name.split(/([_^D]\d+|[PFO.]| x | \+ O| - |\(-)/).flatMap((part) => {
      if (!/^[_^D]\d/.test(part)) return Object.hasOwn(SIGNS, part) ? SIGNS[part] : part;
      return [part[0] === "D" ? element("i", {}, "D") : "", element(part[0] === "^" ? "sup" : "sub", {}, part.slice(1))];
    }));
  }

  /** The terms of a polynomial that are not zero, the highest first. */
  function terms(coefficients) {
    return coefficients.map((text, power) => {
      const [top, bottom = 1] = text.split("/").map(Number);
      return { is_negative: top < 0, top: Math.abs(top), bottom, power };
    }).filter((term) => term.top).reverse();
  }

  function polynomial(coefficients) {
    return element("span", {}, ...terms(coefficients).flatMap(({ is_negative: isNegative, top, bottom, power }, i) => [
      i ? (isNegative ? " − " : " + ") : "",
      bottom > 1 ? `${top}/${bottom}\u2009` : top > 1 || !power ? String(top) : "",
      element("i", {}, power ? "k" : ""),
      element("sup", {}, power > 1 ? String(power) : ""),
    ]));
  }

  const countedLengths = (lengths) => [...new Set(lengths)].map((length) => {
    const count = lengths.lastIndexOf(length) - lengths.indexOf(length) + 1;
    return `${length}\u00a0(${Smooth.number(count)}\u00a0edge${count > 1 ? "s" : ""})`;
  }).join(", ");

  const byKind = {
    integer: (value) => Smooth.signed(Smooth.number(value)),
    fraction: Smooth.signed,
    boolean: (value) => (value ? "yes" : "no"),
    label: Smooth.labels.link,
    labels: (value) => value.map((each) => each ?? "no label").join(", "),
    vector: (value) => (value.length > 9 ? value.join(", ") : Smooth.vector(value)),
    fractions: Smooth.vector,
    text: variety,
  };

  /** A field of an entry, as text or an element. */
  function shown(entry, name) {
    const { kind, no_value: noValue } = Smooth.index.fields[name];
    if (entry[name] === null) return kind === "boolean" ? noValue : "none";
    if (name === "ehrhart") return polynomial(entry.ehrhart);
    if (name === "edge_lengths") return countedLengths(entry.edge_lengths);
    return name === "fan" ? element("a", { href: Smooth.labels.fanAddress(entry.fan) }, entry.fan) : byKind[kind](entry[name]);
  }

  function summary(entry) {
    const kind = entry.dimension === 2 ? "polygon" : `${entry.dimension}-polytope`;
    const sentence = `A smooth ${kind} with ${entry.n_vertices} vertices and ${Smooth.number(entry.n_lattice_points)} lattice points.`;
    return entry.variety ? [sentence, " Toric variety: ", variety(entry.variety), "."] : [sentence];
  }

  return { variety, terms, countedLengths, shown, summary };
})();
