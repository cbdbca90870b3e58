// Draws a chart in its place, in the widest of its layouts that fits, and again as the room changes.

const HANDHELD = 480; // On a narrower screen, the first layout's text may be too small.
const MENU = 38; // The pixels that vega-embed's menu takes beside the picture.
const BLANK = 5; // The pixels of padding at a picture's edge.

function embedChart(place, { description, layouts, columns }, options) {
  adoptStyle();
  // Vega draws on the stage, and the controls follow it in the frame.
  const stage = element("div", {}, ...place.childNodes);
  const frame = element("div", {}, stage);
  // The other files read the `view` and the `controls` of the layout that is showing from here.
  const chart = { place, frame, stage, scrolls: false };
  const listeners = [];
  chart.onChange = (listener) => listeners.push(listener);
  let shown, result, isDrawing, waiting;

  // Once for all the signals that one gesture sets.
  function changed() {
    clearTimeout(waiting);
    waiting = setTimeout(() => isDrawing || listeners.forEach((listener) => listener()));
  }

  function fitting() {
    const room = frame.offsetWidth;
    if (!room) return shown ?? layouts[0];
    const fit = layouts.filter(({ width }) => width - BLANK <= room);
    const isHandheld = document.documentElement.clientWidth < HANDHELD;
    return fit.find((each) => !isHandheld || each !== layouts[0]) ?? fit[0] ?? layouts.at(-1);
  }

  async function draw(layout) {
    const kept = shown && stateOf(chart);
    const hadFocus = stage.contains(document.activeElement);
    const { spec, controls } = unpacked(layout, columns);
    stage.style.minHeight = `${stage.offsetHeight}px`; // so that the page doesn't jump
    isDrawing = true;
    result?.finalize();
    result = await vegaEmbed(stage, spec, options);
    const { view, vgSpec } = result;
    const signals = vgSpec.signals ?? [];
    Object.assign(chart, { view, marks: stage.querySelector(".marks") });
    chart.controls = present(controls, signals);
    if (kept) await restore(chart, kept);
    for (const name of signalsOf(chart.controls)) view.addSignalListener(name, changed);
    describe(chart, spec.title, description);
    if (hadFocus) view.container().focus({ preventScroll: true });
    layout.width &&= parseFloat(chart.marks.style.width || chart.marks.getAttribute("width"));
    [shown, isDrawing, stage.style.minHeight] = [layout, false, ""];
    claimRoom();
  }

  function claimRoom() {
    const widest = Math.max(...layouts.map(({ width }) => width));
    const menu = options.actions === false ? 0 : MENU;
    place.style.setProperty("--widest", widest ? `${widest + menu}px` : "1fr");
  }

  async function fit() {
    // A width is known exactly only once it is drawn, so the choice may change again.
    while (fitting() !== shown) await draw(fitting());
    chart.scrolls = shown.width - BLANK > frame.offsetWidth;
    place.style.setProperty("--shown", shown.width ? `${shown.width}px` : "100%");
    place.classList.toggle("mvgrammar-scrolls", chart.scrolls);
    place.classList.toggle("mvgrammar-tight", shown.width + MENU > frame.offsetWidth);
    place.classList.toggle("mvgrammar-tall", stage.offsetHeight > innerHeight);
    changed();
  }

  // The runtime may stand later in the page. All that follows takes its turn, and each in order.
  let queue = new Promise((go) => (window.vegaEmbed ? go() : addEventListener("load", go)));
  chart.inTurn = (task) => {
    const done = queue.then(task);
    queue = done.catch(() => {});
    return done;
  };

  place.classList.add("mvgrammar-chart");
  place.append(frame);
  claimRoom();
  shareSelection(chart);
  return chart.inTurn(async () => {
    await fit();
    addControls(chart);
    followKeys(chart);
    followFingers(chart);
    const refit = () => requestAnimationFrame(() => chart.inTurn(fit));
    new ResizeObserver(refit).observe(frame);
  });
}

// The layouts share their tables' columns. Each drawing gets rows of its own, as Vega marks them.
function unpacked(node, columns) {
  if (Array.isArray(node)) return node.map((child) => unpacked(child, columns));
  if (node === null || typeof node !== "object") return node;
  if (!node.$columns) {
    return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, unpacked(child, columns)]));
  }
  const fields = Object.entries(node.$columns).map(([field, place]) => [field, columns[place]]);
  const cells = (row) => fields.map(([field, column]) => [field, column[row]]);
  return fields[0][1].map((_, row) => Object.fromEntries(cells(row).filter(([, cell]) => cell !== null)));
}

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function adoptStyle() {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(STYLE);
  document.adoptedStyleSheets.push(sheet);
}
