// A query on entries, read from the parameters of an address.
"use strict";
Smooth.query = (() => {
  const { fields } = Smooth.index;
  const items = (text) => text.match(/[^\s,[\]()"']+/g) ?? [];
  const squeezed = (text) => text.replace(/\s/g, "").toLowerCase();

  function refuse(name, hint) {
    throw Object.assign(new Smooth.InputError(`${fields[name].title}: write ${hint}.`), { field: name });
  }

  /** A fraction as a double. Division rounds correctly, so fractions of up to seven digits keep their exact order. */
  const quotient = (text) => text.split("/").map(Number).reduce((top, bottom) => top / bottom);

  function range(name, text) {
    const end = fields[name].kind === "fraction" ? "(-?\\d{1,7}(?:/[1-9]\\d{0,6})?)?" : "(-?\\d+)?";
    const match = new RegExp(`^${end}\\s*(\\.\\.|[-–:])?\\s*${end}$`).exec(text.replaceAll("−", "-"));
    if (!match || !(match[1] || match[3]) || (!match[2] && match[3])) refuse(name, "a number, or a range such as 5..8");
    return [match[1] ? quotient(match[1]) : -Infinity, match[3] ? quotient(match[3]) : match[2] ? Infinity : quotient(match[1])];
  }

  function label(name, text) {
    return Smooth.labels.text(Smooth.labels.parse(text) ?? refuse(name, "a label such as S3.8.3"));
  }

  /** For each kind of field: from what was typed, a test of the field's value. */
  const tests = {
    integer(name, text) {
      const [low, high] = range(name, text);
      return (value) => value !== null && value >= low && value <= high;
    },
    fraction(name, text) {
      const [low, high] = range(name, text);
      return (value) => quotient(value) >= low && quotient(value) <= high;
    },
    boolean(name, text) {
      if (text !== "yes" && text !== "no") refuse(name, "yes or no");
      return (value) => value === (text === "yes");
    },
    label(name, text) {
      const wanted = label(name, text);
      return (value) => value === wanted;
    },
    labels(name, text) {
      const wanted = items(text).map((item) => label(name, item));
      return (value) => wanted.every((item) => value.includes(item));
    },
    vector(name, text) {
      const wanted = items(text.replaceAll("−", "-")).join();
      if (!/^[-\d/,]+$/.test(wanted)) refuse(name, "numbers with commas between them");
      return (value) => value.join() === wanted;
    },
    text(name, text) {
      const wanted = squeezed(text);
      return (value) => value !== null && squeezed(value).includes(wanted);
    },
  };
  tests.fractions = tests.vector;

  /** For each kind of field: a number, text or list that sorts as its value should. */
  const keys = {
    integer: (value) => value ?? -1,
    boolean: (value) => Number(value ?? -1),
    text: (value) => value ?? "",
    label: Smooth.labels.parse,
    labels: (value) => value.map(Smooth.labels.parse),
    vector: (value) => value,
    fractions: (value) => value.map(quotient),
    fraction: quotient,
  };

  function read(parameters) {
    const isUsable = (name) => Object.hasOwn(fields, name) && fields[name].kind in tests;
    const given = [...parameters].map(([name, text]) => [name, text.trim()]).filter(([name, text]) => text && isUsable(name));
    const numeric = given.filter(([name]) => fields[name].kind === "integer");
    return {
      conditions: given.map(([name, text]) => ({ name, test: tests[fields[name].kind](name, text) })),
      ranges: Object.fromEntries(numeric.map(([name, text]) => [name, range(name, text)])),
      sort: isUsable(parameters.get("sort")) ? parameters.get("sort") : "label",
      descending: parameters.get("order") === "descending",
    };
  }

  /** The entries that match, sorted. They come in label order, which also breaks ties. */
  function run({ conditions, sort, descending }, entries) {
    const found = entries.filter((entry) => conditions.every(({ name, test }) => test(entry[name])));
    if (sort === "label") return descending ? found.reverse() : found;
    const key = keys[fields[sort].kind];
    const keyed = found.map((entry) => [key(entry[sort]), entry]);
    return keyed.sort((a, b) => Smooth.compare(a[0], b[0]) * (descending ? -1 : 1)).map(([, entry]) => entry);
  }

  return { read, run };
})();
