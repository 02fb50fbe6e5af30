// Groups of entries as a plot and a table: bars for one field, and a heat map for two.
"use strict";
Smooth.counts = (() => {
  const { element, number } = Smooth;
  const { fields } = Smooth.index;
  const [WIDTH, HEIGHT, LEFT, BELOW, ABOVE, MOST_PLACES] = [640, 320, 78, 44, 10, 400];
  const node = (tag, attributes, ...children) => Smooth.fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

  /** A value from a column, as it is typed into the form. */
  function text(name, value) {
    const { kind } = fields[name];
    if (value === null) return kind === "boolean" ? fields[name].no_value : "none";
    return kind === "boolean" ? (value ? "yes" : "no") : kind === "label" ? Smooth.labels.at(value) : String(value);
  }

  /** The texts along an axis. Integers keep their distances, so that a value which no entry has shows as a gap. */
  function places(name, values) {
    const key = Smooth.query.keyOf(name);
    const sorted = [...values].sort((a, b) => Smooth.compare(key(a), key(b)));
    const span = fields[name].kind === "integer" && sorted[0] !== null ? sorted.at(-1) - sorted[0] + 1 : Infinity;
    const all = span <= MOST_PLACES ? Array.from({ length: span }, (_, i) => sorted[0] + i) : sorted;
    return [...new Set(all.map((value) => text(name, value)))];
  }

  /** Captions for as many places as fit in a length, if each takes so much room. */
  function ticks(texts, length, room, place) {
    const every = Math.ceil((room * texts.length) / length);
    return texts.flatMap((each, i) => (i % every ? [] : [node("text", place(i + 0.5), each.length > 11 ? `${each.slice(0, 10)}…` : each)]));
  }

  function plot(groups, by) {
    const [xs, ys] = by.map((name, k) => places(name, groups.map(({ values }) => values[k])));
    const counts = groups.map(({ count }) => count);
    const most = Math.max(...counts);
    const isWide = most > 200 * Math.min(...counts);
    const share = (count) => (isWide ? Math.log(2 * count) / Math.log(2 * most) : count / most);
    const [width, height, floor] = [WIDTH - LEFT - 20, HEIGHT - BELOW - ABOVE, HEIGHT - BELOW];
    const [dx, dy] = [width / xs.length, height / (ys?.length ?? 1)];
    const marks = groups.flatMap(({ values, count }) => {
      const texts = values.map((value, k) => text(by[k], value));
      const [x, tip] = [LEFT + dx * xs.indexOf(texts[0]), node("title", {}, `${texts.join(", ")}: ${number(count)}`)];
      if (!ys) return [node("rect", { x: x + dx / 10, y: floor - height * share(count), width: 0.8 * dx, height: height * share(count) }, tip)];
      const y = floor - dy * (ys.indexOf(texts[1]) + 1);
      const caption = node("text", { x: x + dx / 2, y: y + dy / 2, class: "count" }, number(count));
      const cell = node("rect", { x, y, width: dx, height: dy, "fill-opacity": 0.12 + 0.88 * share(count) }, tip);
      return dx > 7 * number(most).length + 4 && dy > 14 ? [cell, caption] : [cell];
    });
    const unit = 10 ** Math.floor(Math.log10(most));
    const step = isWide ? 0 : Math.max(1, most / unit > 5 ? 2 * unit : most / unit > 2 ? unit : unit / 2);
    const levels = [...Array(9).keys()].map((i) => (isWide ? 10 ** i : i * step)).filter((level) => level <= most);
    const side = ys
      ? ticks(ys, height, 16, (at) => ({ x: LEFT - 6, y: floor - dy * at, class: "side" }))
      : levels.map((level) => node("text", { x: LEFT - 6, y: floor - height * share(level), class: "side" }, number(level)));
    const room = 7 * Math.min(11, Math.max(...xs.map((each) => each.length))) + 12;
    const name = `The number of entries by ${by.map((each) => fields[each].title).join(" and ")}`;
    const picture = node("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": name }, ...marks, ...side,
      ...ticks(xs, width, room, (at) => ({ x: LEFT + dx * at, y: floor + 13 })),
      node("path", { d: `M${LEFT} ${ABOVE}V${floor}h${width}` }),
      node("text", { x: LEFT + width / 2, y: HEIGHT - 9 }, fields[by[0]].title),
      node("text", { transform: `translate(9 ${ABOVE + height / 2}) rotate(-90)` }, ys ? fields[by[1]].title : "Entries"));
    const note = `${ys ? "A stronger colour means more entries. " : ""}${isWide ? "The scale is logarithmic." : ""}`;
    return element("figure", { class: "counts" }, picture, element("figcaption", { class: "aside" }, note));
  }

  /** A count links to its entries, if the form can ask for just those. */
  function table(groups, by, parameters) {
    const isExact = by.every((name) => fields[name].kind !== "labels");
    const asked = (name, value) => (value === null ? "null" : `${fields[name].kind === "text" && !fields[name].choices.length ? "=" : ""}${text(name, value)}`);
    const alignment = (name) => (fields[name].kind === "integer" ? { class: "number" } : {});
    const rows = groups.map(({ values, count }) => {
      const [texts, address] = [values.map((value, k) => text(by[k], value)), new URLSearchParams(parameters)];
      address.delete("by");
      by.forEach((name, k) => address.set(name, asked(name, values[k])));
      const total = isExact ? element("a", { href: `?${address}` }, number(count)) : number(count);
      return element("tr", {}, ...texts.map((each, k) => element("td", alignment(by[k]), each)), element("td", { class: "number" }, total));
    });
    const headings = by.map((name) => element("th", { scope: "col", ...alignment(name) }, fields[name].title));
    const head = element("thead", {}, element("tr", {}, ...headings, element("th", { scope: "col", class: "number" }, "Entries")));
    const body = element("table", { class: "data" }, head, element("tbody", {}, ...rows));
    return element("div", { class: "scrolling", role: "group", "aria-label": "Counts", tabindex: 0 }, body);
  }

  /** The rows of a file. Each says which entries were counted, since CSV has no place for a caption. */
  function rows(groups, query) {
    const counted = [query.isFano ? "fano" : "smooth", Smooth.aboutQuery.filters(query), Smooth.reach.completeness(query)];
    return [
      [...query.by, "count", "collection", "filters", "coverage"],
      ...groups.map(({ values, count }) => [...values.map((value, k) => text(query.by[k], value)), count, ...counted]),
    ];
  }

  return { plot, table, rows };
})();
