// Labels, their addresses, and their order, from the counts in the index.
"use strict";
Smooth.labels = (() => {
  const { counts, limits, pageLimit } = Smooth.index;
  const text = (parts) => `S${parts.join(".")}`;

  function parse(label) {
    return /^S?(\d{1,9})\.(\d{1,9})\.(\d{1,15})$/i.exec(label.trim())?.slice(1).map(Number) ?? null;
  }

  /** Why the catalog has no entry with this label, or null if it has one. */
  function whyAbsent(label) {
    const parts = parse(label);
    if (!parts) return `“${label.slice(0, 40)}” is not a label. A label looks like S3.8.3.`;
    const [d, n, position] = parts;
    const count = counts[d]?.[n] ?? 0;
    if (position >= 1 && position <= count) return null;
    if (d === 1 && n > 1 && position === 1) return `${text(parts)} is the segment of length ${n - 1}.`;
    if (d <= 1 || n <= d || position < 1 || n <= limits[d]) {
      return `${text(parts)} does not exist: the number of smooth ${d}-polytopes with ${n} lattice points is ${count}.`;
    }
    const reach = d in limits ? `up to ${limits[d]} lattice points` : "nothing";
    return `${text(parts)} lies past this catalog’s limit: in dimension ${d} it holds ${reach}.`;
  }

  const hasPage = (label) => parse(label)[1] <= pageLimit;

  function address(label) {
    const name = text(parse(label));
    return Smooth.root + (hasPage(name) ? `polytopes/${name}.html` : `entry.html?label=${name}`);
  }

  /** A link to an entry, or its bare label if the catalog lacks it. */
  const link = (label) => Smooth.element(...(whyAbsent(label) ? ["span", {}] : ["a", { href: address(label) }]), label);

  /** The next label in its dimension for way 1, the previous for way -1, or null. */
  function neighbour(label, way) {
    const [d, n, position] = parse(label);
    if (position + way >= 1 && position + way <= counts[d][n]) return text([d, n, position + way]);
    const sizes = Object.keys(counts[d]).map(Number);
    const other = sizes[sizes.indexOf(n) + way];
    return other ? text([d, other, way > 0 ? 1 : counts[d][other]]) : null;
  }

  /** Any label, each with the same chance; null for an empty catalog. */
  function random() {
    const groups = Object.entries(counts).flatMap(([d, sizes]) => Object.entries(sizes).map((size) => [d, ...size]));
    let rank = Math.floor(Math.random() * groups.reduce((total, group) => total + group[2], 0));
    for (const [d, n, count] of groups) {
      if (rank < count) return text([d, n, rank + 1]);
      rank -= count;
    }
    return null;
  }

  return { parse, text, whyAbsent, hasPage, address, link, neighbour, random };
})();
