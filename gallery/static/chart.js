// Replaces an example's picture with the live chart.

const MOST_SVG_ELEMENTS = 6000; // Past this, a canvas follows the pointer better.

async function drawChart() {
  const chart = document.querySelector("#chart");
  const renderer = chart.dataset.elements < MOST_SVG_ELEMENTS ? "svg" : "canvas";
  const layouts = JSON.parse(document.querySelector("#layouts").textContent);
  await embedChart(chart, layouts, { renderer, actions: false });
  chart.dataset.drawn = renderer;
}

drawChart();
