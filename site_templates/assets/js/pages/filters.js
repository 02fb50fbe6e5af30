// The filters of the templates, as in generator/site/filters.py and catalog/writing/templates.py.
"use strict";
Smooth.filters = (() => {
  const { signed, vector } = Smooth;
  const { polytopeOf } = Smooth.entries;
  const markup = (html) => new nunjucks.runtime.SafeString(html);
  const withVariables = (text) => markup(signed(text).replace(/([v-z])(\d*)/g, (_, name, k) => `<i>${name}</i>${k && `<sub>${k}</sub>`}`));
  const ESCAPES = { "\\": "\\textbackslash{}", "^": "\\textasciicircum{}", "~": "\\textasciitilde{}" };
  const latexText = (text) => String(text).replace(/[#$%&_{}\\^~]/g, (sign) => ESCAPES[sign] ?? `\\${sign}`);
  const NAME_PARTS = [
    [/P\^(\d+)/y, "\\mathbb{P}^{$1}"], [/F_(\d+|a)/y, "\\mathbb{F}_{$1}"], [/Bl_(\d+)/y, "\\mathrm{Bl}_{$1}"], [/P\(/y, "\\mathbb{P}("],
    [/O/y, "\\mathcal{O}"], [/\^(\d+)/y, "^{$1}"], [/ x /y, " \\times "], [/ \+ /y, " \\oplus "], [/ over /y, "\\ \\text{over}\\ "],
    [/-bundle/y, "\\text{-bundle}"], [/[()\d' ]/y, "$&"],
  ];

  function latexName(name) {
    for (const [pattern, spelling] of NAME_PARTS) {
      pattern.lastIndex = 0;
      const [start] = pattern.exec(name) ?? [];
      pattern.lastIndex = 0;
      if (start) return start.replace(pattern, spelling) + latexName(name.slice(start.length));
    }
    return name && `\\text{${latexText(name[0])}}${latexName(name.slice(1))}`;
  }

  function latexPolynomial(coefficients, variable) {
    return Smooth.names.terms(coefficients).map(({ is_negative: isNegative, top, bottom, power }) => {
      const factors = [top !== 1 || !power ? top : "", power > 1 ? `${variable}^{${power}}` : variable.repeat(power)].filter(Boolean).join(" ");
      return "-".repeat(isNegative) + (bottom === 1 ? factors : `\\frac{${factors}}{${bottom}}`);
    }).join(" + ").replaceAll("+ -", "- ");
  }

  function columns(vectors, perLine) {
    return Smooth.vec.range(Math.ceil(vectors.length / perLine)).map((i) => {
      const body = Smooth.vec.transpose(vectors.slice(i * perLine, (i + 1) * perLine)).map((row) => row.join("&")).join(" \\\\ ");
      return `$\\left(\\begin{smallmatrix} ${body} \\end{smallmatrix}\\right)$`;
    }).join(" ");
  }

  function groebnerBasis(entry) {
    const { heights, binomials } = Smooth.triangulation(entry.lattice_points, entry.certificate);
    return { weights: heights.map((height) => height - Math.min(...heights) + 1), binomials };
  }

  function relation(curve) {
    const side = (sign) => curve.flatMap((a, k) => (sign * a > 0 ? [`${sign * a > 1 ? sign * a : ""}v${k}`] : [])).join(" + ");
    return withVariables(`${side(1)} = ${side(-1) || 0}`);
  }

  function shown(value) {
    if (value === null || typeof value === "boolean") return { true: "yes", false: "no", null: "none" }[value];
    return typeof value === "number" ? signed(Smooth.number(value)) : Array.isArray(value) ? vector(value) : value;
  }

  return {
    pages: {
      signed,
      vector,
      shown,
      relation,
      terms: Smooth.names.terms,
      counted_lengths: Smooth.names.countedLengths,
      json: (value) => JSON.stringify(value),
      typeset_name: (name) => markup(name === null ? "no usual name" : Smooth.names.variety(name).innerHTML),
      inequality: ([constant, ...normal]) => withVariables(`${Smooth.placement.linearForm(normal, constant)} ≥ 0`),
      data_address: (text) => `data:text/plain;charset=utf-8,${encodeURIComponent(text)}`,
    },
    exports: {
      columns,
      rows: (matrix, start, betweenEntries, end, betweenRows) => matrix.map((row) => start + row.join(betweenEntries) + end).join(betweenRows),
      rays: (entry) => polytopeOf(entry).fan.rays,
      offsets: (entry) => polytopeOf(entry).offsets,
      cones: (entry, first) => polytopeOf(entry).fan.cones.map((cone) => cone.map((ray) => ray + first)),
      variable: (entry) => entry.label.replace(/\.(?=\d+$)/, "i").replace(".", "n"),
      long_integers_quoted: (text) => text.replace(/-?\d{19,}/g, '"$&"'),
      named: (entry) => entry.label,
      known: (entry, name) => entry[name],
      groebner_basis: groebnerBasis,
      text: latexText,
      name: latexName,
      polynomial: latexPolynomial,
      picture: (entry) => Smooth.polytopePicture(polytopeOf(entry)),
      tikz: Smooth.render.tikz,
    },
  };
})();
