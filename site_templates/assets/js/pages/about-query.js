// A query as the command that asks the same.
"use strict";
Smooth.aboutQuery = (() => {
  const { fields } = Smooth.index;
  const quoted = (word) => (/^[\w.,:/=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

  function command(query) {
    const { conditions, sort, descending, by, isFano } = query;
    const filters = conditions.flatMap(({ name, truth, option, expression }) => {
      const { flag } = fields[name];
      if (flag && truth !== undefined) return [truth ? flag : `--no${flag.slice(1)}`];
      return flag && option ? [flag, option] : ["--where", expression()];
    }).concat(Smooth.reach.boundingWords(query));
    const order = sort !== "label" || descending ? ["--sort", `${descending ? "-" : ""}${sort}`] : [];
    const words = by.length ? ["stats", "--by", by.join(), ...filters] : ["list", ...filters, ...order];
    return ["polytope-catalog", ...words, ...(isFano ? ["--collection", "fano"] : []), "--catalog", Smooth.root].map(quoted).join(" ");
  }

  const filters = ({ conditions }) => conditions.map(({ expression }) => expression()).join(" and ");

  return { command, filters };
})();
