// The keyboard steps through whatever has a tooltip, and a screen reader speaks it.

const PANS = { ArrowLeft: { x: -0.2 }, ArrowRight: { x: 0.2 }, ArrowUp: { y: 0.2 }, ArrowDown: { y: -0.2 } };

// A screen reader leaves the arrow keys to an application. A chart with no description keeps Vega's.
function describe({ view, stage, marks }, title, description) {
  const picture = view.container();
  picture.classList.add("mvgrammar-picture");
  picture.tabIndex = 0;
  stage.querySelector("summary")?.setAttribute("aria-label", "Save the chart");
  if (!description) return;
  picture.role = "application";
  picture.ariaLabel = [title?.text ?? title ?? [], description].flat().join(" ");
  marks.ariaHidden = true;
}

function followKeys(chart) {
  const ring = element("div", { className: "mvgrammar-ring" });
  const help = element("div", { className: "mvgrammar-keys", role: "status" });
  const spoken = element("div", { className: "mvgrammar-unseen", role: "status" });
  chart.frame.append(help, spoken);
  let layer = 0;
  let index = -1;
  let current;

  function leave() {
    if (current) hideTooltip();
    ring.remove();
    [current, spoken.textContent] = [null, ""];
  }

  function step(layers, points) {
    const all = stopsIn(chart);
    if (!all.length) return;
    layer = (layer + (index < 0 ? 0 : layers) + all.length) % all.length;
    const stops = all[layer];
    index = layers ? 0 : Math.max(0, Math.min(index + points, stops.length - 1));
    const { item, x, y, text } = (current = stops[index]);
    ring.style.translate = `${x}px ${y}px`;
    chart.marks.before(ring);
    ring.scrollIntoView({ block: "nearest", inline: "nearest" });
    const { right, bottom } = ring.getBoundingClientRect();
    chart.view.tooltip()(null, { clientX: right, clientY: bottom }, item, item.tooltip);
    keepTooltipOnScreen();
    spoken.textContent = `${text}. ${index + 1} of ${stops.length}`;
  }

  async function toggle() {
    const row = current && rowOf(current.item.datum);
    const [brush, another] = chart.controls.brushes;
    if (!brush || another || !Number.isInteger(row)) return;
    const rows = new Set(brushedIn(chart.view, brush));
    spoken.textContent = rows.delete(row) ? "Not selected" : rows.add(row) && "Selected";
    await setBrush(chart.view, brush, rows.size ? [...rows] : null);
  }

  const zooming = (factor, move) => () => (leave(), zoom(chart, factor, move));
  const actions = {
    ArrowRight: () => step(0, 1),
    ArrowLeft: () => step(0, -1),
    ArrowDown: () => step(1, 0),
    ArrowUp: () => step(-1, 0),
    Home: () => step(0, -Infinity),
    End: () => step(0, Infinity),
    Enter: toggle,
    Escape: () => (leave(), select(chart, null)),
    "+": zooming(STEP),
    "=": zooming(STEP),
    "-": zooming(1 / STEP),
    0: zooming(0),
  };
  chart.stage.addEventListener("keydown", (event) => {
    const { key, target, shiftKey, ctrlKey, metaKey, altKey } = event;
    const action = shiftKey && PANS[key] ? zooming(1, PANS[key]) : actions[key];
    if (!action || target !== chart.view.container() || ctrlKey || metaKey || altKey) return;
    event.preventDefault();
    chart.inTurn(action);
  });
  chart.stage.addEventListener("focusin", ({ target }) => {
    if (!target.matches(".mvgrammar-picture:focus-visible")) return;
    const { brushes, zooms } = chart.controls;
    const keys = [
      stopsIn(chart).length && "← → step through the marks, ↑ ↓ change layer or panel",
      brushes.length === 1 && "Enter selects, Esc clears",
      zooms.length && "+ − zoom, Shift + arrows pan, 0 resets",
    ];
    help.textContent = keys.filter(Boolean).join(" · ");
  });
  chart.stage.addEventListener("focusout", () => {
    leave();
    [layer, index, help.textContent] = [0, -1, ""];
  });
}

// For each layer of each panel, its items from left to right: those in view and in the groups picked.
function stopsIn({ view, controls }) {
  const picks = controls.picks.map((pick) => [pick.field, pickedIn(view, pick)]);
  const isPicked = (datum) =>
    picks.every(([field, levels]) => !levels.length || !(field in datum) || levels.includes(datum[field]));
  const layers = new Map();

  function visit(mark, left, top) {
    for (const item of mark.items) {
      for (const inner of item.items ?? []) visit(inner, left + (item.x ?? 0), top + (item.y ?? 0));
      if (mark.role !== "mark" || !item.tooltip || !isPicked(item.datum)) continue;
      const { x1, x2, y1, y2 } = item.bounds;
      const [x, y] = item.bounds.empty() ? [item.x, item.y] : [(x1 + x2) / 2, (y1 + y2) / 2];
      if (mark.clip && !(x >= 0 && x <= mark.group.width && y >= 0 && y <= mark.group.height)) continue;
      const { tooltip } = item;
      const text = typeof tooltip === "object" ? Object.entries(tooltip).map((each) => each.join(": ")).join(", ") : tooltip;
      if (!layers.has(mark.name)) layers.set(mark.name, new Map());
      // All the vertices of a line have one tooltip.
      layers.get(mark.name).set(`${rowOf(item.datum)} ${text}`, { item, text, x: left + x, y: top + y });
    }
  }
  const [x, y] = view.origin();
  visit(view.scenegraph().root, x + view.padding().left, y + view.padding().top);
  const sorted = [...layers.values()].map((stops) => [...stops.values()].sort((a, b) => a.x - b.x || a.y - b.y));
  // The data's own marks are the most numerous, and are what a reader wants first.
  const most = sorted.findIndex((stops) => sorted.every(({ length }) => length <= stops.length));
  return [...sorted.slice(most), ...sorted.slice(0, most)];
}
