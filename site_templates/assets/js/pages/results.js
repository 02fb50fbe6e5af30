// Entries as a table or as thumbnails.
"use strict";
Smooth.results = (() => {
  const { element } = Smooth;
  const { fields } = Smooth.index;
  const COLUMNS = ["label", "n_vertices", "n_facets", "n_interior_points", "volume", "width", "h_star", "fan", "variety"];
  const FANO_COLUMNS = ["label", "picard_rank", "fano_index", "anticanonical_degree", "n_lattice_points", "n_vertices", "is_kaehler_einstein", "variety"];
  const alignment = (name) => (fields[name].kind === "integer" ? { class: "number" } : {});
  const picture = (entry) => Smooth.render.svg(Smooth.polytopePicture(Smooth.entries.polytopeOf(entry)));

  function heading(name, query, onSort) {
    const button = element("button", { class: "plain", title: fields[name].meaning, "data-sort": name }, fields[name].title);
    button.addEventListener("click", () => onSort(name));
    const order = name === query.sort ? { "aria-sort": query.descending ? "descending" : "ascending" } : {};
    return element("th", { scope: "col", ...alignment(name), ...order }, button);
  }

  /** After the label come the columns that the query uses, but for filters that the label shows; and then the usual ones. */
  function table(entries, query, onSort) {
    const inLabel = query.isFano ? ["dimension"] : ["dimension", "n_lattice_points"];
    const usual = query.isFano ? FANO_COLUMNS : COLUMNS;
    const used = [query.sort, ...query.conditions.map(({ name }) => name).filter((name) => !inLabel.includes(name))];
    const names = [...new Set(["label", ...used.filter((name) => !usual.includes(name)), ...usual])];
    const rows = entries.map((entry) =>
      element("tr", {}, ...names.map((name) => element("td", alignment(name), Smooth.names.shown(entry, name)))));
    const head = element("thead", {}, element("tr", {}, ...names.map((name) => heading(name, query, onSort))));
    const body = element("table", { class: "data results" }, head, element("tbody", {}, ...rows));
    return element("div", { class: "scrolling", role: "group", "aria-label": "Results", tabindex: 0 }, body);
  }

  function thumbnails(entries) {
    return element("ul", { class: "gallery" }, ...entries.map((entry) =>
      element("li", {}, element("a", { href: Smooth.labels.address(entry.label) }, picture(entry), entry.label))));
  }

  return { table, thumbnails };
})();
