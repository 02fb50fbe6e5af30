// The browse page: the form and the address hold the same query.
"use strict";
(() => {
  const { element } = Smooth;
  const [form, bar, chips, status, offers, reach, progress, results, pages, saving, command] =
    ["filters", "answer-bar", "chips", "status", "offers", "reach", "progress", "results", "pages", "saving", "command"].map((id) => document.getElementById(id));
  const OVERTAKEN = new Error("a later query has begun");
  const USUAL = { sort: "label", order: "ascending", view: "table", collection: "smooth" };
  const matchOf = (name) => form.querySelector(`[data-match="${name}"]`);
  const controls = [...form.elements].filter((control) => control.name);
  let [found, foundFor, foundQuery] = [[], null, null];
  let page = 1;
  let latest = 0;

  /** A value that a menu lacks is added to it, so that the reader sees what is refused. */
  function fillForm(parameters) {
    const [by, andBy] = (parameters.get("by") ?? "").split(",").map((name) => name.trim());
    for (const control of controls) {
      const given = { by, and_by: andBy }[control.name] ?? parameters.get(control.name) ?? "";
      const match = matchOf(control.name);
      if (match) match.value = !given || given.startsWith("=") ? "=" : "";
      const value = given === USUAL[control.name] ? "" : match ? given.replace(/^=/, "") : given;
      if (control.options && ![...control.options].some((option) => option.value === value)) control.add(new Option(value));
      control.value = value;
    }
  }

  function readForm() {
    const { by, and_by: andBy, ...others } = Object.fromEntries(controls.map(({ name, value }) => [name, value.trim() && (matchOf(name)?.value ?? "") + value]));
    return new URLSearchParams(Object.entries({ ...others, by: [by, andBy].filter(Boolean).join() }).filter(([, value]) => value));
  }

  /** The filters that are set stand beside the answer, each as a button that removes it. */
  function showFilters(parameters) {
    const set = [...parameters].filter(([name]) => name in Smooth.index.fields || name === "collection");
    chips.replaceChildren(...set.map(([name, text]) => {
      const value = matchOf(name) && !text.startsWith("=") ? ` contains ${text}` : `: ${text.replace(/^=/, "")}`;
      const words = name === "collection" ? "Fano collection" : Smooth.index.fields[name].title + value;
      const remove = () => {
        form.elements[name].value = "";
        update(1);
      };
      return Object.assign(element("button", { type: "button", "aria-label": `Remove the filter ${words}` }, words), { onclick: remove });
    }));
  }

  /** Links to other queries, each of which makes some changes to this one. */
  function offer(others, words = "") {
    offers.append(others.length ? words : "", ...others.map(({ title, changes }) => {
      const address = new URLSearchParams(Object.entries({ ...Object.fromEntries(readForm()), ...changes }).filter(([, value]) => value));
      return element("a", { class: "button", href: `?${address}` }, title);
    }));
  }

  const isFano = () => form.elements.collection?.value === "fano";
  const offerNames = (ticket) =>
    Smooth.nameHints.near(form.elements.variety.value, isFano()).then((names) => ticket === latest && offer(names, "Names like it: "));

  function sortBy(name) {
    const { sort, order } = form.elements;
    const value = name === "label" ? "" : name;
    order.value = sort.value === value && !order.value ? "descending" : "";
    sort.value = value;
    update(1).then(() => results.querySelector(`[data-sort="${name}"]`)?.focus());
  }

  function tell(query, count) {
    status.textContent = `${count === 1 ? "1 entry matches" : `${Smooth.number(count)} entries match`}${query.share.words}.`;
    offer(query.share.offers);
    if (!count && form.elements.variety.value) offerNames(latest);
    const notes = query.conditions.map(({ note }) => note).filter(Boolean);
    [reach.className, reach.textContent] = [count ? "aside" : "warning", [...notes, Smooth.reach.completeness(query)].join(" ")];
    results.inert = false;
  }

  async function showGroups(query, parameters, goOn) {
    const groups = await Smooth.columns.groups(query, goOn);
    goOn();
    results.replaceChildren(...(groups.length ? [Smooth.counts.plot(groups, query.by), Smooth.counts.table(groups, query.by, parameters)] : []));
    tell(query, groups.reduce((total, { count }) => total + count, 0));
    pages.hidden = saving.hidden = progress.hidden = true;
    if (groups.length) results.prepend(Smooth.saving.ofCounts(Smooth.counts.rows(groups, query), results.querySelector("svg")));
  }

  async function showEntries(query, goOn) {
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
    const [sorted, box] = [view.querySelector("[aria-sort]"), view].map((part) => part?.getBoundingClientRect());
    if (sorted) view.scrollLeft = Math.min(sorted.right - box.right, sorted.left - box.left);
    tell(query, found.length);
    Smooth.saving.fit(found.length);
    document.getElementById("place").textContent = `Page ${page} of ${Smooth.number(last)}`;
    document.getElementById("earlier").disabled = page === 1;
    document.getElementById("later").disabled = page === last;
    [pages.hidden, saving.hidden, progress.hidden] = [last === 1, !found.length, true];
  }

  /** Answer the form's query. On arrival, the address comes first, since the form cannot hold all that may be wrong in it. */
  async function update(wantedPage, arrival = null) {
    const [ticket, parameters] = [++latest, readForm()];
    const asked = String(new URLSearchParams([...parameters].filter(([name]) => name !== "view")));
    page = wantedPage;
    if (page > 1) parameters.set("page", page);
    if (!arrival) history.replaceState(history.state, "", String(parameters) ? `?${parameters}` : location.pathname);
    for (const control of controls) control.removeAttribute("aria-invalid");
    [status.className, status.textContent] = ["", "Loading…"];
    [document.getElementById("saving-status").textContent, reach.textContent, command.hidden] = ["", "", true];
    // What belongs to the last query can no longer be saved or followed.
    [results.inert, saving.hidden] = [true, saving.hidden || asked !== foundFor];
    document.getElementById("saving-counts")?.remove();
    offers.replaceChildren();
    showFilters(parameters);
    const goOn = (share = 1) => {
      if (ticket !== latest) throw OVERTAKEN;
      Object.assign(progress, { value: share, hidden: false });
    };
    try {
      const query = await Smooth.queryLabels(Smooth.query.read(arrival ?? parameters));
      goOn(0);
      Smooth.reach.check(query);
      [command.querySelector("pre").textContent, command.hidden] = [Smooth.aboutQuery.command(query), false];
      Smooth.reach.checkStored(query);
      query.share = await Smooth.reach.fanoShare(query, () => goOn(0));
      if (query.by.length) return await showGroups(query, parameters, goOn);
      if (asked !== foundFor) {
        const ranks = await Smooth.columns.run(query, goOn);
        goOn();
        [found, foundFor, foundQuery] = [ranks, asked, query];
      }
      await showEntries(foundQuery, goOn);
    } catch (error) {
      if (error === OVERTAKEN) return;
      if (ticket !== latest) return;
      latest++; // What is still under way stops.
      const control = form.elements[error.field];
      control?.setAttribute("aria-invalid", "true");
      control?.closest("details")?.setAttribute("open", "");
      offer(error.offers ?? []);
      if (error.field === "variety") offerNames(latest);
      status.className = "error";
      status.replaceChildren(...Smooth.failure(error, () => update(page)));
      results.replaceChildren();
      pages.hidden = saving.hidden = progress.hidden = true;
    }
  }

  form.addEventListener("input", () => update(1));
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("reset", () => setTimeout(update, 0, 1));
  for (const [id, step] of [["earlier", -1], ["later", 1]]) {
    document.getElementById(id).addEventListener("click", () => update(page + step).then(() => reach.scrollIntoView({ block: "center" })));
  }
  new ResizeObserver(() => results.style.setProperty("--bar-height", `${bar.offsetHeight}px`)).observe(bar);
  Smooth.nameHints.complete(form.elements.variety, isFano);
  Smooth.saving.offer(() => found);
  document.getElementById("browser").hidden = false;
  const arrival = Smooth.query.spelled(new URLSearchParams(location.search));
  fillForm(arrival);
  update(Math.max(1, Math.floor(Number(arrival.get("page"))) || 1), arrival).then(Smooth.place.restore);
})();
