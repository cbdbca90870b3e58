"""A PNG and a PDF show what Chromium shows."""

import io
import shutil
import subprocess

import altair as alt
import numpy as np
import pandas as pd
import pytest
from PIL import Image
from scipy.ndimage import gaussian_filter

import mvgrammar as mv
from mvgrammar.export import contents, runtime
from tests.browser import absent, watched_page

CROWD = pd.DataFrame(np.random.default_rng(0).normal(size=(60, 2)), columns=["a", "b"])
CROWD["g"] = np.resize(["x", "y", "z"], len(CROWD))
SMALL = {"width": 150, "height": 120}
THEIRS = alt.Chart(CROWD).encode(x="a", y="b")
# Out of 255, between blurred pictures. Renderers smooth edges and set letters a little apart.
TOLERANCE = 32


def plot(**options):
    return mv.plot(CROWD, mv.Points(), x="a", y="b", **SMALL | options)


def brushed():
    brush = alt.selection_interval(name="brush_x", encodings=["x"], value={"x": [-1, 1]})
    return THEIRS.mark_point(aria=False).add_params(brush).properties(**SMALL)


def nested():
    chart = plot()
    for _ in range(3):
        chart = mv.figure(chart, plot(width=60, height=60), tags=None)
    return chart


CHARTS = {
    "a crowd, in a colour with opacity": lambda: (
        plot()
        + THEIRS.transform_calculate(n="sequence(15)")
        .transform_flatten(["n"])
        .transform_calculate(a="datum.a + datum.n / 20")
        .mark_circle(aria=False, color="rgba(200,0,0,1)", size=9)
    ),
    "a colour from a parent layer": lambda: (
        plot()
        + alt.layer(THEIRS.mark_point(aria=False, filled=True, color="red", size=9.0)).encode(
            color="g"
        )
    ),
    "a brush with a value": lambda: plot() | brushed(),
    "means grouped by a tooltip": lambda: (
        plot() + THEIRS.mark_square(aria=False).encode(x="mean(a)", y="mean(b)", tooltip="g")
    ),
    "counts that our marks inherit": lambda: mv.plot(
        pd.concat([CROWD[:9], CROWD[:3].set_axis([9, 10, 11])]), mv.Points(), x="a", y="b", **SMALL
    ).encode(size=alt.Size("count()", legend=None, scale={"domain": [0, 2]})),
    "a configured shape": lambda: plot().configure_point(shape="square"),
    "plain Altair": lambda: THEIRS.mark_tick().properties(width=60, height=60).facet("g"),
    "linked, with rasters": lambda: mv.link(
        mv.plot(CROWD, mv.Points(raster=True), x="a", y="b", **SMALL),
        mv.heatmap(CROWD[["a", "b"]], cluster=None, cells=mv.Tiles(raster=True), **SMALL),
    ),
    "empty text, and text of two lines": lambda: (
        plot()
        + alt.Chart(CROWD[:2].assign(t=["", "a & b\nSO₄ <c>"]))
        .mark_text(lineBreak="\n", align="right")
        .encode(x="a", y="b", text="t")
    ),
    "nested figures": nested,
    "letters that Arial lacks": lambda: plot(
        title="CO₂ fit", scales={"a": mv.Scale(title="CO₂ (ppm)"), "b": mv.Scale(title="x ∈ S")}
    ),
}


@pytest.fixture(scope="module")
def seen(browser):
    """`seen(chart)` is a screenshot of its fragment. One page serves all, which saves seconds."""
    with watched_page(browser, device_scale_factor=2) as page:
        page.set_content("<!DOCTYPE html><body style='margin: 0'>")
        page.add_script_tag(content=runtime())

        def screenshot(chart):
            page.evaluate(
                "html => document.body.replaceChildren("
                "document.createRange().createContextualFragment(html))",
                mv.to_html(chart, fragment=True, runtime=False, narrow=False),
            )
            page.wait_for_selector(".vega-actions", state="attached")
            return page.locator(".marks").screenshot()

        yield screenshot


def pdf_as_png(pdf):
    if not shutil.which("pdftocairo"):
        absent("no pdftocairo, which is among poppler's utilities")
    command = ["pdftocairo", "-png", "-r", "192", "-singlefile", "-", "-"]
    return subprocess.check_output(command, input=pdf)


def difference(*pngs):
    """The most that two pictures differ anywhere, on white, and seen from a little way off."""
    images = [Image.open(io.BytesIO(png)).convert("RGBA") for png in pngs]
    assert images[0].size == images[1].size
    white = Image.new("RGBA", images[0].size, "white")
    first, second = (np.asarray(Image.alpha_composite(white, image), float) for image in images)
    return np.abs(gaussian_filter((first - second)[..., :3], (3, 3, 0), truncate=2.5)).max()


def assert_files_match(chart, seen):
    screenshot = seen(chart)
    assert difference(screenshot, contents(chart, ".png")) < TOLERANCE
    assert difference(screenshot, pdf_as_png(contents(chart, ".pdf"))) < TOLERANCE


def test_one_missing_point_is_a_difference(seen):
    fewer = plot() + THEIRS.mark_point().transform_filter("false")
    dot = alt.Chart(pd.DataFrame({"a": [0], "b": [0]})).mark_circle().encode(x="a", y="b")
    assert difference(seen(plot() + dot), contents(fewer, ".png")) > TOLERANCE


@pytest.fixture(scope="module")
def matrix():
    return mv.pairs(CROWD, ["a", "b"], size=70)


@pytest.mark.parametrize("theme", alt.theme.names())
def test_under_each_theme(theme, matrix, seen):
    with alt.theme.enable(theme):
        assert_files_match(matrix, seen)


@pytest.mark.parametrize(
    "options", [{"theme": "dark"}, {"config": {"background": "#204"}}], ids=str
)
def test_under_embed_options(options, seen):
    with alt.renderers.set_embed_options(**options):
        assert_files_match(plot(), seen)


@pytest.mark.parametrize("name", CHARTS)
def test_with_layers_and_joins(name, seen):
    assert_files_match(CHARTS[name](), seen)
