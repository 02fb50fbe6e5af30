// Replaces the still picture on a polytope's page by one that turns.
"use strict";
(() => {
  const frame = document.getElementById("viewer");
  Smooth.viewer(frame, JSON.parse(frame.dataset.shape));
})();
