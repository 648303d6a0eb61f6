// Selecting a demand highlights it in every drawing. Names are only ever set as textContent.
for (const report of document.querySelectorAll(".mcrpc-report")) {
  const status = report.querySelector(".mcrpc-status");
  if (report.mcrpcInitialised || !status) continue;
  report.mcrpcInitialised = true;

  const ring = report.querySelector(".mcrpc-ring");
  const canvas = report.querySelector(".mcrpc-blocks"); // only a plan has one
  const links = report.querySelectorAll(".mcrpc-link");
  const columns = report.querySelectorAll("th");
  const [nodes, radius] = [ring.dataset.nodes, ring.dataset.radius].map(Number);

  // Every demand has a row of the table. It may also have an arc on the ring, and blocks.
  const demands = [...report.querySelectorAll("tr[data-demand]")].map((row) => ({ row }));
  const byIndex = new Map(demands.map((demand) => [demand.row.dataset.demand, demand]));
  const demandOf = (element) => byIndex.get(element?.closest("[data-demand]")?.dataset.demand);
  for (const arc of ring.querySelectorAll("[data-demand]")) {
    const place = Object.entries(arc.dataset).map(([key, value]) => [key, Number(value)]);
    Object.assign(demandOf(arc), Object.fromEntries(place), { arc });
  }
  for (const blocks of canvas?.querySelectorAll("[data-demand]") ?? []) demandOf(blocks).blocks = blocks;
  const routes = demands.filter((demand) => demand.arc);

  const addShape = (parent, tag, name) => {
    const element = parent.appendChild(document.createElementNS(ring.namespaceURI, tag));
    element.setAttribute("class", name);
    return element;
  };
  const addHighlight = (parent, names) => {
    const group = addShape(parent, "g", "mcrpc-highlight");
    return names.map((name) => addShape(group, "path", name));
  };
  const [outline, span] = addHighlight(ring, ["mcrpc-outline", "mcrpc-span"]);
  const [mask, frame] = canvas ? addHighlight(canvas, ["mcrpc-mask", "mcrpc-frame"]) : [];
  const ringCircle = addShape(ring, "circle", "");
  ringCircle.setAttribute("r", radius);
  ringCircle.setAttribute("fill", "none");

  const usesLink = (route, link) => (link - route.first + nodes) % nodes < route.length;
  const overlap = (one, other) => usesLink(one, other.first) || usesLink(other, one.first);
  const radialLine = (node) => {
    const angle = (2 * Math.PI * node) / nodes;
    const at = (distance) => `${distance * Math.sin(angle)} ${-distance * Math.cos(angle)}`;
    return `M${at(56)}L${at(radius)}`;
  };

  // Fades the routes and links that the route does not touch. Returns a sentence about its overlaps.
  const showOnRing = (selected) => {
    let overlaps = 0;
    for (const route of routes) {
      const state = !selected ? "" : route === selected ? "selected" : overlap(route, selected) ? "overlaps" : "disjoint";
      route.arc.dataset.state = route.row.dataset.state = state;
      overlaps += state === "overlaps";
    }
    for (const link of links) {
      link.dataset.state = selected && !usesLink(selected, Number(link.dataset.link)) ? "disjoint" : "";
    }
    outline.setAttribute("d", selected ? selected.arc.querySelector("path").getAttribute("d") : "");
    span.setAttribute("d", selected ? radialLine(selected.first) + radialLine(selected.first + selected.length) : "");
    return selected ? ` It shares a link with ${overlaps} of the ${routes.length - 1} other routes on the ring.` : "";
  };

  // One mask with holes in it is much faster than fading each of thousands of blocks.
  const showBlocks = (blocks) => {
    const holes = blocks?.getAttribute("d") ?? "";
    const { width, height } = canvas.viewBox.baseVal;
    mask.setAttribute("d", holes && `M0 0H${width}V${height}H0z${holes}`);
    frame.setAttribute("d", holes);
  };

  const caption = ({ row }) =>
    [...columns]
      .map(({ dataset }, at) => row.cells[at].textContent && dataset.before + row.cells[at].textContent + dataset.after)
      .filter(Boolean)
      .join(" ");

  let current;
  let locked = false;
  const show = (selected) => {
    if (selected === current) return;
    if (current) current.row.dataset.state = "";
    current = selected;
    const overlaps = showOnRing(selected?.arc && selected);
    if (canvas) showBlocks(selected?.blocks);
    if (selected) selected.row.dataset.state = "selected";
    status.textContent = selected ? caption(selected) + overlaps : "";
  };

  // The nearest route within a few pixels, since on a busy ring most are thinner than one.
  const nearestRoute = (event) => {
    const box = ringCircle.getBoundingClientRect();
    const pixel = (2 * radius) / box.width;
    const x = (event.clientX - box.left) * pixel - radius;
    const y = (event.clientY - box.top) * pixel - radius;
    const link = Math.floor((Math.atan2(x, -y) / (2 * Math.PI) + 1) * nodes) % nodes;
    let nearest;
    let nearestDistance = 5 * pixel;
    for (const route of routes) {
      const distance = Math.max(Math.hypot(x, y) - route.outer, route.inner - Math.hypot(x, y));
      if (distance < nearestDistance && usesLink(route, link)) [nearest, nearestDistance] = [route, distance];
    }
    return nearest;
  };
  const demandAt = (event) => (event.target.closest(".mcrpc-ring-figure") ? nearestRoute(event) : demandOf(event.target));

  report.addEventListener("pointermove", (event) => locked || show(demandAt(event)));
  report.addEventListener("pointerleave", () => locked || show());
  report.addEventListener("click", (event) => {
    if (event.target.closest("summary, label")) return;
    const demand = demandAt(event);
    locked = Boolean(demand) && !(locked && demand === current);
    show(demand);
  });

  const plot = canvas?.closest(".mcrpc-plot");
  const view = plot?.parentElement;
  const centreOn = (share) => (view.scrollLeft = share * plot.offsetWidth - view.clientWidth / 2);
  const step = (by) => {
    const from = current ? demands.indexOf(current) : Math.min(0, -by);
    locked = by !== 0;
    show(locked ? demands.at((from + by) % demands.length) : undefined);
    if (current?.blocks) centreOn(current.blocks.getPointAtLength(0).x / canvas.viewBox.baseVal.width);
  };
  for (const figure of report.querySelectorAll("[tabindex]")) {
    figure.addEventListener("focus", () => figure.matches(":focus-visible") && !current && step(1));
    figure.addEventListener("keydown", (event) => {
      const by = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Escape: 0 }[event.key];
      if (by === undefined) return;
      event.preventDefault();
      event.stopPropagation();
      step(by);
    });
  }

  const zoom = report.querySelector(".mcrpc-zoom input");
  if (!zoom) continue;
  const widest = Number(zoom.dataset.widest);
  new ResizeObserver(() => (zoom.parentElement.hidden = widest < 1.5 * view.clientWidth)).observe(view);
  zoom.addEventListener("input", () => {
    const middle = (view.scrollLeft + view.clientWidth / 2) / plot.offsetWidth;
    const narrowest = view.clientWidth - 2;
    plot.style.width = zoom.valueAsNumber ? `${narrowest * (widest / narrowest) ** zoom.valueAsNumber}px` : "";
    centreOn(middle);
  });
}
