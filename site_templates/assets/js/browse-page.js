// The browse page: the form and the address hold the same query.
"use strict";
(() => {
  const MOST_ENTRIES_LOADED = 200000;
  const [form, status, results, pages, saving] =
    ["filters", "status", "results", "pages", "saving"].map((id) => document.getElementById(id));
  const controls = [...form.elements].filter((control) => control.name);
  let found = [];
  let page = 1;
  let latest = 0;

  function readAddress() {
    const parameters = new URLSearchParams(location.search);
    for (const control of controls) {
      control.value = parameters.get(control.name) ?? "";
      if (control.selectedIndex < 0) control.selectedIndex = 0;
      if (control.value) control.closest("details")?.setAttribute("open", "");
    }
    page = Math.max(1, Math.floor(Number(parameters.get("page"))) || 1);
  }

  function sortBy(name) {
    const { sort, order } = form.elements;
    const value = name === "label" ? "" : name;
    order.value = sort.value === value && !order.value ? "descending" : "";
    sort.value = value;
    update(1).then(() => results.querySelector(`[data-sort="${name}"]`)?.focus());
  }

  function show(query) {
    const asThumbnails = form.elements.view.value === "thumbnails";
    const size = asThumbnails ? 24 : 50;
    const last = Math.max(1, Math.ceil(found.length / size));
    page = Math.min(page, last);
    const entries = found.slice((page - 1) * size, page * size);
    const view = asThumbnails ? Smooth.results.thumbnails(entries) : Smooth.results.table(entries, query, sortBy);
    results.replaceChildren(...(found.length ? [view] : []));
    status.textContent = found.length === 1 ? "1 entry matches." : `${Smooth.number(found.length)} entries match.`;
    document.getElementById("place").textContent = `Page ${page} of ${Smooth.number(last)}`;
    document.getElementById("earlier").disabled = page === 1;
    document.getElementById("later").disabled = page === last;
    [pages.hidden, saving.hidden] = [last === 1, !found.length];
  }

  async function update(wantedPage) {
    const ticket = ++latest;
    const parameters = new URLSearchParams(controls.filter((c) => c.value).map((c) => [c.name, c.value]));
    page = wantedPage;
    if (page > 1) parameters.set("page", page);
    history.replaceState(null, "", String(parameters) ? `?${parameters}` : location.pathname);
    for (const control of controls) control.removeAttribute("aria-invalid");
    [status.className, status.textContent] = ["", "Loading…"];
    try {
      const query = Smooth.query.read(parameters);
      const shards = Smooth.data.shardsFor(query.ranges);
      if (shards.reduce((total, shard) => total + shard.size, 0) > MOST_ENTRIES_LOADED) {
        throw new Smooth.InputError("That is too much to load at once. Narrow the dimension, lattice points or index.");
      }
      const entries = await Smooth.data.load(shards);
      if (ticket !== latest) return;
      found = Smooth.query.run(query, entries);
      show(query);
    } catch (error) {
      if (!(error instanceof Smooth.InputError)) throw error;
      if (ticket !== latest) return;
      form.elements[error.field]?.setAttribute("aria-invalid", "true");
      [status.className, status.textContent] = ["error", error.message];
      results.replaceChildren();
      pages.hidden = saving.hidden = true;
    }
  }

  form.addEventListener("input", () => update(1));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setTimeout(update, 0, 1));
  for (const [id, step] of [["earlier", -1], ["later", 1]]) {
    document.getElementById(id).addEventListener("click", () => update(page + step).then(() => status.scrollIntoView({ block: "center" })));
  }
  Smooth.saving.offer("smooth-polytopes", () => found);
  document.getElementById("browser").hidden = false;
  readAddress();
  update(page);
})();
