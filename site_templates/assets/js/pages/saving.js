// Downloading the result of a query.
"use strict";
Smooth.saving = (() => {
  const { element, entries, labels } = Smooth;
  const [MOST_ENTRIES, MOST_SHARDS, AT_ONCE] = [10000, 250, 100];

  function save(name, parts) {
    const href = URL.createObjectURL(new Blob(parts, { type: "text/plain" }));
    element("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  /** What a function makes of the ranks, some at a time. */
  async function inParts(ranks, size, make, status) {
    const parts = [];
    for (let start = 0; start < ranks.length; start += size) {
      status.textContent = `Preparing the file: ${Math.floor((100 * start) / ranks.length)}%`;
      parts.push(await make([...ranks.subarray(start, start + size)]));
      await Smooth.columns.pause();
    }
    status.textContent = "";
    return parts;
  }

  async function download(format, ranks, status) {
    if (format === "labels") {
      return save("labels.txt", await inParts(ranks, 20000, (part) => `${part.map(labels.at).join("\n")}\n`, status));
    }
    if (ranks.length > MOST_ENTRIES || new Set(ranks.map(entries.shardOf)).size > MOST_SHARDS) {
      return status.replaceChildren(
        "That is too much to work out in a browser. Run the command below, with ",
        element("code", {}, `export --format ${format}`), " in place of ", element("code", {}, "list"), ".");
    }
    const load = (part) => Promise.all(part.map((rank) => entries.at(rank, { withFacetLabels: format !== "palp" })));
    const found = (await inParts(ranks, AT_ONCE, load, status)).flat();
    return save(`smooth-polytopes.${format}`, [await Smooth.templates.file(format, found)]);
  }

  /** Let the buttons in #saving download the entries whose ranks a function gives when they are pressed. */
  function offer(ranks) {
    const status = document.getElementById("saving-status");
    for (const button of document.querySelectorAll("#saving [data-save]")) {
      button.addEventListener("click", () => download(button.dataset.save, ranks(), status).catch((error) => {
        if (!(error instanceof Smooth.InputError)) throw error;
        status.textContent = error.message;
      }));
    }
  }

  return { offer };
})();
