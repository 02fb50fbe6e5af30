// Downloads that are made in the browser.
"use strict";
Smooth.saving = (() => {
  const names = Object.keys(Smooth.index.fields);

  function cell(value) {
    const text = value === null ? "" : typeof value === "string" ? value : JSON.stringify(value);
    const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text; // A spreadsheet would run it as a formula.
    return /[",\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
  }

  const writers = {
    csv: (entries) => [names.join(), ...entries.map((entry) => names.map((name) => cell(entry[name])).join())],
    jsonl: (entries) => entries.map((entry) => JSON.stringify(entry, names)),
    palp: (entries) => entries.flatMap((entry) =>
      [`${entry.n_vertices} ${entry.dimension} ${entry.label}`, ...entry.vertices.map((vertex) => vertex.join(" "))]),
  };

  /** Let the buttons in #saving download what `entries` returns when they are pressed. */
  function offer(stem, entries) {
    for (const button of document.querySelectorAll("#saving [data-save]")) {
      button.addEventListener("click", () => {
        const lines = writers[button.dataset.save](entries()).map((line) => `${line}\n`);
        const href = URL.createObjectURL(new Blob(lines, { type: "text/plain" }));
        Smooth.element("a", { href, download: `${stem}.${button.dataset.save}` }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60000);
      });
    }
  }

  /** Code that builds an entry, from the same description of a language as the exports use. */
  function code(entry, language) {
    const expand = (template, values) =>
      template.replace(/\{\{|\}\}|\{(\w*)\}/g, (match, name) => (name === undefined ? match[0] : values[name]));
    const rows = entry.vertices
      .map((vertex) => expand(language.row, { "": [...language.leading, ...vertex].join(language.between_entries) }))
      .join(language.between_rows);
    return `${language.preamble}${language.comment} ${entry.label}\n${expand(language.statement, { name: "P", rows })}`;
  }

  return { offer, code };
})();
