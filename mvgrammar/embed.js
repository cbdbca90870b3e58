// vegaEmbed for any screen: the chart shrinks to fit its parent, and answers a finger.
async function embedChart(place, spec, options) {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`
    :where(.mvgrammar-chart, .mvgrammar-chart .marks) { max-width: 100%; }
    :where(.mvgrammar-brushed .marks) { touch-action: pan-y pinch-zoom; }
    .mvgrammar-chart .marks { height: auto !important; }
    .mvgrammar-chart .vega-actions { right: 0; }
    @media (max-width: 600px) { .mvgrammar-chart.has-actions { padding: 30px 0 0; } }
    #vg-tooltip-element {
      box-sizing: border-box; width: max-content; max-width: 100vw; max-height: 100vh;
      overflow: hidden; overflow-wrap: break-word; pointer-events: none; transform-origin: 0 0;
    }
    #vg-tooltip-element table tr td.key { max-width: min(150px, 35vw); }
    #vg-tooltip-element table tr td.value { max-width: min(300px, 55vw); }`);
  document.adoptedStyleSheets.push(sheet);
  place.classList.add("mvgrammar-chart");

  const result = await vegaEmbed(place, spec, options);
  const { view, vgSpec } = result;
  const brushed = vgSpec.signals?.some(({ name }) => name.startsWith("brush"));
  place.classList.toggle("mvgrammar-brushed", Boolean(brushed));

  const tooltip = () => document.querySelector("#vg-tooltip-element.visible");
  const hideTooltip = () => tooltip()?.classList.remove("visible");
  const beforeVega = (target, type, listener) =>
    target.addEventListener(type, listener, { capture: true, passive: true });

  // Vega takes a point to be the pointer less the picture's corner and border, whatever the scale.
  // So the border makes up the difference. A newer Vega that scales an SVG's points ignores it.
  let pointer = { x: 0, y: 0 };
  const marks = place.querySelector(".marks");
  const border = (axis, side) => ({
    get() {
      const box = marks.getBoundingClientRect();
      const actual = parseFloat(marks.style[side] || marks.getAttribute(side));
      return (pointer[axis] - box[axis]) * (1 - actual / box[side]);
    },
  });
  Object.defineProperties(marks, { clientLeft: border("x", "width"), clientTop: border("y", "height") });
  const follow = (event) => (pointer = event);
  for (const type of ["pointermove", "pointerup"]) beforeVega(window, type, follow);
  for (const type of ["pointerover", "pointerdown", "pointerrawupdate", "wheel"]) {
    beforeVega(place, type, follow);
  }

  // Vega leaves a tooltip off the screen if it fits on no side of the pointer.
  place.addEventListener("pointermove", () => {
    const tip = tooltip();
    if (!tip) return;
    const { offsetLeft, offsetTop, width, height, scale } = visualViewport;
    tip.style.scale = 1 / scale;
    const box = tip.getBoundingClientRect();
    tip.style.left = `${Math.max(offsetLeft, Math.min(box.x, offsetLeft + width - box.width))}px`;
    tip.style.top = `${Math.max(offsetTop, Math.min(box.y, offsetTop + height - box.height))}px`;
  });

  // A finger that sets off sideways drags. Otherwise it scrolls the page, and Vega must let go.
  let touch, sideways;
  beforeVega(window, "pointerdown", (event) => {
    [touch, sideways] = [event.pointerType === "touch" && event, false];
    if (touch) hideTooltip();
  });
  beforeVega(place, "pointermove", (event) => {
    if (event.pointerType !== "touch") return;
    sideways ||= Math.abs(event.x - touch.x) > Math.max(8, Math.abs(event.y - touch.y));
    if (!sideways) event.stopPropagation();
  });
  const letGo = () => dispatchEvent(new PointerEvent("pointerup", pointer));
  beforeVega(place, "pointercancel", letGo);
  place.addEventListener("touchmove", hideTooltip, { passive: true });

  // Vega knows only hovering, so a tap hovers: over the nearest mark, as a finger is blunt.
  const hover = ([dx, dy]) => {
    const at = { clientX: touch.x + dx, clientY: touch.y + dy, bubbles: true };
    const target = document.elementFromPoint(at.clientX, at.clientY);
    if (!marks.contains(target)) return false;
    for (const type of ["pointerover", "pointermove"]) target.dispatchEvent(new PointerEvent(type, at));
    return tooltip();
  };
  const steps = Array.from({ length: 13 }, (_, i) => 2 * i - 12);
  const around = steps.flatMap((dx) => steps.map((dy) => [dx, dy]));
  around.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  // A canvas takes what is pressed to be what was last hovered over.
  for (const type of ["pointerdown", "mousedown"]) {
    beforeVega(place, type, () => touch && hover([0, 0]) && hideTooltip());
  }
  marks.addEventListener("click", async () => {
    if (!touch) return;
    await view.runAsync();
    hideTooltip();
    const nearest = around.find(hover);
    // A raster learns its cell from one move, and tells it at the next.
    await view.runAsync();
    if (nearest) hover(nearest);
  });
  return result;
}
