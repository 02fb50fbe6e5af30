// What the browse page says about a query: whether it reaches past the catalog, and the command that asks the same.
"use strict";
Smooth.aboutQuery = (() => {
  const { fields, limits } = Smooth.index;
  const joined = (parts) => (parts.length > 1 ? `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}` : parts[0]);

  function holdings() {
    const parts = [...new Set(Object.values(limits))].map((limit) => {
      const dimensions = Object.keys(limits).filter((d) => limits[d] === limit);
      return `dimension${dimensions.length > 1 ? "s" : ""} ${joined(dimensions)} up to ${limit} lattice points`;
    });
    return `holds only ${parts.join(", and ")}`;
  }

  /** A sentence if the conditions choose a size that the catalog lacks, or if finding nothing could pass for a theorem. */
  function reach({ conditions }, isEmpty) {
    const [dimension, points] = ["dimension", "n_lattice_points"].map((name) => conditions.find((each) => each.name === name));
    const named = conditions.map(({ size }) => size).filter(Boolean);
    const most = Math.min(points?.high ?? Infinity, conditions.find(({ name }) => name === "label")?.size?.[1] ?? Infinity);
    const isChosen = (d) => (dimension?.test(d) ?? true) && named.every((size) => size[0] === d) && d < most;
    const chosen = [2, 3, 4, 5, 6, 7, 8, 9, dimension?.low].filter((d) => Number.isFinite(d) && isChosen(d));
    const isOpen = chosen.some((d) => most > limits[d]);
    const isPast = (dimension && chosen.some((d) => !(d in limits))) || (points && isOpen) || named.some(([d, n]) => !(n <= limits[d]));
    if (isPast) return `This query reaches past the catalog, which ${holdings()}. So the answer may lack polytopes.`;
    return isEmpty && isOpen ? `The catalog ${holdings()}.` : "";
  }

  const quoted = (word) => (/^[\w.,:/=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

  function command({ conditions, sort, descending, by }) {
    const filters = conditions.flatMap(({ name, truth, option, expression }) => {
      const { flag } = fields[name];
      if (flag && truth !== undefined) return [truth ? flag : `--no${flag.slice(1)}`];
      return flag && option ? [flag, option] : ["--where", expression()];
    });
    const order = sort !== "label" || descending ? ["--sort", `${descending ? "-" : ""}${sort}`] : [];
    const words = by.length ? ["stats", "--by", by.join(), ...filters] : ["list", ...filters, ...order];
    return ["polytope-catalog", ...words, "--catalog", Smooth.root].map(quoted).join(" ");
  }

  return { reach, command };
})();
