// A query on entries, read from the parameters of an address. What is not understood is refused, and never dropped.
"use strict";
Smooth.query = (() => {
  const { fields } = Smooth.index;
  const TRUTHS = { yes: 1, true: 1, 1: 1, no: 0, false: 0, 0: 0 };
  const CHOICES = { order: ["ascending", "descending"], view: ["table", "thumbnails"], collection: ["smooth", "fano"] };
  const OTHERS = ["sort", "by", "page", ...Object.keys(CHOICES)];
  const ADDED_BY_OTHER_SITES = /^(utm_\w+|fbclid|gclid|h|q)$/;
  const items = (text) => text.match(/[^\s,[\]()"']+/g) ?? [];
  const isNull = (name, text) => /^=?(null|none)$/i.test(text) || (fields[name].kind === "boolean" && text === "undecided");
  const isUsable = (name) => Object.hasOwn(fields, name) && fields[name].kind in readers && name !== "fano_label";

  function refuse(name, message) {
    throw Object.assign(new Smooth.InputError(message), { field: name });
  }

  const expect = (name, hint) => refuse(name, `${fields[name].title}: write ${hint}.`);

  function spelledAs(spellings, name, given) {
    try {
      return spellings[name]?.(given) ?? given;
    } catch (error) {
      if (error instanceof Smooth.spelling.Misspelt) expect(name, error.message);
      throw error;
    }
  }

  /** A fraction or a decimal as an integer. The scale keeps apart any two that a field has or that may be typed for it. */
  function scaled(name, text) {
    const [top, bottom = "1"] = text.split("/");
    const [whole, decimals = ""] = top.split(".");
    return (BigInt(whole + decimals) << (fields[name].is_long ? 1024n : 128n)) / (BigInt(bottom) * 10n ** BigInt(decimals.length));
  }

  const numberOf = (name) => (fields[name].kind.startsWith("fraction") ? (text) => scaled(name, text) : Number);

  function numberPattern(name) {
    const most = fields[name].is_long ? 150 : 18;
    return fields[name].kind.startsWith("fraction") ? `[-+]?(?:\\d{0,${most}}\\.\\d{1,${most}}|\\d{1,${most}}(?:/[1-9]\\d{0,${most - 1}})?)` : "[-+]?\\d+";
  }

  function range(name, text) {
    const [end, number] = [`(${numberPattern(name)})?`, numberOf(name)];
    const match = new RegExp(`^${end}\\s*(?:(\\.\\.|[-–:])\\s*${end})?$`).exec(text.replaceAll("−", "-").replace(/(?<=\d)_(?=\d)/g, ""));
    if (!match || !(match[1] || match[3])) expect(name, "a number, or a range such as 5..8");
    const [from, to] = [match[1], match[2] ? match[3] : match[1]];
    const [low, high] = [from ? number(from) : -Infinity, to ? number(to) : Infinity];
    if (low > high) expect(name, `the lower end first, as in ${to}..${from}`);
    const ends = from === to ? [`${name} == ${from}`] : [from && `${name} >= ${from}`, to && `${name} <= ${to}`];
    return {
      test: (value) => value !== null && number(value) >= low && number(value) <= high,
      expression: () => ends.filter(Boolean).join(" and "),
      option: /[.+]/.test(`${from}${to}`) ? null : from === to ? from : `${from ?? ""}..${to ?? ""}`,
      low,
      high,
    };
  }

  const label = (name, text) => Smooth.labels.text(Smooth.labels.parse(text) ?? expect(name, "a label such as S3.8.3"));

  function list(name, text) {
    const [given, number] = [items(text.replaceAll("−", "-")), numberOf(name)];
    const item = new RegExp(`^${numberPattern(name)}$`);
    if (!given.length || !given.every((each) => item.test(each))) expect(name, "numbers with commas between them");
    const quotient = (each) => each.split("/").reduce((top, bottom) => top / bottom);
    const numbers = spelledAs(Smooth.spelling.whole, name, given.map(quotient).map(Number));
    const wanted = fields[name].kind === "vector" ? numbers : given.map(number);
    return { test: (value) => value.length === wanted.length && value.every((each, k) => number(each) === wanted[k]), expression: () => `${name} == [${given.join(", ")}]` };
  }

  /**
   * For each kind of field, a condition from what was typed: a `test` of a value as its column gives it, the same as an
   * `expression` for the command, and if it can be, as the value of the field's `option`.
   */
  const readers = {
    integer: range,
    fraction: range,
    vector: list,
    fractions: list,
    boolean(name, text) {
      if (!Object.hasOwn(TRUTHS, text.toLowerCase())) expect(name, "yes or no");
      const truth = TRUTHS[text.toLowerCase()];
      return { test: (value) => value === truth, expression: () => (truth ? name : `not ${name}`), truth };
    },
    label(name, text) {
      if (name === "fan" && text === "label") return { test: (value, rank) => value === rank, expression: () => "fan == label" };
      const [wanted, rank] = [label(name, text), Smooth.labels.rank(label(name, text))];
      return { test: (value) => value === rank, expression: () => `${name} == ${wanted}`, option: wanted, size: Smooth.labels.parse(text), labels: [wanted] };
    },
    labels(name, text) {
      const wanted = items(text).map((item) => label(name, item));
      if (!wanted.length) expect(name, "a label such as S3.8.3");
      return { test: (value) => wanted.every((item) => value.includes(item)), expression: () => wanted.map((item) => `${item} in ${name}`).join(" and "), labels: wanted };
    },
    /** After an = the whole text must match, and else any part. */
    text(name, text) {
      const { choices } = fields[name];
      if (choices.length) {
        const chosen = items(text);
        if (!chosen.length || !chosen.every((each) => choices.includes(each))) expect(name, `one of ${choices.join(", ")}`);
        return { test: (value) => chosen.includes(value), expression: () => `${name} in ${JSON.stringify(chosen)}`, option: !chosen[1] && chosen[0] };
      }
      const [isWhole, typed] = [text.startsWith("="), text.replace(/^=\s*/, "")];
      const wanted = spelledAs(Smooth.spelling[isWhole ? "whole" : "part"], name, typed);
      if (!wanted) expect(name, "a text");
      const note = !isWhole ? `${fields[name].title}: any that contains “${wanted}” matches.` : wanted === typed ? "" : `“${typed}” is called ${wanted} here.`;
      return {
        test: (value) => value !== null && (isWhole ? value === wanted : value.includes(wanted)),
        expression: () => (isWhole ? `${name} == "${wanted}"` : `"${wanted}" in ${name}`),
        note: name === "variety" && /Bl|bundle/.test(wanted) && isWhole ? `${note} Such a name may fit several varieties.` : note,
      };
    },
  };

  /** For each kind of field: a number, text or list that sorts as its value should. */
  const keys = {
    integer: (value) => value ?? -Infinity,
    boolean: (value) => Number(value ?? -1),
    text: (value) => (value ?? "").replace(/\d+/g, (digits) => digits.padStart(9, "0")),
    label: (rank) => rank,
    labels: (value) => value.map((each) => (each ? Smooth.labels.parse(each) : [])),
    vector: (value) => value,
    fractions: (value, name) => value.map(numberOf(name)),
    fraction: (value, name) => (value === null ? -Infinity : scaled(name, value)),
  };

  /** The number of letters to change, add or remove from one word to another. */
  function distance(first, second) {
    let row = [...Array(second.length + 1).keys()];
    for (const [i, letter] of [...first].entries()) {
      let left = i;
      row = row.map((cost, j, above) => (left = j ? Math.min(cost + 1, left + 1, above[j - 1] + (letter !== second[j - 1])) : i + 1));
    }
    return row.at(-1);
  }

  function field(name, control = name) {
    if (isUsable(name)) return name;
    if (["where", ...Object.keys(fields), ...Smooth.index.computedFields].includes(name)) refuse(control, `This page cannot use “${name}”; polytope-catalog list can.`);
    const typed = name.slice(0, 40);
    const spellings = (each) => [each, fields[each].flag.slice(2) || each];
    const far = (each) => Math.min(...spellings(each).map((spelling) => distance(typed.toLowerCase(), spelling)));
    const [near] = Object.keys(fields).filter(isUsable).sort((a, b) => far(a) - far(b));
    return refuse(control, `There is no field “${typed}”.${far(near) <= 2 ? ` Did you mean ${near}?` : ""}`);
  }

  function condition(name, text) {
    const nothing = { test: (value) => value === null, expression: () => `${name} == null` };
    if (isNull(field(name), text) && !fields[name].optional) expect(name, "a value; every entry has one");
    return { name, ...(isNull(name, text) ? nothing : readers[fields[name].kind](name, text)) };
  }

  /** The parameters that say something, in the spelling of the form. */
  function spelled(parameters) {
    const given = [...parameters].map(([name, text]) => [name, text.trim()]).filter(([name]) => !ADDED_BY_OTHER_SITES.test(name));
    return new URLSearchParams(given.flatMap(([name, text]) => {
      if (!text && (isUsable(name) || OTHERS.includes(name))) return [];
      if (name === "sort" && text.startsWith("-")) return [[name, text.slice(1)], ["order", "descending"]];
      if (!isUsable(name) || fields[name].kind !== "boolean") return [[name, text]];
      return [[name, isNull(name, text) ? "undecided" : Object.hasOwn(TRUTHS, text.toLowerCase()) ? ["no", "yes"][TRUTHS[text.toLowerCase()]] : text]];
    }));
  }

  function read(given) {
    const parameters = spelled(given);
    const conditions = [...parameters].filter(([name]) => !OTHERS.includes(name)).map(([name, text]) => condition(name, text));
    const twice = [...parameters.keys()].find((name) => parameters.getAll(name).length > 1);
    if (twice) refuse(twice, `The address has “${twice}” twice. Give it once; a range is written 5..8.`);
    for (const [name, choices] of Object.entries(CHOICES)) {
      if (parameters.has(name) && !choices.includes(parameters.get(name))) refuse(name, `The ${name} is ${choices.join(" or ")}.`);
    }
    if (parameters.get("sort")?.includes(",")) refuse("sort", "This page sorts by one field; polytope-catalog list takes more.");
    const sort = field(parameters.get("sort") ?? "label", "sort");
    const by = [...new Set(items(parameters.get("by") ?? ""))].map((name) => field(name, "by"));
    if (by.length > 2) refuse("by", "This page counts by one field or two; polytope-catalog stats takes more.");
    const isFano = parameters.get("collection") === "fano";
    if (isFano && Smooth.labels.end === Smooth.index.fano.start) refuse("collection", "This catalog has no Fano collection.");
    return { conditions, sort, by, isFano, descending: parameters.get("order") === "descending" };
  }

  return { read, spelled, condition, distance, keyOf: (name) => (value) => keys[fields[name].kind](value, name) };
})();
