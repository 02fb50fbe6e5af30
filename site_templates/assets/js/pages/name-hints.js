// The names of varieties that exist, as hints for a reader who types one.
"use strict";
Smooth.nameHints = (() => {
  const MOST_OFFERED = 4;
  const bare = (text) => Smooth.spelling.plain(text).replace(/[=_^]/g, "");

  /** Offers of the names nearest to a text. A hint is never worth an error of its own. */
  async function near(text, isFano) {
    const [names, typed] = [await Smooth.columns.firstValues("variety", isFano).catch(() => []), bare(text.slice(0, 60))];
    const ranked = names.map((name) => [Smooth.query.distance(typed, bare(name)), name]).sort(([a], [b]) => a - b);
    return ranked.slice(0, MOST_OFFERED).map(([, name]) => ({ title: name, changes: { variety: `=${name}` } }));
  }

  /** Let an input complete the names of the collection that is chosen when the reader enters it. */
  function complete(input, isFano) {
    const list = Smooth.element("datalist", { id: "variety-names" });
    input.form.append(list);
    input.setAttribute("list", list.id);
    input.addEventListener("focus", async () => {
      const names = await Smooth.columns.firstValues("variety", isFano()).catch(() => []);
      list.replaceChildren(...names.map((name) => new Option(name)));
    });
  }

  return { near, complete };
})();
