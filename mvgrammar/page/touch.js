// Vega knows only a mouse. Here a finger scrolls, drags and taps.

const tooltip = () => document.querySelector("#vg-tooltip-element.visible");
const hideTooltip = () => tooltip()?.classList.remove("visible");

// Vega leaves a tooltip off the screen if it fits on no side of the pointer.
function keepTooltipOnScreen() {
  const tip = tooltip();
  if (!tip) return;
  const { offsetLeft, offsetTop, width, height, scale } = visualViewport;
  tip.style.scale = 1 / scale;
  const box = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(offsetLeft, Math.min(box.x, offsetLeft + width - box.width))}px`;
  tip.style.top = `${Math.max(offsetTop, Math.min(box.y, offsetTop + height - box.height))}px`;
}

function followFingers(chart) {
  const { stage } = chart;
  const beforeVega = (target, type, listener) =>
    target.addEventListener(type, listener, { capture: true, passive: true });
  let touch, isDragging;

  // As a mouse would, this far from where the finger came down.
  function send(types, [dx, dy], keys) {
    const at = { clientX: touch.x + dx, clientY: touch.y + dy, bubbles: true, ...keys };
    const target = document.elementFromPoint(at.clientX, at.clientY);
    if (!chart.marks.contains(target)) return false;
    for (const type of types) target.dispatchEvent(new PointerEvent(type, at));
    return true;
  }
  const hover = (offset) => send(["pointerover", "pointermove"], offset) && tooltip();

  // A press clears the brush. So Vega hears of it only once the finger sets off sideways, to drag.
  beforeVega(window, "pointerdown", (event) => {
    if (!event.isTrusted) return;
    [touch, isDragging] = [event.pointerType === "touch" && event, false];
    if (touch) hideTooltip();
    if (touch && chart.marks.contains(event.target)) event.stopPropagation();
  });
  beforeVega(stage, "pointermove", (event) => {
    if (event.pointerType !== "touch" || isDragging) return;
    event.stopPropagation();
    const isSideways = Math.abs(event.x - touch.x) > Math.max(8, Math.abs(event.y - touch.y));
    if (!isSideways || !chart.place.matches(".mvgrammar-dragged")) return;
    isDragging = true;
    const shiftKey = chart.controls.brushes.some(({ shifted }) => shifted);
    send(["pointerover", "pointermove", "pointerdown"], [0, 0], isZoomed(chart) ? { ctrlKey: true } : { shiftKey });
  });
  beforeVega(stage, "pointercancel", () => isDragging && dispatchEvent(new PointerEvent("pointerup")));
  stage.addEventListener("touchmove", hideTooltip, { passive: true });
  stage.addEventListener("pointermove", keepTooltipOnScreen);

  // A canvas takes what is clicked to be what was last hovered over.
  beforeVega(stage, "mousedown", () => touch && send(["pointerover", "pointermove"], [0, 0]));
  // Two quick taps would clear the brush and the zoom, which have buttons for that.
  beforeVega(stage, "dblclick", (event) => touch && event.stopPropagation());
  // A tap hovers: over the nearest mark, as a finger is blunt.
  const steps = Array.from({ length: 13 }, (_, i) => 2 * i - 12);
  const around = steps.flatMap((dx) => steps.map((dy) => [dx, dy]));
  around.sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  stage.addEventListener("click", async () => {
    if (!touch) return;
    await chart.view.runAsync();
    hideTooltip();
    const nearest = around.find(hover);
    // A raster learns its cell from one move, and tells it at the next.
    await chart.view.runAsync();
    if (nearest) hover(nearest);
  });
}
