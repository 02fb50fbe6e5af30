// Downloading the result of a query.
"use strict";
Smooth.saving = (() => {
  const { element, entries, labels, save } = Smooth;
  const [MOST_ENTRIES, AT_ONCE] = [10000, 50];
  let isBusy = false;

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
    if (ranks.length > MOST_ENTRIES) {
      return status.replaceChildren(
        `A browser works out this file for up to ${Smooth.number(MOST_ENTRIES)} entries. Run the command below, with `,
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
      const press = once(() => download(button.dataset.save, ranks(), status).catch((error) => status.replaceChildren(...Smooth.failure(error, press))));
      button.addEventListener("click", press);
    }
  }

  /** A handler that does nothing while a file is being made, or at the second click of a double one. */
  const once = (act) => async (event) => {
    if (isBusy || event.detail > 1) return;
    isBusy = true;
    try {
      await act();
    } finally {
      isBusy = false;
    }
  };

  function fit(count) {
    document.getElementById("saving-limit").textContent = count > MOST_ENTRIES ? `(all but the labels: up to ${Smooth.number(MOST_ENTRIES)} entries)` : "";
  }

  /** A picture with the styles that the page gives it, in the colours of the light theme, over some lines of text. */
  function standalone(picture, lines) {
    const copy = picture.cloneNode(true);
    const box = copy.viewBox.baseVal;
    for (const line of lines.flatMap((each) => each.match(/.{1,95}(?: |$)|.{95}/g) ?? [])) {
      box.height += 16;
      copy.append(Smooth.fill(document.createElementNS(copy.namespaceURI, "text"), { x: box.width / 2, y: box.height - 8 }, [line]));
    }
    const styles = "rect{fill:#4a8fe0}path{fill:none;stroke:#536075}text{font:12px sans-serif;dominant-baseline:central;text-anchor:middle}.side{text-anchor:end}";
    copy.prepend(Object.assign(document.createElementNS(copy.namespaceURI, "style"), { textContent: styles }));
    return new XMLSerializer().serializeToString(copy);
  }

  function ofCounts(rows, picture) {
    const files = { CSV: () => rows.map((row) => `${row.map(Smooth.templates.cell).join()}\n`), SVG: () => [standalone(picture, rows[1].slice(-2))] };
    return element("p", { id: "saving-counts" }, "Download: ", ...Object.entries(files).flatMap(([title, make]) =>
      [Object.assign(element("button", {}, title), { onclick: once(() => save(`counts.${title.toLowerCase()}`, make())) }), " "]));
  }

  return { offer, fit, ofCounts };
})();
