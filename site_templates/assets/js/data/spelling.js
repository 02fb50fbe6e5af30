// The texts and lists that fields take, from the ways in which readers write them, as in catalog/fields/spelling.py.
"use strict";
Smooth.spelling = (() => {
  const { threefolds } = Smooth.index;
  const LONGEST = 300;
  const TOKEN = /bl_?\d+|p\^?\d+(?:-?bundleover)?|f_?\d+|p\((?:o(?:\(-?\d+\))?\+?)+\)overp\^?\d+|\^\d+|./g;
  const SYNONYMS = [
    [/\\(?:math[a-z]+|operatorname|text)|\\[ ,]|[\s{}$]/g, ""], [/\\times|[×*]/g, "x"], [/\\oplus|⊕/g, "+"], [/[−‐-―]/g, "-"],
    [/cp|pp/g, "p"], [/\\?sigma|[σς]|ff|h(?=_?\d)/g, "f"],
  ];
  const WORDS = { bl: "Bl_", p: "P", f: "F_", o: "O", x: " x ", "+": " + ", over: " over ", bundle: "bundle" };
  const NO_NAME = "a name such as P^3, F_2, P^1 x P^2, P(O + O(1)) over P^2, P^1-bundle over F_1 or Bl_2(P^2)";

  /** Its message says what to write instead. */
  class Misspelt extends Error {}

  function require(condition, hint = NO_NAME) {
    if (!condition) throw new Misspelt(hint);
  }

  /** A text in small ASCII letters, with no spaces and no LaTeX. */
  const plain = (text) => SYNONYMS.reduce((result, synonym) => result.replace(...synonym), text.normalize("NFKC").toLowerCase());

  // While it is read, a name is a list of its factors, each with its dimension and its text.
  const dimension = (name) => name.reduce((total, [d]) => total + d, 0);
  const grouped = (text) => (text.includes(" ") && !text.startsWith("Bl_") ? `(${text})` : text);
  const joined = (name) => (name[1] ? name.map(([, text]) => grouped(text)).join(" x ") : name[0][1]);

  function product(tokens) {
    const factors = [];
    do {
      const [isGroup, base] = [tokens[0] === "(", factor(tokens)];
      const power = isGroup && /^\^?[1-9]$/.test(tokens[0]) ? Number(tokens.shift().at(-1)) : 1;
      factors.push(...Array(power).fill(base).flat());
      require(factors.length <= LONGEST);
    } while (tokens[0] === "x" && tokens.shift());
    return factors.sort(Smooth.compare);
  }

  function factor(tokens) {
    const token = tokens.shift() ?? "";
    if (token === "(") {
      const inside = product(tokens);
      require(tokens.shift() === ")");
      return inside;
    }
    const number = Number(token.match(/\d+/g)?.at(-1));
    require(/^[pfb]/.test(token) && (number || (token[0] === "f" && number === 0)));
    if (token[0] === "f") return splitBundle([0, number], 1);
    if (token.startsWith("p(")) return splitBundle([...token.matchAll(/o(?:\((-?\d+)\))?(?=[o+)])/g)].map(([, twist]) => Number(twist ?? 0)), number);
    if (token.endsWith("over")) {
      const base = factor(tokens);
      require(!/^P\^\d+$/.test(joined(base)), `a bundle over ${joined(base)} by its summands, as in P(O + O(1)) over P^2`);
      return [[number + dimension(base), `P^${number}-bundle over ${grouped(joined(base))}`]];
    }
    return token[0] === "b" ? blowUp(number, factor(tokens)) : [[number, `P^${number}`]];
  }

  function splitBundle(given, base) {
    const [twists, fibre] = [given.map((twist) => twist - Math.min(...given)).sort(Smooth.compare), given.length - 1];
    if (!twists.some(Boolean)) return [fibre, base].filter(Boolean).sort(Smooth.compare).map((k) => [k, `P^${k}`]);
    const summands = twists.map((twist) => (twist ? `O(${twist})` : "O")).join(" + ");
    return [[fibre + base, fibre === 1 && base === 1 ? `F_${twists[1]}` : `P(${summands}) over P^${base}`]];
  }

  function blowUp(times, below) {
    const [name, d] = [joined(below), dimension(below)];
    if (times === 1 && name === "P^2") return [[2, "F_1"]];
    if (times === 1 && name === "P^1 x P^1") return [[2, "Bl_2(P^2)"]];
    const hasOtherName = ["F_1", "P^1 x P^1"].includes(name) || (times === 1 && name === `P^${d}`) || /^Bl_\S*$/.test(name);
    require(d > 1 && !hasOtherName, "a name that starts from the simplest variety below, and one blow-up of a projective space as a bundle");
    return [[d, `Bl_${times}(${name})`]];
  }

  function variety(text) {
    require(text.length <= LONGEST);
    const tokens = plain(text).match(TOKEN) ?? [];
    const name = product(tokens);
    require(!tokens.length);
    return joined(name);
  }

  /** A name, or else some of the words and signs that names are made of. */
  function varietyPart(text) {
    try {
      return variety(text);
    } catch (error) {
      const words = plain(text).replace(/p(?=\d)/g, "p^").match(/bundle|over|bl|./g) ?? [];
      if (error.message !== NO_NAME || !words.every((word) => word in WORDS || "0123456789^_()-".includes(word))) throw error;
      return words.map((word) => WORDS[word] ?? word).join("").replaceAll("__", "_").trim();
    }
  }

  function moriMukai(text, matches) {
    const wanted = plain(text).replaceAll(".", "-");
    require(threefolds.some((number) => matches(number, wanted)), `the number of a toric Fano threefold: ${threefolds.join(", ")}`);
    return wanted;
  }

  /** The spelling of a list of numbers for which some rule holds. */
  const listWhere = (holds, hint) => (items) => {
    require(holds(items), hint);
    return items;
  };
  const constantFirst = listWhere((x) => x[0] === 1, "the constant term first, which is 1");

  return {
    Misspelt,
    plain,
    /** For each field that has one, the function from a reader's text, or list of numbers, to the field's own. */
    whole: {
      variety,
      mori_mukai: (text) => moriMukai(text, (number, wanted) => number === wanted),
      edge_lengths: (items) => listWhere((x) => x[0] > 0, "a positive length for each edge")([...items].sort(Smooth.compare)),
      h_star: constantFirst,
      ehrhart: constantFirst,
      f_vector: listWhere((x) => x[0] >= x.at(-1) && Math.min(...x) > x.length, "the numbers of faces from the vertices to the facets"),
      betti_numbers: listWhere((x) => [x[0], x.at(-1), Math.min(...x)].every((b) => b === 1), "those of the even degrees only, from 1 to 1"),
    },
    /** The same for a text that is looked for inside a field. */
    part: { variety: varietyPart, mori_mukai: (text) => moriMukai(text, (number, wanted) => number.includes(wanted)) },
  };
})();
