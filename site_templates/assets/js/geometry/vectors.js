// Vectors of ordinary numbers. An entry's coordinates and normals have 16 bits, so its geometry is exact in them.
"use strict";
Smooth.vec = (() => {
  const dot = (a, b) => a.reduce((total, x, i) => total + x * b[i], 0);
  const range = (length) => Array.from({ length }, (_, i) => i);
  const convert = (value, to) => (Array.isArray(value) ? value.map((each) => convert(each, to)) : to(value));

  /** The subsets of one size, in lexicographic order. */
  const subsets = (items, size) =>
    size ? items.flatMap((item, i) => subsets(items.slice(i + 1), size - 1).map((rest) => [item, ...rest])) : [[]];

  /** The basis that is dual to a lattice basis. */
  function dualBasis(rows) {
    const { scale, duals } = Smooth.exact.scaledDualBasis(convert(rows, BigInt));
    return convert(duals, (x) => Number(x * scale));
  }

  return {
    dot,
    range,
    subsets,
    dualBasis,
    big: (value) => convert(value, BigInt),
    small: (value) => convert(value, Number),
    apply: (matrix, vector) => matrix.map((row) => dot(row, vector)),
    step: (start, times, direction) => start.map((x, i) => x + times * direction[i]),
    scaled: (times, vector) => vector.map((x) => times * x + 0), // + 0 turns -0 into 0.
    sum: (vectors) => vectors.reduce((total, vector) => total.map((x, i) => x + vector[i])),
    total: (numbers) => numbers.reduce((a, b) => a + b, 0),
    transpose: (matrix) => matrix[0].map((_, k) => matrix.map((row) => row[k])),
    identity: (size) => range(size).map((i) => range(size).map((j) => Number(i === j))),
    without: (items, place) => items.filter((_, i) => i !== place),
    sorted: (items) => [...items].sort(Smooth.compare),
    distinct: (items) => [...new Map(items.map((item) => [JSON.stringify(item), item])).values()],
    /** The first item with the least key. */
    least: (items, key) => items.map((item) => [key(item), item]).reduce((a, b) => (Smooth.compare(b[0], a[0]) < 0 ? b : a))[1],
  };
})();
