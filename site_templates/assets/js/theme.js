// Runs on every page: copy buttons on code, and names for the theme's unnamed landmarks.
"use strict";
(() => {
  function addCopyButton(block) {
    const frame = Object.assign(document.createElement("div"), { className: "copyable" });
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: "Copy" });
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(`${block.textContent}\n`);
        button.textContent = "Copied";
      } catch {
        getSelection().selectAllChildren(block);
        button.textContent = "Selected";
      }
      setTimeout(() => (button.textContent = "Copy"), 1500);
    });
    block.replaceWith(frame);
    frame.append(block, button);
  }

  const addCopyButtons = () => document.querySelectorAll(":not(.copyable) > pre.code").forEach(addCopyButton);
  addCopyButtons();
  document.addEventListener("smooth:code-added", addCopyButtons);
  document.querySelector(".md-search")?.setAttribute("aria-label", "Search");
})();
