// The reader's place on a page. It is kept in the history, so that Back and reload find it again.
"use strict";
(window.Smooth ??= {}).place = (() => {
  const PAUSE = 150; // Browsers limit how often the history may be changed.
  const kept = { ...history.state };
  let timer = null;

  function save() {
    clearTimeout(timer);
    history.replaceState(kept, "");
  }

  function remember(values) {
    Object.assign(kept, values);
    clearTimeout(timer);
    timer = setTimeout(save, PAUSE);
  }

  const folds = () => [...document.querySelectorAll(".md-typeset details")];
  const boxes = () => [...document.querySelectorAll(".scrolling")];

  /** Once a page is whole: go back to the reader's place or else to the anchor, and follow the reader. */
  function restore() {
    if (kept.open?.length === folds().length) folds().forEach((fold, k) => (fold.open = kept.open[k]));
    if (kept.inBoxes?.length === boxes().length) boxes().forEach((box, k) => box.scrollTo(...kept.inBoxes[k]));
    if (kept.top === undefined) document.getElementById(location.hash.slice(1))?.scrollIntoView();
    else scrollTo(0, kept.top);
    const note = () =>
      remember({ top: scrollY, open: folds().map((fold) => fold.open), inBoxes: boxes().map((box) => [box.scrollLeft, box.scrollTop]) });
    addEventListener("scroll", note, true);
    addEventListener("toggle", note, true);
  }

  for (const type of ["click", "beforeunload"]) addEventListener(type, () => timer && save(), true);

  // A page that its own script fills calls `restore` when it has done so.
  if (!document.querySelector("#made, #browser, #identifier")) addEventListener("DOMContentLoaded", restore);

  return { remember, restore, recall: (name) => kept[name] };
})();
