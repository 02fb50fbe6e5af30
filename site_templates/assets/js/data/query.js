// A query on entries, read from the parameters of an address.
"use strict";
Smooth.query = (() => {
  const { fields } = Smooth.index;
  const TRUTHS = { yes: 1, no: 0, undecided: null };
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

  /** For each kind of field: from what was typed, a test of a value as its column gives it. */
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
      if (!Object.hasOwn(TRUTHS, text)) refuse(name, "yes or no");
      return (value) => value === TRUTHS[text];
    },
    label(name, text) {
      const wanted = Smooth.labels.rank(label(name, text));
      return (rank) => rank === wanted;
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
    labels: (value) => value.map(Smooth.labels.parse),
    vector: (value) => value,
    fractions: (value) => value.map(quotient),
    fraction: quotient,
  };

  function read(parameters) {
    const isUsable = (name) => Object.hasOwn(fields, name) && fields[name].kind in tests;
    const given = [...parameters].map(([name, text]) => [name, text.trim()]).filter(([name, text]) => text && isUsable(name));
    const conditions = given.map(([name, text]) => ({ name, test: tests[fields[name].kind](name, text) }));
    for (const [d, n] of given.filter(([name]) => name === "fan").map(([, text]) => Smooth.labels.parse(text))) {
      // A fan's polytopes come after its first, so most of its column need not be loaded.
      conditions.push({ name: "dimension", test: (value) => value === d }, { name: "n_lattice_points", test: (value) => value >= n });
    }
    const sort = isUsable(parameters.get("sort")) ? parameters.get("sort") : "label";
    return { conditions, sort, key: keys[fields[sort].kind], descending: parameters.get("order") === "descending" };
  }

  return { read };
})();
