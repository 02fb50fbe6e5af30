// From pasted text to the rows of one matrix. The whole text must be in one of a few notations; nothing is evaluated.
"use strict";
Smooth.parse = (() => {
  const { MAX_DIGITS, MAX_INPUT_BYTES } = Smooth.index.inputLimits;
  const NUMBER = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?(?:\/(\d*[1-9]\d*))?$/i;
  const CLOSING = { "(": ")", "[": "]", "{": "}" };
  // What our own code exports put before a polytope.
  const PREAMBLE = /^(?:\s*(?:needsPackage "Polyhedra"(?:;| *\n)|using Oscar\n|use application "polytope";|declare \+auto;|import numpy as np\n))*\s*/;
  const NAME = /^(?:\$?[A-Za-z]\w* *:?=|(?:[A-Z]|[Vv]ertices|[Pp]oints) *:) *\n? */;
  // A comment has a line of its own, or follows a # after a bracket. A title is a first line of words that ends in a colon.
  const COMMENT = /^ *(?:#(?!=|[A-Z/0]{3}|N\/A)|\/\/|--(?!\d)|% ).*|(?<=\] *,? +|\) +|^ *\((?:[^,\n]*,){1,2}[^,\n]*\), +)# .*/gm;
  const TITLE = /^\s*(?!(?:for|foreach|if|while|def|class|else|elif|try|function|return|del|end|fn|int|void)\b)[A-Za-z][A-Za-z' -]*: *(?=\n)/;
  // Any of these in a comment, a title or a name may say that the rows are no points. The command looks more closely.
  const HEADING = new RegExp(`\\b(?:in?eq|eqn?s?\\b|equa|constr|face|edges|normal|rays?\\b|half|hyperpl|h-? ?(?:rep|desc)|cones?\\b|lin(?:es|ealit)|directions|weights|charges`
    + "|incid|hilbert|fan\\b|off\\b|gener|pairing|affine|amb space|dual|polyhedron:)|[<>≤≥]", "i");
  // The code before and after a list, and whether the list's vectors are then the points.
  const CALLS = [
    [/^Polyhedron\((?:vertices *= *)?/, /(?:, *base_ring *= *(?:ZZ|QQ))?\)$/, "rows"],
    [/^(?:LatticePolytope|Polytope|convex_hull)\(/, /\)$/, "rows"],
    [/^[Cc]onv *\((?= *[[{] *[[({])/, /\)$/, "rows"],
    [/^[Cc]onv *(?=[[({])/, /$/, "rows"],
    [/^convexHull transpose matrix */, /$/, "rows"],
    [/^convexHull matrix */, /$/, "columns"],
    [/^new Polytope\((?:POINTS|VERTICES) *=> */, /\)$/, "homogeneous"],
    [/^\{\s*"(?:vertices|points)"\s*:/, /\}$/, "rows"],
    [/^(?:np\.)?array\(/, /\)$/, null],
    [/^/, /$/, null],
  ];
  const quoted = (text) => `'${text.length > 40 ? `${text.slice(0, 40)}…` : text}'`;
  const refuse = (message) => { throw new Smooth.InputError(message); };
  const refer = (cause) => refuse(`${cause}. This page reads one list of points; the command polytope-catalog identify reads much more`);
  const stray = (line, text) => refer(`line ${line}: ${quoted(text.trim().split("\n")[0])} is not understood here`);

  function checkWords(words) {
    const isHeading = HEADING.test(words.replace(/_|(?<=[a-z])(?=[A-Z0-9])/g, " "));
    if (isHeading) refer(`${quoted(words.trim())} may say that these are no points; if they are, remove it`);
  }

  function integer(token, line) {
    const match = NUMBER.exec(token) ?? refer(`line ${line}: the entry ${quoted(token)} is not a number`);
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
    const entries = rows.map((row) => row.cells.map((cell) => integer(cell, row.line)));
    const [first] = rows;
    const odd = rows.find((row) => row.cells.length !== first.cells.length);
    if (odd) refer(`line ${odd.line}: a row has ${odd.cells.length} entries, but the first (line ${first.line}) has ${first.cells.length}`);
    return entries;
  }

  const cellsOf = (text) => text.trim().split(text.includes(",") ? /\s*,\s*/ : /\s+/);
  const lineEnds = (text) => text.split("\n").length - 1;

  /** The vectors of `(0,0), (1,0)`, each with its line. */
  function vectors(text, firstLine, isEnclosed = false) {
    const rows = [];
    const vector = /(\s*)([[({])([^[\](){}]*)([\])}]) *,?/y;
    let [line, end] = [firstLine, 0];
    for (let match; (match = vector.exec(text)) && CLOSING[match[2]] === match[4]; end = vector.lastIndex) {
      if (end && text[end - 1] !== "," && match[2] === "[" && !match[1].includes("\n")) break; // In Julia these are columns.
      if (match[3].trim().includes("\n") && !(isEnclosed && /^[^\n]*(,\s*\n[^\n]*)+$/.test(match[3].trim()))) break; // Lines may be rows.
      if (match[3].includes("\n") && !isEnclosed) break;
      line += lineEnds(match[1]);
      rows.push({ line, cells: cellsOf(match[3]), isPoint: isEnclosed || match[2] !== "[" || match[3].includes(",") });
      line += lineEnds(match[3]);
    }
    const rest = text.slice(end);
    if (isEnclosed && /[\])}]\s*[[({]/.test(text) && /[\])}] *,\s*[[({]/.test(text)) refer("a comma is missing between two vectors");
    return rest.trim() || !rows.length ? stray(line + lineEnds(rest.match(/^\s*/)[0]), rest || text) : rows;
  }

  /** Rows on lines of their own, or parted by semicolons. A blank line could part two polytopes. */
  function lines(text, firstLine) {
    if (/\n\s*\n/.test(text)) refer("a blank line may part two polytopes");
    if (!text.includes("\n")) return text.split(";").map((part) => ({ line: firstLine, cells: cellsOf(part) }));
    return text.split("\n").map((part, i) => ({ line: firstLine + i, cells: cellsOf(part) }));
  }

  function list(text, line, isBare) {
    const inside = CLOSING[text[0]] === text.at(-1) ? text.slice(1, -1) : "";
    if (/^\s*[[({]/.test(inside)) return vectors(inside, line, true);
    if (text[0] === "[" && /^[^[\](){},]*[;\n][^[\](){},]*$/.test(inside)) return lines(inside.trim(), line);
    const loose = isBare ? vectors(text, line) : stray(line, text);
    const nLines = new Set(loose.map((row) => row.line)).size;
    const areApart = loose.some((row, k) => row.line === loose[k + 2]?.line);
    const goesOn = !/[^,\s] *\n/.test(text); // A comma at the end of each line makes them one list.
    if (nLines > 1 && ((areApart && !goesOn) || /\n\s*\n/.test(text))) refer("the lines may be several polytopes; if they are one, put brackets round them all");
    return loose;
  }

  function code(text, remarks) {
    const [preamble] = text.match(PREAMBLE);
    const named = text.slice(preamble.length).replace(/;$/, "");
    const call = named.replace(NAME, "");
    const [before, after, meaning] = CALLS.find(([start, end]) => start.test(call) && end.test(call));
    if (/^convexHull.*matrix *\n/.test(call)) refer("in Macaulay2, the line ends after 'matrix'");
    const body = call.replace(before, "").replace(after, "").trim();
    if (/^\s*\n/.test(call)) refer("a blank line follows the name");
    const name = named.slice(0, named.length - call.length);
    for (const words of [name.replace(/[\s:=]+$/, ""), ...(meaning ? [] : remarks)]) checkWords(words);
    const given = list(body, 1 + lineEnds(preamble + name), body === named || (body === call && !/[^,\s] *\n/.test(body) && body[0] === "("));
    const rows = matrix(given);
    if (meaning === "homogeneous") {
      if (rows[0].length < 2 || rows.some((row) => row[0] !== 1n)) refer("a row does not start with 1");
      return { rows: rows.map((row) => row.slice(1)), orientation: "rows", notes: ["the homogenizing coordinate was dropped"] };
    }
    const arePoints = given.every((row) => row.isPoint);
    return { rows, orientation: meaning ?? (arePoints ? "rows" : null) };
  }

  /** PALP's matrix under its size and some words. The smaller number is the dimension. */
  function palp([header, ...rest]) {
    const [height, width] = header.cells.map(Number);
    checkWords(header.cells.slice(2).join(" "));
    if (rest.length > height) refer(`line ${rest[height].line}: more follows the first polytope`);
    const rows = rest.length ? matrix(rest) : [];
    if (rows.length !== height || rows[0].length !== width || height === width) stray(header.line, header.cells.join(" "));
    return { rows, orientation: height > width ? "rows" : "columns", isPalp: true };
  }

  /** Rows of numbers, perhaps under the names of the axes, under their count, or under PALP's header. */
  function table(whole, remarks) {
    const text = whole.trimStart();
    const rows = lines(text, 1 + lineEnds(whole) - lineEnds(text));
    remarks.forEach(checkWords);
    const header = remarks.find((words) => /^[A-Za-z]/.test(words.trim()) && words.match(/\b(?:[a-z]|coord\w*|dim|col\w*|var|axis|\w\w?[xyz])\b/gi)?.[1]);
    if (header) refer(`${quoted(header.trim())} may name the columns`);
    if (/^[1-9]\d* +[1-9]\d* +[A-Za-z][\w .:]*\n[-\d\s]*$/.test(text)) return palp(rows);
    const [first, ...rest] = rows;
    const hasAxes = rest.length > 0 && /^x,y(,z(,w)?)?$/i.test(first.cells.join()) && first.cells.length === rest[0].cells.length;
    if (hasAxes) return { rows: matrix(rest), orientation: "rows", notes: ["the first line was taken for a heading"] };
    if (first.cells[0] === String(rest.length) && first.cells.length === 1 && rest[0]?.cells.length > 1) {
      return { rows: matrix(rest), orientation: "rows" };
    }
    const isHeader = (row) => row.cells.length === 2 && /^[1-9]\d*$/.test(row.cells[0]) && row.cells[1] === "2" && row.cells[0] !== "2";
    let next = 0;
    while (next < rows.length && isHeader(rows[next])) next += 1 + Number(rows[next].cells[0]);
    if (next === rows.length && /^\d+ +\d+$/.test(text.split("\n")[0].trim())) {
      refer(`${quoted(first.cells.join(" "))} may be a point, or a header as in PALP; put each point in brackets`);
    }
    return { rows: matrix(rows), isTable: true };
  }

  /** A convex hull in LaTeX as it would be typed. */
  function withoutLatex(text) {
    const plain = text.replace(/\\(?:operatorname|mathrm|text)\{([Cc]onv)\}|\\([Cc]onv)\b/, "$1$2");
    return plain === text ? text : plain.replace(/^(\s*)\$([^$]*)\$$/, "$1$2").replace(/\\(?:left|right)(?=[\\(])|\\(?=[{}])|\\,/g, "");
  }

  /** The matrix in a text: its `rows`, its `orientation` if the notation fixes that, whether it `isTable` or `isPalp`, and `notes`. */
  return (pasted) => {
    if (pasted.length > MAX_INPUT_BYTES / 64) refer("the input is larger than 1 MiB");
    const whole = pasted.replace(/\r\n?/g, "\n").replace(/[\u2212\u2010-\u2014]/g, "-").replace(/[\u201c\u201d]/g, '"')
      .replace(/[\ufeff\u200b\u200e\u200f\u2060]/g, "").replace(/[\t\u00a0\u2002\u2003\u2007\u2009\u202f\u3000]/g, " ").trim();
    const remarks = [];
    const remove = (words) => {
      remarks.push(words);
      return "\n".repeat(lineEnds(words));
    };
    const text = withoutLatex(whole.replace(COMMENT, remove).replace(TITLE, remove).trimEnd());
    if (!text) refuse("the input is empty");
    const isCode = /^\s*[^\n]*[[({=]/.test(text) || text.match(PREAMBLE)[0].trim() || /^\s*\w+ *:/.test(text);
    const found = { orientation: null, notes: [], ...(isCode ? code : table)(text, remarks) };
    return { ...found, notes: [...remarks.slice(0, 3).map((words) => `the words ${quoted(words.trim())} were skipped`), ...found.notes] };
  };
})();
