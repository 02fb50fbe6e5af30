// Loading entries, shard by shard.
"use strict";
Smooth.data = (() => {
  const columns = [...Object.keys(Smooth.index.fields), "basis"];
  const requests = new Map();
  const received = new Map();
  const overlap = (a, b) => a[0] <= b[1] && b[0] <= a[1];
  const ANY = [-Infinity, Infinity];

  /** A shard's script calls this. */
  function receive(name, rows) {
    received.set(name, rows.map((row) => Object.fromEntries(columns.map((column, i) => [column, row[i]]))));
  }

  function request({ name }) {
    if (!requests.has(name)) {
      requests.set(name, new Promise((resolve, reject) => {
        const script = Smooth.element("script", { src: `${Smooth.root}data/${name}.js` });
        script.onload = () => resolve(received.get(name));
        script.onerror = () => {
          requests.delete(name);
          reject(new Smooth.InputError("A part of the catalog could not be loaded. Please try again."));
        };
        document.head.append(script);
      }));
    }
    return requests.get(name);
  }

  /** The shards that can hold entries within some ranges [low, high]. */
  function shardsFor({ dimension = ANY, n_lattice_points: points = ANY, position = ANY }) {
    return Smooth.index.shards.filter((shard) =>
      overlap([shard.dimension, shard.dimension], dimension) && overlap(shard.points, points) &&
      overlap(shard.positions, position));
  }

  /** The entries of some shards, in label order. */
  const load = async (shards) => [].concat(...(await Promise.all(shards.map(request))));

  async function get(label) {
    const [d, n, i] = Smooth.labels.parse(label);
    const entries = await load(shardsFor({ dimension: [d, d], n_lattice_points: [n, n], position: [i, i] }));
    return entries.find((entry) => entry.label === label);
  }

  /** The entry with a normal form, by bisection over the shards of its size, which are sorted. */
  async function find(normalForm, n) {
    const d = normalForm[0].length;
    const order = (entry) =>
      Smooth.compare([entry.n_lattice_points, entry.n_vertices, entry.vertices], [n, normalForm.length, normalForm]);
    let shards = shardsFor({ dimension: [d, d], n_lattice_points: [n, n] });
    while (shards.length) {
      const middle = shards.length >> 1;
      const entries = await request(shards[middle]);
      if (order(entries[0]) > 0) shards = shards.slice(0, middle);
      else if (order(entries.at(-1)) < 0) shards = shards.slice(middle + 1);
      else return entries.find((entry) => order(entry) === 0) ?? null;
    }
    return null;
  }

  return { receive, shardsFor, load, get, find };
})();
