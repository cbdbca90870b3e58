"""Saved pages on a phone: they fit, can be read, and answer a finger."""

import altair as alt
import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.cli import main
from mvgrammar.export import drawings_of
from tests import datasets
from tests.browser import attribute, swipe, tooltip
from tests.page.live import (
    GRID,
    ON_ITS_SIDE,
    SIX,
    TOOLTIP,
    UPRIGHT,
    around_six,
    entry,
    grid,
    items,
    lit,
    points,
    told,
    turn,
    width,
)

pytestmark = pytest.mark.slow
IRIS = datasets.iris()
FIT = mv.pca(IRIS)
PAPER, SLIDE = mv.Style(font_size="5pt"), mv.Style(font_size="28px")
CHARTS = {
    "figure": lambda: mv.figure(
        mv.biplot(FIT), mv.scree(FIT), grid(), layout="ab;cc", width="183mm", style=PAPER
    ),
    "small figure": lambda: mv.biplot(FIT, mv.Labels(size=6), width="70mm", style=PAPER),
    "slide": lambda: mv.scree(FIT, width="1920px", height="1080px", style=SLIDE),
    "link": lambda: mv.link(mv.biplot(FIT), mv.heatmap(IRIS.iloc[:, :4]), caption="Word " * 40),
    "link in a figure": lambda: mv.figure(mv.link(grid(), grid()), mv.scree(FIT)),
    "joined": lambda: grid() | mv.heatmap(IRIS.iloc[::10, :4]),
    "joined by Altair": lambda: alt.hconcat(grid(), mv.biplot(FIT)),
    "facets": lambda: mv.plot(GRID, mv.Points(), x="across", y="up", facet=mv.Facet("up", wrap=5)),
}


def assert_fits(page):
    assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]


def sizes(page):
    return [float(size.removesuffix("px")) for size in attribute(page, ".marks text", "font-size")]


@pytest.mark.parametrize("name", CHARTS)
def test_a_chart_fits_a_phone_and_can_be_read(phone, draw, name):
    draw(phone, CHARTS[name]())
    assert_fits(phone)
    assert 300 < width(phone) == float(phone.get_attribute(".marks", "width")) < 335
    assert 9 <= min(sizes(phone)) <= max(sizes(phone)) < 16


def test_the_layout_follows_the_container_even_one_that_was_hidden(page, draw):
    draw(page, grid())
    whole = width(page)
    for style, expected in [
        ("display: none", None),
        ("width: 400px", 328),
        ("width: 620px; display: grid; grid-template-columns: 1fr", 600),
        ("width: max-content", whole),
    ]:
        page.evaluate("style => document.body.style = style", style)
        if expected:
            page.wait_for_selector(f".marks[width='{expected:g}']", timeout=10_000)
    assert whole > 620


@pytest.mark.parametrize("kind", ["pairs", "plain"])
def test_what_cannot_be_narrow_scrolls_in_its_box(phone, draw, kind):
    plain = alt.Chart(GRID, width=700).mark_point().encode(x="across", y="up")
    draw(phone, mv.pairs(IRIS.iloc[::5]) if kind == "pairs" else plain)
    assert_fits(phone)
    assert width(phone) > 450
    assert min(sizes(phone)) >= 9
    swipe(phone, (300, 200), (100, 200))
    phone.wait_for_function("document.querySelector('.mvgrammar-picture').scrollLeft > 100")
    assert told(phone) is None


def test_the_layouts_share_their_data():
    names = pd.Index([f"name {k}" for k in range(len(IRIS))])
    chart = mv.plot(IRIS.set_axis(names), mv.Points(), x="sepalLength", y="sepalWidth", width=700)
    assert len(drawings_of(chart)["layouts"]) == 3
    assert len(drawings_of(chart, narrow=False)["layouts"]) == 1
    assert mv.to_html(chart, fragment=True, runtime=False).count('"name 77"') == 1


def test_the_selection_survives_a_turn(phone, draw_both_ways):
    draw_both_ways(phone, mv.link(grid()))
    swipe(phone, *around_six(phone))
    assert lit(phone) == told(phone) == SIX
    phone.touchscreen.tap(*entry(phone, "odd"))
    assert told(phone) == ["r12", "r13", "r32", "r33"]
    for size, pixels in [(ON_ITS_SIDE, 600), (UPRIGHT, 328)]:
        turn(phone, size)
        assert width(phone) == pytest.approx(pixels, abs=2)
        assert lit(phone) == told(phone) == ["r12", "r13", "r32", "r33"]
    phone.touchscreen.tap(*entry(phone, "odd"))
    assert lit(phone) == SIX
    phone.get_by_label("Clear the selection").tap()
    assert lit(phone) == list(GRID.index)


def test_a_slider_survives_a_turn(phone, draw):
    draw(phone, mv.biplot(FIT, components=[1, 2, 3]))
    phone.locator("[type=range]").first.fill("70")
    turn(phone, ON_ITS_SIDE)
    assert phone.locator("[type=range]").first.input_value() == "70"


def test_a_swipe_that_scrolls_leaves_the_brush(phone, draw_both_ways):
    draw_both_ways(phone, mv.link(grid()))
    swipe(phone, *around_six(phone))
    at = points(phone)
    swipe(phone, (at.x["r01"] + 9, at.y["r01"] + 9), (at.x["r04"] + 20, at.y["r04"]))
    phone.wait_for_function("scrollY > 0")
    assert lit(phone) == SIX


def test_a_finger_pans_a_map_that_is_zoomed(phone, draw):
    draw(phone, mv.biplot(FIT, mv.Points()))
    phone.get_by_label("Zoom in").tap()
    before = items(phone, "mark", "symbol")
    swipe(phone, (120, 150), (200, 170))
    moved = items(phone, "mark", "symbol")[["x", "y"]] - before[["x", "y"]]
    assert moved.median().tolist() == pytest.approx([80, 20], abs=2)


def test_the_report_fits_a_phone(phone, tmp_path):
    datasets.iris().to_csv(tmp_path / "iris.csv", index=False)
    main(["report", str(tmp_path / "iris.csv"), "-o", str(tmp_path / "a.html")])
    phone.goto((tmp_path / "a.html").as_uri())
    charts = phone.locator(".chart").count()
    assert charts > 2
    phone.wait_for_function(
        "n => document.querySelectorAll('.mvgrammar-controls').length == n", arg=charts
    )
    assert_fits(phone)
    scrolling = "all => all.filter(e => e.scrollWidth > e.clientWidth + 1).length"
    assert phone.eval_on_selector_all(".chart, #columns details", scrolling) == 0


def test_a_tap_near_a_point_shows_its_tooltip_and_one_elsewhere_hides_it(phone, draw_both_ways):
    draw_both_ways(phone, grid())
    at = points(phone)
    blank = (at.x["r11"] + at.x["r22"]) / 2, (at.y["r11"] + at.y["r22"]) / 2
    for name, miss, elsewhere in [("r31", 0, blank), ("r13", 7, (200, 650))]:
        phone.touchscreen.tap(at.x[name] + miss, at.y[name])
        assert name in tooltip(phone).values()
        phone.touchscreen.tap(*elsewhere)
        phone.wait_for_selector(TOOLTIP, state="detached")

    for expected in (GRID.query("kind == 'odd'"), GRID):
        phone.touchscreen.tap(*entry(phone, "odd"))
        assert lit(phone) == list(expected.index)


def test_a_wide_tooltip_stays_on_the_screen(phone, draw):
    wordy = GRID.set_axis([f"{name} of a very long name " * 3 for name in GRID.index])
    draw(phone, grid(wordy.rename_axis("The name that each of the rows goes by")))
    at = points(phone)
    for name in ("r24", "r44", "r00"):
        phone.touchscreen.tap(at.x[name], at.y[name])
        box = phone.locator(TOOLTIP, has_text=name).bounding_box()
        assert box["width"] > UPRIGHT["width"] * 0.6
        assert 0 <= box["x"] <= UPRIGHT["width"] - box["width"] + 0.1
        assert 0 <= box["y"] <= UPRIGHT["height"] - box["height"] + 0.1


def test_a_tap_on_a_raster_tells_its_cell(phone, draw_both_ways):
    values = np.random.default_rng(0).integers(0, 50, (80, 80))
    table = pd.DataFrame(values).add_prefix("c").add_prefix("r", axis=0)
    draw_both_ways(phone, mv.heatmap(table, cluster=None, height=400))
    image = items(phone, "mark", "image").iloc[0]
    for row, column in [(70, 61), (12, 33)]:
        x = image.x + image.width * ((column + 0.5) / 80 - 0.5)
        y = image.y + image.height * ((row + 0.5) / 80 - 0.5)
        phone.touchscreen.tap(x, y)
        phone.locator(TOOLTIP, has_text=f"r{row}").wait_for(timeout=5000)
        assert list(tooltip(phone).values()) == [f"r{row}", f"c{column}", str(values[row, column])]
