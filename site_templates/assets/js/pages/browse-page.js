// The browse page: the form and the address hold the same query.
"use strict";
(() => {
  const [form, status, progress, results, pages, saving] =
    ["filters", "status", "progress", "results", "pages", "saving"].map((id) => document.getElementById(id));
  const OVERTAKEN = new Error("a later query has begun");
  const controls = [...form.elements].filter((control) => control.name);
  let [found, foundFor] = [[], null];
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

  async function show(query, goOn) {
    const asThumbnails = form.elements.view.value === "thumbnails";
    const size = asThumbnails ? 24 : 50;
    const last = Math.max(1, Math.ceil(found.length / size));
    page = Math.min(page, last);
    const withFacetLabels = [query.sort, ...query.conditions.map(({ name }) => name)].includes("facet_labels");
    const ranks = [...found.subarray((page - 1) * size, page * size)];
    const entries = await Promise.all(ranks.map((rank) => Smooth.entries.at(rank, { withFacetLabels })));
    goOn();
    const view = asThumbnails ? Smooth.results.thumbnails(entries) : Smooth.results.table(entries, query, sortBy);
    results.replaceChildren(...(found.length ? [view] : []));
    status.textContent = found.length === 1 ? "1 entry matches." : `${Smooth.number(found.length)} entries match.`;
    document.getElementById("place").textContent = `Page ${page} of ${Smooth.number(last)}`;
    document.getElementById("earlier").disabled = page === 1;
    document.getElementById("later").disabled = page === last;
    [pages.hidden, saving.hidden, progress.hidden] = [last === 1, !found.length, true];
  }

  async function update(wantedPage) {
    const ticket = ++latest;
    const parameters = new URLSearchParams(controls.filter((c) => c.value).map((c) => [c.name, c.value]));
    const asked = String(new URLSearchParams([...parameters].filter(([name]) => name !== "view")));
    page = wantedPage;
    if (page > 1) parameters.set("page", page);
    history.replaceState(null, "", String(parameters) ? `?${parameters}` : location.pathname);
    for (const control of controls) control.removeAttribute("aria-invalid");
    [status.className, status.textContent] = ["", "Loading…"];
    document.getElementById("saving-status").textContent = "";
    const goOn = (share = 1) => {
      if (ticket !== latest) throw OVERTAKEN;
      Object.assign(progress, { value: share, hidden: false });
    };
    try {
      const query = Smooth.query.read(parameters);
      goOn(0);
      if (asked !== foundFor) {
        saving.hidden = true;
        const ranks = await Smooth.columns.run(query, goOn);
        goOn();
        [found, foundFor] = [ranks, asked];
      }
      await show(query, goOn);
    } catch (error) {
      if (error === OVERTAKEN) return;
      if (!(error instanceof Smooth.InputError)) throw error;
      if (ticket !== latest) return;
      latest++; // What is still under way stops.
      form.elements[error.field]?.setAttribute("aria-invalid", "true");
      [status.className, status.textContent] = ["error", error.message];
      results.replaceChildren();
      pages.hidden = saving.hidden = progress.hidden = true;
    }
  }

  form.addEventListener("input", () => update(1));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setTimeout(update, 0, 1));
  for (const [id, step] of [["earlier", -1], ["later", 1]]) {
    document.getElementById(id).addEventListener("click", () => update(page + step).then(() => status.scrollIntoView({ block: "center" })));
  }
  Smooth.saving.offer(() => found);
  document.getElementById("browser").hidden = false;
  readAddress();
  update(page);
})();
