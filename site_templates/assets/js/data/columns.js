// Filtering, sorting and counting all entries, a chunk at a time. An entry is its rank, and only the fields in use are loaded.
"use strict";
Smooth.columns = (() => {
  const { chunkSize, fields, wideFields, hasWideColumns } = Smooth.index;
  const { total, end, sizes } = Smooth.labels;
  const fanoStart = Smooth.index.fano.start;
  const IN_THE_LABEL = ["label", "dimension", "n_lattice_points", "position"];
  const [AT_ONCE, MOST_GROUPS] = [6, 3000];
  const chunks = hasWideColumns.map((_, number) =>
    ({ number, start: number * chunkSize, length: Math.min(chunkSize, total - number * chunkSize) }));
  const fanoChunks = Smooth.vec.range(Math.ceil((end - fanoStart) / chunkSize)).map((k) => fanoStart + k * chunkSize)
    .map((start) => ({ number: start / chunkSize, start, length: Math.min(chunkSize, end - start), isFano: true }));

  /** Lets the page answer its reader. Unlike a timer, this is not slowed down in a hidden tab. */
  const pause = () => new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(null);
  });

  function fromLabels(name, { start, length }) {
    const codes = new Uint32Array(length);
    for (const { d, n, first, count, before } of sizes) {
      const [from, to] = [Math.max(first - start, 0), Math.min(first + count - start, length)];
      const base = name === "label" ? start : start - first + before + 1;
      if (name === "label" || name === "position") for (let i = from; i < to; i++) codes[i] = base + i;
      else if (from < to) codes.fill(name === "dimension" ? d : n, from, to);
    }
    return codes;
  }

  /** A field in a chunk: each entry's number in a list of `values`; or, with no list, its value or a label's rank. */
  async function column(name, chunk) {
    if (IN_THE_LABEL.includes(name) && !(chunk.isFano && name === "n_lattice_points")) return { values: null, codes: fromLabels(name, chunk) };
    if (wideFields.includes(name) && !chunk.isFano && !hasWideColumns[chunk.number]) {
      const advice = "Narrow the dimension and the lattice points, or use polytope-catalog list.";
      throw Object.assign(new Smooth.InputError(`${fields[name].title} can be searched only among the smaller entries. ${advice}`), { field: name });
    }
    const { json, bytes } = await Smooth.files.load(`column-${name}-${chunk.number}`);
    const codes = new Uint32Array(chunk.length);
    for (let at = 0, shift = 0; at < bytes.length; shift += 8) for (let i = 0; i < codes.length; i++) codes[i] |= bytes[at++] << shift;
    if (!json) for (let i = 0; i < codes.length; i++) codes[i] = chunk.start + i - codes[i];
    return { values: json, codes };
  }

  /** The conditions, the cheapest first. A fan's polytopes come after its first, so most of its column is not needed. */
  function planned(conditions) {
    const implied = conditions.filter(({ name, size }) => name === "fan" && size).flatMap(({ size: [d, n] }) =>
      [{ name: "dimension", test: (value) => value === d }, { name: "n_lattice_points", test: (value) => value >= n }]);
    const cost = ({ name }) => (IN_THE_LABEL.includes(name) ? 0 : wideFields.includes(name) ? 2 : 1);
    return [...conditions, ...implied].sort((a, b) => cost(a) - cost(b));
  }

  /** What `take` makes of each chunk's places that pass all conditions. `report` hears of the share done, and may throw. */
  async function scan({ conditions, isFano }, take, report) {
    const own = isFano ? fanoChunks : chunks;
    const [ordered, waiting, found] = [planned(conditions), own.values(), []];
    let done = 0;
    await Promise.all(Array.from({ length: AT_ONCE }, async () => {
      for (const chunk of waiting) {
        const places = await passing(chunk, ordered);
        if (places.length) found[chunk.number] = await take(chunk, places);
        report(++done / own.length);
        await pause();
      }
    }));
    return found.filter(Boolean);
  }

  async function passing(chunk, conditions) {
    let places = new Uint32Array(chunk.length);
    for (let i = 0; i < places.length; i++) places[i] = i;
    for (const { name, test } of conditions) {
      if (!places.length) break;
      const { values, codes } = await column(name, chunk);
      const passes = values?.map((value) => test(value));
      let kept = 0;
      for (const place of places) if (passes ? passes[codes[place]] : test(codes[place], chunk.start + place)) places[kept++] = place;
      places = places.subarray(0, kept);
    }
    return places;
  }

  /** The ranks of some places in a chunk, and their values of the field to sort by. */
  async function ranked(chunk, places, sort) {
    const { values, codes } = sort !== "label" ? await column(sort, chunk) : {};
    const found = { ranks: new Uint32Array(places.length), values, keys: codes && new Uint32Array(places.length) };
    for (let i = 0; i < places.length; i++) found.ranks[i] = chunk.start + places[i];
    for (let i = 0; codes && i < places.length; i++) found.keys[i] = codes[places[i]];
    return found;
  }

  /** Turn the keys of all chunks into numbers in the order of their values, and return a bound on them. */
  async function numberKeys(parts, key) {
    if (!parts[0].values) return end + 1 + Math.max(...sizes.map(({ n }) => n));
    const distinct = new Map();
    for (const part of parts) {
      part.texts = part.values.map((value) => JSON.stringify(value));
      part.texts.forEach((text, i) => distinct.has(text) || distinct.set(text, key(part.values[i])));
      await pause();
    }
    const numbers = new Map([...distinct].sort((a, b) => Smooth.compare(a[1], b[1])).map(([text], number) => [text, number]));
    for (const { texts, keys } of parts) {
      const table = texts.map((text) => numbers.get(text));
      for (let i = 0; i < keys.length; i++) keys[i] = table[keys[i]];
      await pause();
    }
    return numbers.size;
  }

  /** A counting sort, so ties stay in label order. */
  async function sortInto(ranks, parts, bound, descending) {
    const next = new Uint32Array(bound + 1);
    for (const { keys } of parts) for (const key of keys) next[(descending ? bound - 1 - key : key) + 1]++;
    for (let i = 1; i <= bound; i++) next[i] += next[i - 1];
    for (const part of parts) {
      for (let i = 0; i < part.keys.length; i++) ranks[next[descending ? bound - 1 - part.keys[i] : part.keys[i]]++] = part.ranks[i];
      await pause();
    }
  }

  /** The ranks that match a query, sorted. */
  async function run(query, report) {
    const { sort, descending } = query;
    const parts = await scan(query, (chunk, places) => ranked(chunk, places, sort), report);
    const ranks = new Uint32Array(parts.reduce((count, part) => count + part.ranks.length, 0));
    if (sort !== "label" && parts.length) {
      await sortInto(ranks, parts, await numberKeys(parts, Smooth.query.keyOf(sort)), descending);
      return ranks;
    }
    parts.reduce((at, part) => (ranks.set(part.ranks, at), at + part.ranks.length), 0);
    return descending ? ranks.reverse() : ranks;
  }

  /** The matching entries in groups, each with its `values` of the fields `by` and its `count`, in order. */
  async function groups(query, report) {
    const [{ by }, found] = [query, new Map()];
    await scan(query, async (chunk, places) => {
      const [columns, counts] = [await Promise.all(by.map((name) => column(name, chunk))), new Map()];
      for (const place of places) {
        const code = columns[0].codes[place] * 2 ** 26 + (columns[1]?.codes[place] ?? 0);
        counts.set(code, (counts.get(code) ?? 0) + 1);
      }
      for (const [code, count] of counts) {
        const codes = [Math.floor(code / 2 ** 26), code % 2 ** 26];
        const values = columns.map((each, k) => (each.values ? each.values[codes[k]] : codes[k]));
        const text = JSON.stringify(values);
        found.set(text, { values, count: count + (found.get(text)?.count ?? 0) });
        if (found.size > MOST_GROUPS) {
          throw new Smooth.InputError(`That makes more than ${Smooth.number(MOST_GROUPS)} groups. Narrow the filters, or use the command below.`);
        }
      }
    }, report);
    const key = ({ values }) => values.map((value, k) => Smooth.query.keyOf(by[k])(value));
    return [...found.values()].sort((a, b) => Smooth.compare(key(a), key(b)));
  }

  /** The values, but for null, that a field has in the chunks in which a dimension starts, or in the Fano collection. */
  async function firstValues(name, isFano) {
    const starts = sizes.filter(({ d }, k) => d !== sizes[k - 1]?.d).map(({ first }) => Math.floor(first / chunkSize));
    const found = await Promise.all((isFano ? fanoChunks : chunks.filter(({ number }) => starts.includes(number))).map((chunk) => column(name, chunk)));
    return [...new Set(found.flatMap(({ values }) => values))].filter((value) => value !== null);
  }

  return { run, groups, firstValues, pause };
})();
