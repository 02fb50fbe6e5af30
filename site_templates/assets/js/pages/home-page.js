// Going to a label, or to a random one.
"use strict";
(() => {
  const form = document.getElementById("jump");
  const status = document.getElementById("jump-status");

  function go(label) {
    status.textContent = label === null ? "This catalog is empty." : (Smooth.labels.whyAbsent(label) ?? "");
    if (status.textContent) status.scrollIntoView({ block: "nearest" });
    else location.assign(Smooth.labels.address(label));
  }

  form.hidden = false;
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    go(form.elements.label.value);
  });
  document.getElementById("random").addEventListener("click", () => go(Smooth.labels.random()));
})();
