// The lighter view of an entry that has no page of its own.
"use strict";
(async () => {
  const { element, labels } = Smooth;
  const put = (id, ...children) => document.getElementById(id).replaceChildren(...children);

  function fact(entry, name) {
    const { title, meaning } = Smooth.index.fields[name];
    const term = element("details", { class: "term" }, element("summary", {}, title), meaning);
    return element("div", {}, element("dt", {}, term), element("dd", {}, Smooth.names.shown(entry, name)));
  }

  function snippet(entry, language) {
    const attributes = { class: "code", tabindex: 0, role: "group", "aria-label": `${language.title} code` };
    const block = element("pre", attributes, Smooth.saving.code(entry, language));
    return element("details", { class: "fold", name: "code" }, element("summary", {}, language.title), block);
  }

  function show(entry) {
    document.title = document.title.replace("Entry", entry.label);
    put("label", entry.label);
    put("summary", ...Smooth.names.summary(entry));
    const [previous, next] = [-1, 1].map((way) => labels.neighbour(entry.label, way));
    put("neighbours",
      previous ? element("a", { rel: "prev", href: labels.address(previous) }, `← ${previous}`) : "",
      next ? element("a", { rel: "next", href: labels.address(next) }, `${next} →`) : "");
    for (const list of document.querySelectorAll("[data-fields]")) {
      list.append(...list.dataset.fields.split(" ").filter((name) => name in entry).map((name) => fact(entry, name)));
    }
    put("vertices", ...Smooth.vectors(entry.vertices));
    put("lattice-points", ...Smooth.vectors(Smooth.shape.latticePoints(entry)));
    put("facets", ...Smooth.vectors(entry.facets));
    put("facet-labels", ...entry.facet_labels.flatMap((label) => [labels.link(label), " "]));
    put("snippets", ...Object.values(Smooth.index.languages).map((language) => snippet(entry, language)));
    document.getElementById("same-fan").search = `?fan=${entry.fan}`;
    const citation = document.querySelector("#citation pre");
    citation.textContent = citation.textContent.replaceAll("LABEL", entry.label);
    Smooth.viewer(document.getElementById("viewer"), entry);
    Smooth.saving.offer(entry.label, () => [entry]);
    document.getElementById("details").hidden = false;
    document.dispatchEvent(new Event("smooth:code-added"));
  }

  const asked = new URLSearchParams(location.search).get("label");
  const absence = asked === null ? "No label was given." : labels.whyAbsent(asked);
  try {
    if (absence) throw new Smooth.InputError(absence);
    if (labels.hasPage(asked)) location.replace(labels.address(asked));
    else show(await Smooth.data.get(labels.text(labels.parse(asked))));
  } catch (error) {
    if (!(error instanceof Smooth.InputError)) throw error;
    put("summary", `${error.message} `, element("a", { href: "browse.html" }, "Browse the catalog."));
  }
})();
