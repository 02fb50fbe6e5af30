// A table's headings stay in sight. A table that is wider than the page does that in a box, and any other on the page itself.
"use strict";
(() => {
  function measure() {
    const boxes = [...document.querySelectorAll(".scrolling")];
    const fits = boxes.map((box) => box.firstElementChild.offsetWidth <= box.offsetWidth);
    boxes.forEach((box, k) => (box.dataset.fits = fits[k]));
  }

  const sizes = new ResizeObserver(() => requestAnimationFrame(measure));

  function watch() {
    measure();
    sizes.disconnect();
    for (const part of document.querySelectorAll(".scrolling, .scrolling > table")) sizes.observe(part);
  }

  watch();
  for (const frame of document.querySelectorAll("#results, #made")) new MutationObserver(watch).observe(frame, { childList: true });

  // The theme puts each table of the manual into a box that scrolls. This lets the keyboard reach those boxes.
  addEventListener("load", () => {
    for (const box of document.querySelectorAll(".md-typeset__scrollwrap")) box.tabIndex = 0;
  });
})();
