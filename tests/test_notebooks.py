"""The tutorial in a real kernel, and a chart in real JupyterLab."""

import importlib.util
import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser import absent, from_npm, point_at, tooltip
from tests.datasets import ROOT
from tests.pictures import Picture

TUTORIAL = ROOT / "docs" / "tutorial.ipynb"
BIPLOT = """import altair as alt, mvgrammar as mv
from vega_datasets import local_data
{setup}
mv.biplot(mv.pca(local_data.iris()), mv.Points(), color="species")"""
LINKED = """import altair as alt, pandas as pd, mvgrammar as mv
alt.JupyterChart.enable_offline()
table = pd.DataFrame({"a": range(6), "b": [0, 3, 2, 5, 1, 4]}, index=list("uvwxyz"))
points = [mv.plot(table, mv.Points(), x=x, y=y, width=250, height=250) for x, y in ("ab", "ba")]
widget = alt.JupyterChart(mv.link(*points))
widget"""
# Where Altair's default output has the browser fetch its three scripts.
ALTAIRS_SCRIPTS = re.compile(r"^https://.*/(vega|vega-lite|vega-embed)@[\d.]+\?noext$")


def need(module):
    if importlib.util.find_spec(module) is None:
        absent(f"{module} is not installed")


def private_settings(folder):
    """An environment in which Jupyter neither reads nor writes the user's own settings."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    return {name: str(folder / name) for name in names} | {"JUPYTER_PLATFORM_DIRS": "1"}


def test_the_tutorial_is_kept_without_outputs():
    cells = json.loads(TUTORIAL.read_bytes())["cells"]
    assert [cell["outputs"] for cell in cells if cell.get("outputs")] == []


@pytest.mark.slow
def test_the_tutorial_runs_and_shows_its_charts_with_no_set_up(tmp_path):
    need("nbclient")
    notebook = Path(shutil.copy(TUTORIAL, tmp_path))
    command = [sys.executable, "-c", "from nbclient.cli import main; main()", "--inplace"]
    environment = os.environ | private_settings(tmp_path)
    run = subprocess.run([*command, notebook], env=environment, capture_output=True, text=True)
    assert run.returncode == 0, run.stderr

    cells = json.loads(notebook.read_bytes())["cells"]
    outputs = [output for cell in cells for output in cell.get("outputs", [])]
    printed = "".join("".join(output.get("text", "")) for output in outputs)
    assert re.findall(r"\w+Warning", printed) == ["DataWarning"]  # the one that the text explains
    pages = ["".join(output.get("data", {}).get("text/html", "")) for output in outputs]
    specs = [spec_in(page) for page in pages if "vegaEmbed" in page]
    assert len(specs) >= 10
    for spec in specs:
        assert Picture(spec).marks()


def spec_in(page):
    """The spec in Altair's HTML, where it is the first argument of the last call."""
    return json.JSONDecoder().raw_decode(page, page.rindex("\n  })(") + len("\n  })("))[0]


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """JupyterLab on this machine, as (its folder, the address of `{}` in it)."""
    need("jupyterlab")
    folder, token = tmp_path_factory.mktemp("lab"), secrets.token_hex()
    settings = private_settings(folder) | {"JUPYTER_TOKEN": token}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--ip=127.0.0.1", "--port=0"),
        *(["--allow-root"] if os.geteuid() == 0 else []),
        # Each of these would otherwise go online.
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
        "--LabApp.news_url=None",
    ]
    log = folder / "lab.log"
    with log.open("w") as file:
        server = subprocess.Popen(command, cwd=folder, env=os.environ | settings, stderr=file)
    try:
        deadline = time.monotonic() + 120
        while not (found := re.search(r"http://127\.0\.0\.1:[1-9]\d*", log.read_text())):
            assert server.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.2)
        yield folder, f"{found[0]}/doc/tree/{{}}?token={token}"
    finally:
        server.terminate()
        server.wait(60)


@pytest.fixture
def lab_page(browser):
    """A page that may not leave the machine. JupyterLab's own console messages aren't faults."""
    outside = []

    def refuse(route):
        outside.append(route.request.url)
        route.abort()

    with browser.new_page(viewport={"width": 1400, "height": 1100}) as page:
        page.set_default_timeout(120_000)
        page.route(lambda url: not url.startswith(("http://127.0.0.1:", "blob:")), refuse)
        yield page
    assert outside == []


def run_first_cell(lab, page, name, *sources):
    """Open a new notebook of these cells. Gives the points that the first one draws."""
    folder, address = lab
    blank = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = json.loads(TUTORIAL.read_bytes())
    notebook["cells"] = [blank | {"id": f"c{n}", "source": own} for n, own in enumerate(sources)]
    (folder / name).write_text(json.dumps(notebook))

    page.goto(address.format(name))
    page.get_by_text(re.compile(r"Python 3.* \| Idle")).wait_for()
    run_cell(page, 0)
    points = page.locator(".jp-OutputArea:visible .mark-symbol.role-mark > path")
    points.first.wait_for()
    return points


def run_cell(page, number):
    page.locator(".jp-Cell .cm-content:visible").nth(number).click()
    page.keyboard.press("Control+Enter")


def assert_draws_a_live_biplot(lab, page, name, setup):
    points = run_first_cell(lab, page, name, BIPLOT.format(setup=setup))
    assert points.count() == 150
    point_at(page, points.first)
    assert tooltip(page)["species"] == "setosa"


def test_jupyterlab_draws_altairs_default_output_given_the_scripts_it_asks_for(lab, lab_page):
    """That output needs the internet. Here npm's copies answer instead, and nothing leaves."""
    scripts = {name: from_npm(name) for name in ("vega", "vega-lite", "vega-embed")}
    asked = []

    def answer(route):
        asked.append(ALTAIRS_SCRIPTS.match(route.request.url)[1])
        route.fulfill(path=scripts[asked[-1]])

    lab_page.route(ALTAIRS_SCRIPTS, answer)
    assert_draws_a_live_biplot(lab, lab_page, "default.ipynb", "")
    assert asked == list(scripts)


def test_jupyterlab_draws_with_no_outside_request_in_altairs_offline_mode(lab, lab_page):
    need("anywidget")
    setup = 'alt.renderers.enable("jupyter", offline=True)'
    assert_draws_a_live_biplot(lab, lab_page, "offline.ipynb", setup)


def test_a_drag_in_jupyterlab_selects_rows_in_the_kernel(lab, lab_page):
    need("anywidget")
    # The kernel prints on each change, so the test never asks before the drag has arrived.
    watch = """import ipywidgets
label = ipywidgets.Label("Rows:")
def tell(_): label.value = " ".join(["Rows:", *mv.selected_rows(widget, table).index])
widget.params.observe(tell, "selection")
label"""
    points = run_first_cell(lab, lab_page, "linked.ipynb", LINKED, watch)
    run_cell(lab_page, 1)
    label = lab_page.locator(".widget-label:visible")
    label.wait_for()

    def drag(start, end):
        """Around two points, at the top left and the bottom right."""
        points.first.scroll_into_view_if_needed()
        first, last = (points.nth(n).bounding_box() for n in (start, end))
        lab_page.mouse.move(first["x"] - 3, first["y"] - 3)
        lab_page.mouse.down()
        lab_page.mouse.move(last["x"] + 14, last["y"] + 14, steps=4)
        lab_page.mouse.up()

    drag(1, 4)
    expect(label).to_have_text("Rows: v w y", timeout=60_000)
    drag(6 + 5, 6 + 3)  # in the second chart
    expect(label).to_have_text("Rows: x z", timeout=60_000)
