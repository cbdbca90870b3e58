// The line under a chart: buttons, a hint, and for the keyboard a list of each legend's groups.

const STEP = 1.6; // One press zooms by this factor.

function addControls(chart) {
  const { picks, brushes, zooms } = chart.controls;
  const button = (text, label, act) => {
    const made = element("button", { type: "button", title: label, ariaLabel: label }, text);
    made.addEventListener("click", () => chart.inTurn(act));
    return made;
  };
  const closer = button("+", "Zoom in", () => zoom(chart, STEP));
  const farther = button("−", "Zoom out", () => zoom(chart, 1 / STEP));
  const reset = button("Reset", "Reset the zoom", () => zoom(chart, 0));
  const clear = button("Clear", "Clear the selection", () => select(chart, null));
  const buttons = [...(zooms.length ? [closer, farther, reset] : []), ...(brushes.length ? [clear] : [])];
  const hint = element("span", { className: "mvgrammar-hint" });
  const lists = picks.map((_, k) => groupList(chart, k));

  function update() {
    const zoomed = isZoomed(chart);
    // Not `disabled`, which would drop the keyboard's focus.
    farther.ariaDisabled = reset.ariaDisabled = !zoomed;
    clear.ariaDisabled = !selectionOf(chart).rows;
    hint.textContent = hintFor(chart, zoomed);
    chart.place.classList.toggle("mvgrammar-dragged", !chart.scrolls && (zoomed || brushes.length > 0));
  }
  chart.onChange(update);
  update();
  chart.frame.append(element("div", { className: "mvgrammar-controls" }, ...buttons, hint, ...lists));
}

function hintFor({ controls: { brushes, zooms }, scrolls }, zoomed) {
  if (matchMedia("(pointer: coarse)").matches) {
    if (scrolls) return "Swipe sideways to see the rest";
    return zoomed ? "Drag sideways to pan" : brushes.length ? "Drag sideways to select" : "";
  }
  const key = zooms.every(({ free }) => free) ? "" : /Mac/.test(navigator.platform) ? "⌘ + " : "Ctrl + ";
  const hints = [
    brushes.length && `${brushes[0].shifted ? "Shift + " : ""}drag to select`,
    zooms.length && `${key}scroll to zoom`,
    zoomed && `${key}drag to pan`,
  ];
  return hints.filter(Boolean).map((text) => text[0].toUpperCase() + text.slice(1)).join(" · ");
}

function groupList(chart, k) {
  const { title, levels } = chart.controls.picks[k];
  const list = element("select", {}, ...["All", ...levels].map((level) => new Option(level)));
  list.addEventListener("change", () => {
    const [pick, place] = [chart.controls.picks[k], list.selectedIndex];
    chart.inTurn(() => setPick(chart.view, pick, place ? [pick.levels[place - 1]] : []));
  });
  chart.onChange(() => {
    const pick = chart.controls.picks[k];
    list.selectedIndex = pick ? pick.levels.indexOf(pickedIn(chart.view, pick)[0]) + 1 : 0;
  });
  return element("label", { className: "mvgrammar-unseen" }, `${title} `, list);
}
