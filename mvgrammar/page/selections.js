// Reading and setting a chart's picks, brushes and zoom. A row is its position in the user's table.

// A chart that Altair has joined in its own way may have renamed some.
function present({ picks, brushes, zooms, sampled }, signals) {
  const drawn = (all) => all.filter(({ name }) => signals.some((signal) => signal.name === name));
  const inputs = signals.filter(({ bind }) => bind);
  return { picks: drawn(picks), brushes: drawn(brushes), zooms: drawn(zooms), inputs, sampled };
}

function signalsOf({ picks, brushes, zooms }) {
  return [...picks, ...brushes, ...zooms].flatMap(({ name, axis }) => (axis ? [name, axis] : name));
}

const pickedIn = (view, { name, field }) => view.signal(name)[field] ?? [];

// The store has the levels. A click beside the legend empties it only if an entry was `clicked`.
async function setPick(view, { name, clicked, field }, levels) {
  await view.signal(clicked, levels[0] ?? null).runAsync();
  const stored = levels.map((level) => ({ fields: [{ type: "E", field }], values: [level] }));
  await view.data(`${name}_store`, stored).runAsync();
}

// Null if there is no brush. On parallel axes, a row has a place on each.
function brushedIn(view, { name, axis, values }) {
  const { _row: listed, ...ranges } = view.signal(name);
  const tests = Object.entries(ranges);
  if (!tests.length) return listed ?? null;
  const along = axis && view.signal(axis)._axis?.[0];
  const isWithin = (cell, ends) => {
    const at = Array.isArray(cell) ? cell[along] : cell;
    return typeof at === "number" && Math.min(...ends) <= at && at <= Math.max(...ends);
  };
  return values.filter((row) => tests.every(([field, ends]) => isWithin(row[field], ends))).map(rowOf);
}

// A brush's store takes a list of rows as well as ranges.
function setBrush(view, { name }, rows) {
  const listed = { unit: "", fields: [{ type: "E", field: "_row" }], values: [rows] };
  return view.data(`${name}_store`, rows ? [listed] : []).runAsync();
}

const rowOf = (datum) => datum._row;

function selectionOf({ view, controls }) {
  const lists = controls.brushes.map((brush) => brushedIn(view, brush)).filter(Boolean);
  const groups = [];
  for (const pick of controls.picks) {
    const levels = pickedIn(view, pick);
    if (!levels.length) continue;
    groups.push([pick.title, levels]);
    const picked = pick.values.filter((row) => levels.includes(row[pick.field]));
    if (pick.values.length) lists.push(picked.map(rowOf));
  }
  const [first, ...others] = lists.map((list) => new Set(list));
  const rows = first && [...first].filter((row) => others.every((other) => other.has(row)));
  return { rows: rows?.sort((a, b) => a - b) ?? null, groups: Object.fromEntries(groups), sampled: controls.sampled };
}

async function select({ view, controls }, rows) {
  for (const pick of controls.picks) await setPick(view, pick, []);
  for (const brush of controls.brushes) await setBrush(view, brush, rows);
}

// What the page sees: an event when the selection changes, and a method to change it.
function shareSelection(chart) {
  let told = JSON.stringify([null, {}]);
  chart.onChange(() => {
    const detail = selectionOf(chart);
    if (told === (told = JSON.stringify([detail.rows, detail.groups]))) return;
    chart.place.dispatchEvent(new CustomEvent("mvgrammar:select", { detail, bubbles: true }));
  });
  chart.place.selectRows = (rows) =>
    chart.inTurn(() => {
      if (rows !== null && !(Array.isArray(rows) && rows.every(Number.isInteger))) {
        throw new TypeError("selectRows takes an array of positions in the table, or null.");
      }
      if (rows && !chart.controls.brushes.length) {
        throw new Error("This chart has no brush to light rows with. Draw it as mv.link(chart).");
      }
      return select(chart, rows && [...rows]);
    });
}

// Layouts list their controls in one order, but differ in names, shortened levels and coordinates.
function stateOf({ view, controls }) {
  return {
    picks: controls.picks.map((pick) => pickedIn(view, pick).map((level) => pick.levels.indexOf(level))),
    brushes: controls.brushes.map((brush) => brushedIn(view, brush)),
    inputs: controls.inputs.map(({ name }) => view.signal(name)),
  };
}

async function restore({ view, controls }, state) {
  const paired = (kind) =>
    controls[kind].length === state[kind].length ? controls[kind].map((each, k) => [each, state[kind][k]]) : [];
  for (const [{ name }, value] of paired("inputs")) await view.signal(name, value).runAsync();
  for (const [pick, places] of paired("picks")) await setPick(view, pick, places.map((k) => pick.levels[k]));
  for (const [brush, rows] of paired("brushes")) await setBrush(view, brush, rows);
}

// Each kind of scale, to even steps and back.
const signed = (f) => (x) => Math.sign(x) * f(Math.abs(x));
const TRANSFORMS = {
  linear: [Number, Number],
  log: [Math.log, Math.exp],
  sqrt: [signed(Math.sqrt), signed((x) => x * x)],
  symlog: [signed(Math.log1p), signed(Math.expm1)],
};

const isZoomed = ({ view, controls }) => controls.zooms.some(({ name }) => view.signal(name));

// Magnifies about the middle, which moves by a share of the view to the right (x) or up (y).
// Zooming out stops at the whole, where a factor of 0 goes at once.
function zoom({ view, controls }, factor, move = {}) {
  for (const { name, channel, ends, transform } of controls.zooms) {
    const [forward, inverse] = TRANSFORMS[transform];
    const [start, end] = ends.map(forward);
    const [a, b] = (view.signal(name) ?? ends).map(forward);
    const span = Math.abs(b - a) / factor;
    const middle = (a + b) / 2 + Math.sign(end - start) * (move[channel] ?? 0) * span;
    const isWhole = factor <= 1 && span > 0.999 * Math.abs(end - start);
    view.signal(name, isWhole ? null : [middle - span / 2, middle + span / 2].map(inverse));
  }
  return view.runAsync();
}
