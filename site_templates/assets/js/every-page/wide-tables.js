// A table's headings stay in sight. A table that is wider than the page does that in a box, and any other on the page itself.
"use strict";
(() => {
  const fitting = new ResizeObserver((changes) => requestAnimationFrame(() => {
    for (const box of changes.map(({ target }) => target.closest(".scrolling")).filter(Boolean)) {
      box.dataset.fits = box.firstElementChild.offsetWidth <= box.offsetWidth;
    }
  }));

  function watch() {
    fitting.disconnect();
    for (const part of document.querySelectorAll(".scrolling, .scrolling > table")) fitting.observe(part);
  }

  watch();
  for (const frame of document.querySelectorAll("#results, #made")) new MutationObserver(watch).observe(frame, { childList: true });

  // The theme puts each table of the manual into a box that scrolls. This lets the keyboard reach those boxes.
  addEventListener("load", () => {
    for (const box of document.querySelectorAll(".md-typeset__scrollwrap")) box.tabIndex = 0;
  });
})();
