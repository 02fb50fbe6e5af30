// The namespace of the catalog's scripts. They are classic scripts, since modules do not load from file://.
"use strict";
window.Smooth = {
  ...window.Smooth,
  root: new URL("../../", document.currentScript.src).href,

  /** A problem with what the reader typed; its message is shown to them. */
  InputError: class extends Error {},

  /** An HTML element. Strings among the children become text, never markup. */
  element(tag, attributes = {}, ...children) {
    return Smooth.fill(document.createElement(tag), attributes, children);
  },

  fill(node, attributes, children = []) {
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    node.append(...children);
    return node;
  },

  save(name, parts) {
    const href = URL.createObjectURL(new Blob(parts, { type: "application/octet-stream" }));
    Smooth.element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  },

  number: (value) => value.toLocaleString("en-US"),
  signed: (value) => String(value).replaceAll("-", "−"),
  vector: (entries) => `(${entries.map(Smooth.signed).join(entries.join().length > 16 ? ", " : ",\u00a0")})`,
  vectors: (rows) => rows.flatMap((row) => [Smooth.element("span", {}, Smooth.vector(row)), " "]),

  /** Lexicographic order of lists of numbers, or of such lists. */
  compare(a, b) {
    if (!Array.isArray(a)) return a < b ? -1 : a > b ? 1 : 0;
    for (let i = 0; i < a.length && i < b.length; i++) {
      const order = Smooth.compare(a[i], b[i]);
      if (order) return order;
    }
    return a.length - b.length;
  },
};
