// Replaces an example's picture with the live chart.

const MOST_SVG_ELEMENTS = 6000; // Past this, a canvas follows the pointer better.

async function drawChart() {
  const [stage, chart, zoom] = ["#stage", "#chart", "#zoom"].map((id) => document.querySelector(id));
  const renderer = chart.dataset.elements < MOST_SVG_ELEMENTS ? "svg" : "canvas";
  const actualWidth = chart.querySelector("img").getAttribute("width");
  const spec = JSON.parse(document.querySelector("#spec").textContent);
  chart.style.minHeight = `${chart.offsetHeight}px`; // so that the page doesn't jump
  await embedChart(chart, spec, { renderer, actions: false });
  chart.style.minHeight = "";

  // The whole chart shows first. Where that shrinks it, the reader can scroll it instead.
  new ResizeObserver(([{ contentRect }]) => {
    zoom.hidden = contentRect.width >= actualWidth;
  }).observe(stage);
  zoom.addEventListener("click", () => {
    zoom.setAttribute("aria-pressed", stage.classList.toggle("actual"));
  });
  chart.dataset.drawn = renderer;
}

drawChart();
