// Integer linear algebra on BigInt, step for step as in catalog/geometry/linear.py.
"use strict";
Smooth.exact = (() => {
  const abs = (x) => (x < 0n ? -x : x);
  const dot = (a, b) => a.reduce((total, x, i) => total + x * b[i], 0n);
  const apply = (matrix, vector) => matrix.map((row) => dot(row, vector));
  const transpose = (matrix) => matrix[0].map((_, k) => matrix.map((row) => row[k]));
  const identity = (size) => Array.from({ length: size }, (_, i) => Array.from({ length: size }, (_, j) => BigInt(i === j)));
  const floorDivide = (a, b) => a / b - (a % b !== 0n && a < 0n !== b < 0n ? 1n : 0n);

  function gcd(a, b) {
    while (b) [a, b] = [b, a % b];
    return abs(a);
  }

  function primitive(vector) {
    const divisor = vector.reduce(gcd, 0n);
    return vector.map((x) => x / divisor);
  }

  /** For independent rows: scale = ±det, and duals with <rows[i], duals[j]> = scale if i = j and 0 otherwise. */
  function scaledDualBasis(rows) {
    const size = rows.length;
    let table = identity(size).map((unit, i) => [...rows[i], ...unit]);
    let scale = 1n;
    for (let k = 0; k < size; k++) {
      const found = table.findIndex((row, i) => i >= k && row[k] !== 0n);
      [table[k], table[found]] = [table[found], table[k]];
      const [pivot, previous] = [table[k], scale];
      table = table.map((row, i) => (i === k ? row : row.map((x, j) => (pivot[k] * x - row[k] * pivot[j]) / previous)));
      scale = pivot[k];
    }
    return { scale, duals: transpose(table.map((row) => row.slice(size))) };
  }

  /** The rows that are independent of all rows before them. */
  function independentRows(rows) {
    const echelon = [];
    return rows.filter((row) => {
      if (echelon.length === row.length) return false;
      const rest = echelon.reduce((r, [k, base]) => r.map((x, j) => base[k] * x - r[k] * base[j]), row);
      const column = rest.findIndex((x) => x !== 0n);
      return column >= 0 && echelon.push([column, primitive(rest)]);
    });
  }

  /** A matrix that maps the lattice points in the span of independent vectors one to one onto Z^k. */
  function spanCoordinates(basis) {
    const units = identity(basis[0].length);
    const rows = transpose(basis).map((entries, i) => [...entries, ...units[i]]);
    for (let k = 0; k < basis.length; k++) {
      for (let i = k + 1; i < rows.length; i++) {
        while (rows[i][k]) {
          const times = rows[k][k] ? floorDivide(rows[i][k], rows[k][k]) : 0n;
          rows[i] = rows[i].map((x, j) => x - times * rows[k][j]);
          if (rows[i][k]) [rows[k], rows[i]] = [rows[i], rows[k]];
        }
      }
    }
    return rows.slice(0, basis.length).map((row) => row.slice(basis.length));
  }

  return { abs, gcd, dot, apply, transpose, identity, primitive, scaledDualBasis, independentRows, spanCoordinates };
})();
