// Filling the templates that the generator fills too: those of the exports, and of the pages of polytopes and fans.
"use strict";
Smooth.templates = (() => {
  const { fields, formats, style, url, version } = Smooth.index;
  const TAGS = { blockStart: "<%", blockEnd: "%>", variableStart: "<<", variableEnd: ">>", commentStart: "<#", commentEnd: "#>" };
  const relative = (address) => (label) => address(label).slice(Smooth.root.length);
  const target = { address: relative(Smooth.labels.address), fan_address: relative(Smooth.labels.fanAddress) };
  let environments;

  async function environment(kind) {
    const { json: sources } = await Smooth.files.load("templates");
    const loader = { getSource: (name) => ({ src: sources[name], path: name }) };
    environments ??= Object.fromEntries(Object.entries({
      pages: { autoescape: true, trimBlocks: true, lstripBlocks: true },
      exports: { autoescape: false, trimBlocks: true, tags: TAGS },
    }).map(([name, options]) => [name, Object.entries(Smooth.filters[name])
      .reduce((made, filter) => made.addFilter(...filter), new nunjucks.Environment({ ...loader }, options))]));
    return environments[kind];
  }

  const shownNames = (entry) => Object.keys(entry).filter((name) => name !== "fano_label");
  const page = async (name, variables) =>
    (await environment("pages")).render(name, { ...variables, FIELDS: fields, NAMES: shownNames(variables.entry), DOTS: style.dots, root: "", site: Smooth.root, target, url, version, year: Smooth.index.year });

  function cell(value) {
    const text = value === null ? "" : typeof value === "string" ? value : JSON.stringify(value);
    const inert = /^[=+\-@\t\r]/.test(text) && !/^-\d+(\/\d+)?$/.test(text) ? `'${text}` : text; // A spreadsheet would run it as a formula.
    return /[",\r\n#]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  }

  const picture = ([entry]) => Smooth.filters.exports.picture(entry);
  const WITH_NO_TEMPLATE = {
    json: ([entry]) => `{\n${Object.entries(entry).map(([name, value]) => ` "${name}": ${JSON.stringify(value)}`).join(",\n")}\n}\n`,
    jsonl: (entries) => entries.map((entry) => `${JSON.stringify(entry)}\n`).join(""),
    csv(entries) {
      const names = Object.keys(entries[0]);
      const rows = entries.map((entry) => names.map((name) => (Object.keys(entry).includes(name) ? entry[name] : "?")));
      return [names, ...rows].map((row) => `${row.map(cell).join()}\n`).join("");
    },
    svg: (entries) => Smooth.render.svgFile(picture(entries)),
    png: (entries) => Smooth.render.png(picture(entries)),
  };

  /** The content of the file that `polytope-catalog export` writes: text, or a blob. */
  async function file(format, entries) {
    const { template, of_fan } = formats[format];
    if (!template) return WITH_NO_TEMPLATE[format](entries);
    return (await environment("exports")).render(template, { entries, single: entries.length === 1, of_fan });
  }

  return { page, file, cell };
})();
