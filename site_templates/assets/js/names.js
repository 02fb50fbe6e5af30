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
    const terms = coefficients.map((c, m) => [
      m && c === "1" ? "" : Smooth.signed(c) + (m ? "\u2009" : ""),
      ...(m ? [element("i", {}, "k")] : []),
      ...(m > 1 ? [element("sup", {}, String(m))] : []),
    ]);
    return element("span", {}, ...terms.reverse().flatMap((term, i) => (i ? [" + ", ...term] : term)));
  }

  const byKind = {
    integer: Smooth.number,
    boolean: (value) => (value ? "yes" : "no"),
    label: Smooth.labels.link,
    labels: (value) => value.join(", "),
    vector: (value) => (value.length > 9 ? value.join(", ") : Smooth.vector(value)),
    fractions: polynomial,
    text: variety,
  };

  /** A field of an entry, as text or an element. */
  const shown = (entry, name) => (entry[name] === null ? "none" : byKind[Smooth.index.fields[name].kind](entry[name]));

  function summary(entry) {
    const kind = entry.dimension === 2 ? "polygon" : `${entry.dimension}-polytope`;
    const sentence = `A smooth ${kind} with ${entry.n_vertices} vertices and ${entry.n_lattice_points} lattice points.`;
    return entry.variety ? [sentence, " Its toric variety is ", variety(entry.variety), "."] : [sentence];
  }

  return { shown, summary };
})();
