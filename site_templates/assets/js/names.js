// The values of an entry's fields, typeset.
"use strict";
Smooth.names = (() => {
  const { element } = Smooth;
  const SIGNS = { P: "ℙ", F: "𝔽", O: "𝒪", " x ": " × ", " + ": " ⊕ " };

  function variety(name) {
    return element("span", {}, ...name.split(/([_^]\d+|[PFO]| [x+] )/).map((part) =>
      /^[_^]\d/.test(part) ? element(part[0] === "^" ? "sup" : "sub", {}, part.slice(1)) : (SIGNS[part] ?? part)));
  }

  function polynomial(coefficients) {
    const terms = coefficients.map((c, m) => {
      const size = c.replace("-", "");
      const sign = m === coefficients.length - 1 ? "" : size === c ? " + " : " − ";
      const power = [element("i", {}, "k"), element("sup", {}, m > 1 ? String(m) : "")];
      return c === "0" ? [] : m ? [sign, size === "1" ? "" : `${size}\u2009`, ...power] : [sign, size];
    });
    return element("span", {}, ...terms.reverse().flat());
  }

  const byKind = {
    integer: (value) => Smooth.signed(Smooth.number(value)),
    fraction: Smooth.signed,
    boolean: (value) => (value ? "yes" : "no"),
    label: Smooth.labels.link,
    labels: (value) => value.join(", "),
    vector: (value) => (value.length > 9 ? value.join(", ") : Smooth.vector(value)),
    fractions: polynomial,
    text: variety,
  };

  /** A field of an entry, as text or an element. */
  function shown(entry, name) {
    const { kind } = Smooth.index.fields[name];
    if (entry[name] === null) return kind === "boolean" ? "undecided" : "none";
    return name === "mori_mukai" ? entry[name] : byKind[kind](entry[name]);
  }

  function summary(entry) {
    const kind = entry.dimension === 2 ? "polygon" : `${entry.dimension}-polytope`;
    const sentence = `A smooth ${kind} with ${entry.n_vertices} vertices and ${entry.n_lattice_points} lattice points.`;
    return entry.variety ? [sentence, " Toric variety: ", variety(entry.variety), "."] : [sentence];
  }

  return { shown, summary };
})();
