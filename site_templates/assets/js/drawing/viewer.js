// The picture on a polytope's page: it turns by mouse, touch or keys, and shows the triangulation on demand.
"use strict";
Smooth.viewer = (frame) => {
  const KEYS = { ArrowLeft: [-6, 0], ArrowRight: [6, 0], ArrowUp: [0, -6], ArrowDown: [0, 6] };
  const DEGREES_PER_PIXEL = 0.5;
  const { vertices, facets, certificate } = frame.dataset;
  const polytope = new Smooth.Polytope(JSON.parse(vertices), JSON.parse(facets));
  const placement = Smooth.placement.of(polytope);
  const home = placement.view;
  let [view, pointer, cuts] = [home, null, []];

  const picture = () => Smooth.polytopePicture(polytope, placement, view, cuts);

  function show(wanted) {
    view = wanted;
    frame.replaceChildren(Smooth.render.svg(picture()));
  }

  // Once the reader has changed the picture, its downloads are made anew, as it is shown.
  const tikz = (shown, label) => `% ${label}. ${shown.note}\n${Smooth.render.tikz(shown, 7, 5, 0.7)}`;
  for (const [suffix, make] of Object.entries({ svg: Smooth.render.svgFile, png: Smooth.render.png, tikz })) {
    const link = document.querySelector(`.buttons a[download$=".${suffix}"]`);
    link?.addEventListener("click", async (event) => {
      if (view === home && !cuts.length) return;
      event.preventDefault();
      event.stopPropagation();
      Smooth.save(link.download, [await make(picture(), link.download.slice(0, -suffix.length - 1))]);
    });
  }

  if (certificate) {
    const box = Smooth.element("input", { type: "checkbox", id: "show-triangulation", autocomplete: "off" });
    frame.after(Smooth.element("label", { class: "choice" }, box, "Show the triangulation"));
    const follow = () => {
      cuts = box.checked ? Smooth.triangulation(polytope.points, JSON.parse(certificate)).edges : [];
      show(view);
    };
    box.addEventListener("change", () => {
      Smooth.place.remember({ showsTriangulation: box.checked });
      follow();
    });
    box.checked = Boolean(Smooth.place.recall("showsTriangulation"));
    if (box.checked) follow();
  }

  const turn = (across, down) => show({ turn: view.turn - across, tilt: Math.max(-90, Math.min(90, view.tilt + down)) });

  show(home);
  if (polytope.dimension === 2) {
    Smooth.fill(frame, { role: "img", "aria-label": "The polygon with its lattice points" });
    return;
  }
  const help = "Drag or use the arrow keys to turn it; double-click or press Home to go back.";
  Smooth.fill(frame, { tabindex: 0, role: "application", "aria-label": `The polytope with its lattice points. ${help}` });
  frame.parentElement.querySelector("figcaption").append(` ${help}`);
  frame.addEventListener("pointerdown", (event) => {
    pointer = event;
    frame.setPointerCapture(event.pointerId);
  });
  frame.addEventListener("pointermove", (event) => {
    if (pointer?.pointerId !== event.pointerId) return;
    turn((event.clientX - pointer.clientX) * DEGREES_PER_PIXEL, (event.clientY - pointer.clientY) * DEGREES_PER_PIXEL);
    pointer = event;
  });
  for (const type of ["pointerup", "pointercancel"]) frame.addEventListener(type, () => (pointer = null));
  frame.addEventListener("dblclick", () => show(home));
  frame.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === "Home") show(home);
    else if (event.key in KEYS) turn(...KEYS[event.key]);
    else return;
    event.preventDefault();
  });
};
