// From pasted text to the rows of one matrix. Nothing is evaluated.
"use strict";
Smooth.parse = (() => {
  const { MAX_DIGITS, MAX_NESTING, MAX_INPUT_BYTES } = Smooth.index.inputLimits;
  const NUMBER = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?(?:\/\/?(\d*[1-9]\d*))?$/i;
  const CLOSING = { "(": ")", "[": "]", "{": "}" };
  const INDEX_HEADINGS = ["", "id", "index", "no", "no.", "nr", "name", "label", "point", "vertex"];
  const MISSING = /\b(nan|inf|null|none)\b|#[A-Z]/i;
  const SEVERAL = "this page takes one polytope at a time";
  const isNumber = (token) => NUMBER.test(token);
  const quoted = (text) => `'${text.length > 40 ? `${text.slice(0, 40)}…` : text}'`;
  const refuse = (message) => { throw new Smooth.InputError(message); };

  function integer(token, line) {
    const match = NUMBER.exec(token) ?? refuse(`line ${line}: the entry ${quoted(token)} is not a number`);
    const [, sign, whole, decimals = "", exponent = "0", denominator = "1"] = match;
    if (token.length - sign.length + Math.abs(exponent) > MAX_DIGITS) {
      refuse(`line ${line}: the entry ${quoted(token)} has more than ${Smooth.number(MAX_DIGITS)} digits, the limit`);
    }
    const shift = Number(exponent) - decimals.length;
    const top = BigInt(sign + whole + decimals) * 10n ** BigInt(Math.max(0, shift));
    const bottom = BigInt(denominator) * 10n ** BigInt(Math.max(0, -shift));
    return top % bottom ? refuse(`line ${line}: the entry ${quoted(token)} is not an integer`) : top / bottom;
  }

  function matrix(rows) {
    const [first] = rows;
    const odd = rows.find((row) => row.cells.length !== first.cells.length);
    if (odd) refuse(`line ${odd.line}: a row has ${odd.cells.length} entries, but the first (line ${first.line}) has ${first.cells.length}`);
    return rows.map((row) => row.cells.map((cell) => integer(cell, row.line)));
  }

  /** The tree of brackets. A group has its rows of words, its groups, and the name that it is assigned to. */
  function brackets(text) {
    const open = (bracket, line, key) => ({ bracket, line, key, groups: [], rows: [{ line, cells: [] }], commas: false });
    const stack = [open("", 1, "")];
    let [line, key] = [1, ""];
    for (const [token] of text.matchAll(/=>|:=|[[\](){},;=:\n]|[^[\](){},;=:\s"']+/g)) {
      const group = stack.at(-1);
      const { cells } = group.rows.at(-1);
      if (Object.hasOwn(CLOSING, token)) {
        if (stack.length > MAX_NESTING) refuse(`brackets are nested more than ${MAX_NESTING} deep, the limit`);
        while (cells.length && !isNumber(cells.at(-1))) cells.pop();
        stack.push(open(token, line, key));
        group.groups.push(stack.at(-1));
        key = "";
      } else if (")]}".includes(token)) {
        if (CLOSING[stack.pop().bracket] !== token) refuse(`line ${line}: the bracket '${token}' closes none that is open`);
      } else if (["=", ":", "=>", ":="].includes(token)) key = cells.pop() ?? "";
      else if (token === ",") [group.commas, key] = [true, ""];
      else if (token === ";" || token === "\n") {
        line += token === "\n";
        if (token === ";" || !group.commas) group.rows.push({ line, cells: [] });
      } else cells.push(token);
    }
    if (stack.length > 1) refuse(`line ${stack.at(-1).line}: the bracket '${stack.at(-1).bracket}' is never closed`);
    return stack[0];
  }

  const ownRows = (group) => group.rows.filter((row) => row.cells.length);
  const hasNumbers = (group) => group.rows.some((row) => row.cells.some(isNumber));

  /** The one row of (1, 2) or vector([1, 2]), or null. */
  function vector(group) {
    const [inner] = group.groups;
    if (group.groups.length === 1 && group.bracket === "(" && !ownRows(group).length) return vector(inner);
    return !inner && hasNumbers(group) && ownRows(group).length === 1 ? ownRows(group)[0] : null;
  }

  /** The matrices in a group. Where some are named as points, only those. */
  function matrices(group) {
    const named = group.groups.find((inner) => /^(vertices|points)$/i.test(inner.key));
    const other = group.groups.find((inner) => /^(ieqs|eqns|inequalities|facets|rays|lines)$/i.test(inner.key));
    if (other && (!named || group.bracket === "(")) refuse(`a polytope must be given by its points, not by ${other.key}`);
    if (named) return matrices(named).map((found) => ({ ...found, key: named.key }));
    if (!group.groups.length) return hasNumbers(group) && ownRows(group).length > 1 ? [{ rows: ownRows(group) }] : [];
    const inside = group.groups.filter((inner) => !vector(inner)).flatMap(matrices);
    if (inside.length || !group.groups.some(vector)) return inside;
    const stray = group.rows.find((row) => row.line >= group.groups[0].line && row.cells.some(isNumber));
    if (stray) refuse(`line ${stray.line}: a number stands outside the brackets of the points`);
    const rows = group.groups.map((inner) => vector(inner) ?? inner.rows[0]);
    return [{ rows, tuples: group.groups[0].bracket === "(" }];
  }

  function literal(text) {
    const found = matrices(brackets(text));
    if (found.length !== 1) refuse(found.length ? SEVERAL : "the input holds no list of points, such as [[0,0],[1,0],[0,1]]");
    const [{ rows, key, tuples }] = found;
    const entries = matrix(rows);
    if ((key === "POINTS" || key === "VERTICES") && entries.every((row) => row[0] === 1n)) {
      return { rows: entries.map((row) => row.slice(1)), orientation: "rows", notes: ["the homogenizing coordinate was dropped"] };
    }
    const isTurned = text.split("transpose").length % 2 === 0;
    if (/\bconvexHull\b/.test(text)) return { rows: entries, orientation: isTurned ? "rows" : "columns" };
    if (key || /\b(Polyhedron|LatticePolytope|Polytope|convex_hull)\s*\(/.test(text)) {
      return { rows: entries, orientation: isTurned ? "columns" : "rows" };
    }
    return { rows: entries, orientation: tuples ? "rows" : null };
  }

  function cellsOf(text, line) {
    const bare = text.replace(/^[ |]+|[ |]+$|\\\\\s*$/g, "").replace(/[;,\s]+$/, "");
    const delimiter = [";", "\t", ",", "|", "&"].find((mark) => bare.includes(mark));
    const cells = bare.split(delimiter === "\t" ? /,?\t+/ : (delimiter ?? /\s+/)).map((cell) => cell.replace(/^["'\s]+|["'\s]+$/g, ""));
    const unclear = cells.find((cell) => /^[-+]?[1-9]\d{0,2},\d{3}$/.test(cell));
    if (unclear) refuse(`line ${line}: ${quoted(unclear)} may have a decimal or a thousands comma; remove it`);
    return cells.map((cell) => cell.replace(/^([-+]?\d+),(\d+)$/, "$1.$2"));
  }

  /** Rows of numbers, perhaps after headings, a count or a PALP header. */
  function plainRows(text) {
    const parts = text.trim().includes("\n") ? text.split("\n") : text.trim().split(/;|\s\/\s/);
    let rows = parts.map((part, i) => ({ line: i + 1, text: part, cells: cellsOf(part, i + 1) })).filter((row) => row.cells.some(Boolean));
    const isData = ({ cells, text: words }) => {
      const count = cells.filter(isNumber).length;
      const isWordy = 2 * count < cells.length + (cells.join(" ") === words.trim()) && /\p{L}{3}/u.test(words);
      return MISSING.test(words) || (isNumber(cells[0]) && isNumber(cells[1])) || (count > 0 && !isWordy);
    };
    const start = rows.findIndex(isData);
    if (start < 0) refuse(rows.length ? `line ${rows[0].line}: ${quoted(rows[0].text)} is not a row of numbers` : "the input is empty");
    const notes = rows.slice(0, start).map((row) => `line ${row.line}, ${quoted(row.text)}, was taken for a heading`);
    let header = rows[start - 1]?.cells;
    const isTable = header?.length > 2 && header.join(" ") !== rows[start - 1].text.trim();
    rows = rows.slice(start);
    const remarks = rows.flatMap(({ cells }) => (cells.length === header?.length ? [cells.at(-1)] : []));
    if (isTable && remarks.length && !remarks.some((cell) => /\d/.test(cell) || MISSING.test(cell))) {
      header = header.slice(0, -1);
      rows = rows.map((row) => ({ ...row, cells: row.cells.slice(0, header.length) }));
      notes.push("the last column was taken for remarks");
    }
    const isIndex = header?.length === rows[0].cells.length && INDEX_HEADINGS.includes(header[0].toLowerCase());
    if (rows[0].cells.length > 2 && (isIndex || rows.every((row) => !isNumber(row.cells[0])))) {
      return { rows: matrix(rows.map((row) => ({ ...row, cells: row.cells.slice(1) }))), notes: [...notes, "the first column was taken for names"] };
    }
    const [first, ...rest] = rows;
    const [height, width] = first.cells.map(Number);
    if (first.cells.length === 1 && rest[0]?.cells.length > 1 && height <= rest.length) {
      return height < rest.length ? refuse(SEVERAL) : { rows: matrix(rest), orientation: "rows", notes };
    }
    const isPalp = /^\s*\d+\s+\d+(\s+[^-+\d\s].*)?\s*$/.test(first.text) && height === rest.length && height !== width;
    if (!isPalp || rest.some((row) => row.cells.length !== width)) return { rows: matrix(rows), notes };
    // A bare header over two columns may be a point itself; `withHeader` is that reading.
    const withHeader = first.cells.length === 2 && width === 2 ? matrix(rows) : null;
    return { rows: matrix(rest), orientation: height > width ? "rows" : "columns", notes, withHeader };
  }

  function isLiteral(text) {
    const lines = text.split("\n");
    const isBalanced = (line) => line.split(/[[({]/).length === line.split(/[\])}]/).length;
    const numeric = lines.filter((line) => /\d/.test(line) && /^[-+.,;"'|\s\d]+$/.test(line));
    return /[[({]/.test(text) && (numeric.length < 2 || !lines.every(isBalanced));
  }

  /** The matrix in a text: its `rows`, its `orientation` if the notation fixes that, and `notes`. */
  return (pasted) => {
    if (pasted.length > MAX_INPUT_BYTES / 64) refuse("the input is larger than 1 MiB, the limit of this page");
    const text = pasted.replace(/\r\n?/g, "\n").replace(/[\u2212\u2010-\u2014]/g, "-").replace(/[\u201c\u201d\u2018\u2019]/g, '"')
      .replace(/[\ufeff\u200b\u200e\u200f\u2060]/g, "").replace(/[\u00a0\u2002-\u200a\u202f\u3000]/g, " ")
      .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC")).replace(/(#(?!N\/A|[A-Z/0]{3,6}[!?])|```|(?<!\S)(\/\/|--(?!\d)|%)).*/g, "");
    if (/amb_space|<object/.test(text)) refuse("this page does not read Normaliz or XML files; polytope-catalog identify does");
    return { orientation: null, notes: [], ...(isLiteral(text) ? literal(text) : plainRows(text)) };
  };
})();
