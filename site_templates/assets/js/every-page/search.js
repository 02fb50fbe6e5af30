// The header's search. A label leads to its entry, since the index has only those with a static page.
// A word is found whatever its dashes, and with or without its accents.
"use strict";
(() => {
  const ACCENTED = ["kähler", "gröbner", "bøgvad", "øbro", "süß"];
  const LETTERS = { ä: "ae?", ö: "oe?", ø: "(?:oe?|ö)", ü: "(?:ue?|ü)", ß: "(?:ss|ß)" };
  const root = new URL("../../../", document.currentScript.src).href;
  const input = document.querySelector(".md-search__input");
  const results = document.querySelector(".md-search-result");
  const link = Object.assign(document.createElement("a"), { className: "label-result" });
  if (!input || !results) return;

  function update() {
    const match = /^(?:S?(\d+\.\d+\.\d+)|R(\d+\.\d+))$/i.exec(input.value.trim());
    if (!match) {
      link.remove();
      return;
    }
    const label = match[1] ? `S${match[1]}` : `R${match[2]}`;
    Object.assign(link, { href: `${root}entry.html?label=${label}`, textContent: `Go to ${label}` });
    results.firstElementChild.after(link); // The theme's arrow keys go through the links among its results.
  }

  /** The word of the site that a typed one stands for, or is the first four letters or more of. */
  function accented(typed) {
    const pattern = (word) => [...word].reduceRight((rest, letter, k) => {
      const piece = (LETTERS[letter] ?? letter) + rest;
      return k < 4 ? piece : `(?:${piece})?`;
    }, "");
    return ACCENTED.find((word) => new RegExp(`^${pattern(word)}$`, "i").test(typed)) ?? typed;
  }

  // The theme asks the input for its value, and so gets the query in the site's spelling. The reader sees their own.
  const own = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");
  const respelled = (text) => text.normalize().replace(/(?<=\p{L})[-‐-―−]+(?=\p{L})/gu, " ").replace(/[‐-―−]/g, "-").replace(/[\p{L}_]+/gu, accented);
  Object.defineProperty(input, "value", { get: () => respelled(own.get.call(input)), set: own.set });

  input.addEventListener("input", update);
  input.form.addEventListener("reset", () => link.remove());
  addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.target !== input || !link.isConnected) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    location.assign(link.href);
  }, true);
  addEventListener("load", update);
})();
