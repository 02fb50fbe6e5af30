// The number of lattice points of a smooth polytope by Brion's formula, as in catalog/geometry/ehrhart.py.
"use strict";
Smooth.countPoints = ({ vertices }) => {
  const { gcd, dot, apply } = Smooth.exact;
  const d = vertices[0].point.length;
  const factorial = (n) => (n ? BigInt(n) * factorial(n - 1) : 1n);
  const product = (values) => values.reduce((a, b) => a * b);

  // The series x / (1 - exp(-x)), times a number that clears its denominators.
  const scale = factorial(d) * factorial(d + 1);
  const todd = [scale];
  for (let m = 1; m <= d; m++) {
    const terms = todd.map((t, j) => (t * (-1n) ** BigInt(m - j) * factorial(m + 1)) / factorial(m - j + 1));
    todd.push(-terms.reduce((a, b) => a + b) / factorial(m + 1));
  }

  let form;
  for (let base = 101n; !form || vertices.some(({ frame }) => apply(frame, form).includes(0n)); base++) {
    form = vertices[0].point.map((_, k) => base ** BigInt(k));
  }

  let [top, bottom] = [0n, 1n];
  for (const { point, frame } of vertices) {
    const slopes = apply(frame, form);
    let series = todd.map((_, m) => ((-dot(form, point)) ** BigInt(m) * factorial(d)) / factorial(m));
    for (const slope of slopes) {
      const factor = todd.map((t, m) => t * slope ** BigInt(m));
      series = series.map((_, m) => dot(series.slice(0, m + 1), factor.slice(0, m + 1).reverse()));
    }
    [top, bottom] = [top * product(slopes) + series[d] * bottom, bottom * product(slopes)];
    const divisor = gcd(top, bottom);
    [top, bottom] = [top / divisor, bottom / divisor];
  }
  return top / (bottom * factorial(d) * scale ** BigInt(d));
};
