// From pasted text to an answer with the keys of `polytope-catalog identify --json`.
"use strict";
Smooth.identify = (() => {
  const { apply, dot, transpose, identity, independentRows, scaledDualBasis, spanCoordinates } = Smooth.exact;
  const { MAX_POINTS, MAX_COORDINATES, MAX_INPUT_DIMENSION, MAX_FANO_DIMENSION } = Smooth.index.inputLimits;

  /** The hull of points in their own lattice, the chart onto that lattice, and the first singular vertex. */
  function analyse(points) {
    if (points.length > MAX_POINTS || points[0].length > MAX_COORDINATES) {
      throw new Smooth.InputError(`the limits are ${Smooth.number(MAX_POINTS)} points of ${MAX_COORDINATES} coordinates`);
    }
    const basis = independentRows(points.map((point) => point.map((x, k) => x - points[0][k])));
    if (!basis.length) throw new Smooth.InputError("the input is a single point; a polytope needs at least two different points");
    if (basis.length > MAX_INPUT_DIMENSION) {
      throw new Smooth.InputError(`the points span dimension ${basis.length}; the limit is ${MAX_INPUT_DIMENSION}`);
    }
    const chart = basis.length === points[0].length ? identity(basis.length) : spanCoordinates(basis);
    const hull = Smooth.hull.convexHull(points.map((point) => apply(chart, point)));
    return { chart, hull, singularity: Smooth.hull.findSingularity(hull) };
  }

  /** If all facets are at distance 1 from a lattice point, their normals are the polar's vertices. They are given if it is smooth. */
  function smoothPolar({ facets }) {
    const normals = facets.map((facet) => facet.slice(1));
    const basis = independentRows(normals);
    const { scale, duals } = scaledDualBasis(basis);
    const values = basis.map((row) => 1n - facets[normals.indexOf(row)][0]);
    const centre = apply(transpose(duals), values).map((x) => x / scale);
    try {
      return facets.every((facet) => dot(facet, [1n, ...centre]) === 1n) && !analyse(normals).singularity ? normals : null;
    } catch (error) {
      if (error instanceof Smooth.InputError) return null;
      throw error;
    }
  }

  /** Whether a row is one or more times a degree and weights with that sum, as in PALP. */
  function isWeightSystem(row) {
    const fits = (part, end) => part.at(end) > 0n && 2n * part.at(end) === part.reduce((x, y) => x + y);
    const parts = (k) => Array.from({ length: row.length / k }, (_, i) => row.slice(i * k, i * k + k));
    const lengths = row.map((_, i) => i + 1).filter((k) => k > 3 && row.length % k === 0);
    return row.every((x) => x >= (row.length > 7 ? 0n : 1n))
      && lengths.some((k) => [0, -1].some((end) => parts(k).every((part) => fits(part, end))));
  }

  /** Whether a row is the distinct points x1, y1, x2, y2, ... of a smooth polygon. */
  function isPolygon(row) {
    if (row.length % 2 || row.length < 6 || row.length > 24) return false;
    const points = Array.from({ length: row.length / 2 }, (_, i) => row.slice(2 * i, 2 * i + 2));
    if (new Set(points.map(String)).size < points.length) return false;
    const { chart, singularity } = analyse(points);
    return chart.length === 2 && !singularity;
  }

  /** Whether the rows (b, a), as inequalities b + a.x >= 0, bound a polytope. Its vertices are the facets of their cone. */
  function boundPolytope(rows) {
    const points = [rows[0].map(() => 0n), ...rows];
    if (rows.length > 200 || rows[0].length > MAX_INPUT_DIMENSION || independentRows(rows).length < rows[0].length) return false;
    const corners = Smooth.hull.convexHull(points).facets.filter((facet) => !facet[0]);
    return corners.length > 2 && corners.every((facet) => facet[1] > 0n);
  }

  /** What else a bare matrix may well be than a point in each row, or in each column if it has just two rows. */
  function secondReading(rows, isTable) {
    const [height, width, columns] = [rows.length, rows[0].length, transpose(rows)];
    const isHomogeneous = columns.some((column) => new Set(column).size === 1);
    if (height === 2 && width > 2 && independentRows(columns.map((column) => [1n, ...column])).length < 3) return "the columns lie on a line";
    if (height < 3 || width < 3) return null;
    if (height < width || (height === width && !isHomogeneous && String(rows) !== String(columns))) return "the columns may be points too";
    if (isTable && columns[0][0] ** 2n === columns[0][0] && columns[0].every((x, i) => x === columns[0][0] + BigInt(i))) return "the first column may number the rows";
    if (isTable && rows[0].every((x, k) => x === BigInt(k))) return "the first row may number the columns";
    return boundPolytope(rows) ? "the rows may be inequalities" : null;
  }

  /** PolyLib heads its constraints as PALP does its points. A row has a flag, 0 for an equation, and then a, b for a.x + b >= 0. */
  function constraintReading(rows) {
    if (rows[0].length < 4 || rows.some(([flag]) => flag * flag !== flag)) return null;
    const inequalities = rows.flatMap(([flag, ...row]) => (flag ? [1n] : [1n, -1n]).map((sign) => [row.at(-1), ...row.slice(0, -1)].map((x) => sign * x)));
    return boundPolytope(inequalities) ? "the rows may be PolyLib's constraints" : null;
  }

  function readPoints(text, override) {
    let { rows, orientation, notes, isTable, isPalp } = Smooth.parse(text);
    if (isTable && !override && (rows.every(isWeightSystem) || (rows.length < rows[0].length && rows.every(isPolygon)))) {
      throw new Smooth.InputError("each row may be a weight system or a polygon. Say whether the points are the rows or the "
        + "columns; the command polytope-catalog identify reads much more");
    }
    const rival = !override && (isPalp ? constraintReading(rows) : !orientation && secondReading(rows, isTable));
    if (rival) {
      throw new Smooth.InputError(`${rival}. Say whether the points are the rows or the columns; the command polytope-catalog identify reads much more`);
    }
    const chosen = override || orientation || (rows.length > 1 && rows.length < rows[0].length ? "columns" : "rows");
    if (override || !orientation || chosen === "columns") notes = [...notes, `the points were read as ${chosen}`];
    return { points: chosen === "columns" ? transpose(rows) : rows, notes };
  }

  function describe({ vertex, edges, determinant }, points, chart) {
    const shown = `(${points.find((point) => !Smooth.compare(apply(chart, point), vertex)).join(", ")})`;
    return edges
      ? `the vertex ${shown} has ${edges} edges, not ${chart.length}`
      : `the edge directions at the vertex ${shown} have determinant ${determinant}, not 1`;
  }

  function whyUnlabelled(d, n) {
    const limit = Smooth.index.limits[d];
    if (limit === undefined) return `beyond the catalog, which holds nothing of dimension ${d}`;
    if (n <= limit) return "it is missing from a catalog that should hold it";
    return `beyond the catalog, which goes up to ${limit} lattice points in dimension ${d}`;
  }

  return async (text, override = "") => {
    const { points, notes } = readPoints(text, override);
    const { chart, hull, singularity } = analyse(points);
    const dimension = chart.length;
    if (dimension < points[0].length) {
      notes.push(`the points span dimension ${dimension} of ${points[0].length}, and were taken in their own lattice`);
    }
    if (singularity) {
      const polar = dimension === points[0].length && smoothPolar(hull);
      const shown = polar && polar.sort(Smooth.compare).map((vertex) => `(${vertex.join(", ")})`).join(", ");
      if (shown) notes.push(`the polytope is not smooth, but its polar is; to identify that one, paste ${shown}`);
      const unknown = { label: null, fano_label: null, normal_form: null, matrix: null, translation: null, n_lattice_points: null };
      return { smooth: false, dimension, ...unknown, reason: describe(singularity, points, chart), notes, polar: shown };
    }
    const [form, n] = [Smooth.normalForm(hull), Smooth.countPoints(hull)];
    const [{ point, frame }] = hull.vertices;
    const inner = [1n, ...point.map((x, k) => frame.reduce((sum, u) => sum + u[k], x))];
    const isReflexive = hull.facets.every((facet) => dot(facet, inner) === 1n);
    const fanoLabel = isReflexive ? await Smooth.fano.find(Smooth.vec.small(form.vertices)) : null;
    const label = n <= Smooth.index.limits[dimension] ? await Smooth.entries.find({ n: Number(n), vertices: Smooth.vec.small(form.vertices) }) : fanoLabel;
    return {
      smooth: true,
      dimension,
      label,
      fano_label: fanoLabel,
      normal_form: form.vertices,
      matrix: form.matrix.map((row) => apply(transpose(chart), row)),
      translation: form.translation,
      n_lattice_points: n,
      reason: label ? null : whyUnlabelled(dimension, n) + (isReflexive && dimension > 1 && dimension <= MAX_FANO_DIMENSION ? `; it is reflexive, so generate-catalog --fano ${dimension} gives it a label` : ""),
      notes,
    };
  };
})();
