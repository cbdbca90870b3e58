// Replaces an example's picture with the live chart.

const MOST_SVG_ELEMENTS = 6000; // Past this, a canvas follows the pointer better.

async function drawChart() {
  const [stage, chart, zoom] = ["#stage", "#chart", "#zoom"].map((id) => document.querySelector(id));
  // On a phone the whole chart shows first. A shrunken canvas would misplace tooltips.
  const shrunk = innerWidth < 800 && chart.querySelector("img").getAttribute("width") > stage.clientWidth;
  const renderer = shrunk || chart.dataset.elements < MOST_SVG_ELEMENTS ? "svg" : "canvas";
  stage.classList.toggle("shrunk", shrunk);
  zoom.hidden = !shrunk;
  zoom.addEventListener("click", () => {
    zoom.setAttribute("aria-pressed", !stage.classList.toggle("shrunk"));
  });

  const spec = JSON.parse(document.querySelector("#spec").textContent);
  chart.style.minHeight = `${chart.offsetHeight}px`; // so that the page doesn't jump
  await vegaEmbed(chart, spec, { renderer, actions: false });
  chart.style.minHeight = "";
  chart.dataset.drawn = renderer;
}

drawChart();
