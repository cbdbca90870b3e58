"""A page's buttons and keys, and what a fragment and its page tell each other."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from gallery.manual import Page
from tests import datasets
from tests.browser import barriers, tooltip
from tests.page.live import (
    GRID,
    SIX,
    around_six,
    drag,
    entry,
    grid,
    items,
    lit,
    points,
    settle,
    told,
)

pytestmark = pytest.mark.slow
IRIS = datasets.iris()
ODD, ALL = list(GRID.query("kind == 'odd'").index), list(GRID.index)
SELECT = "rows => document.querySelector('.mvgrammar-chart').selectRows(rows)"


def grid_map():
    return mv.biplot(mv.pca(GRID.eval("up = up * 0.9"), scale=False), mv.Points(), color="kind")


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)
    settle(page)


def spread(page):
    """The pixels that the points span, across and down."""
    return np.ptp(points(page)[["x", "y"]].to_numpy(), axis=0)


@pytest.mark.parametrize("charts", [1, 2])
def test_a_second_click_on_the_legend_lets_the_group_go(page, draw, charts):
    draw(page, grid() if charts == 1 else mv.link(grid(), grid(width=300)))
    for level, expected in [("odd", ODD), ("odd", None), ("odd", ODD)]:
        page.mouse.click(*entry(page, level))
        assert (lit(page), told(page)) == (expected or ALL, expected)
    assert page.evaluate("told.groups") == {"kind": ["odd"]}
    page.mouse.click(*points(page).loc["r11", ["x", "y"]])
    assert lit(page) == ODD
    page.keyboard.down("Shift")
    page.mouse.click(*entry(page, "even"))
    assert told(page) == ALL


def test_buttons_zoom_a_map_evenly_and_reset_it(page, draw_both_ways):
    draw_both_ways(page, mv.link(grid_map()))
    assert page.inner_text(".mvgrammar-hint") == "Drag to select · Ctrl + scroll to zoom"
    whole = spread(page)
    for label, factor in [("Zoom in", 1.6), ("Zoom in", 2.56), ("Zoom out", 1.6)]:
        page.get_by_label(label).click()
        assert spread(page) == pytest.approx(factor * whole, rel=0.01)

    page.keyboard.down("Control")
    before = points(page)
    drag(page, (200, 200), (260, 230))
    page.keyboard.up("Control")
    assert (points(page).x - before.x).tolist() == pytest.approx([60] * 25, abs=1)
    assert told(page) is None
    page.get_by_label("Reset the zoom").click()
    assert spread(page) == pytest.approx(whole)
    assert page.get_by_label("Reset the zoom").is_disabled()


def test_keys_zoom_and_pan_along_a_reversed_log_axis(page, draw):
    scales = {"up": mv.Scale(transform="neglog")}
    draw(page, grid(GRID.eval("up = 0.1 ** up"), scales=scales).interactive())
    whole = spread(page)
    press(page, "Tab", "+")
    assert spread(page) == pytest.approx(1.6 * whole, rel=0.01)
    before = points(page)
    press(page, "Shift+ArrowUp", "Shift+ArrowRight")
    moved = points(page)[["x", "y"]] - before[["x", "y"]]
    assert moved.to_numpy() == pytest.approx(np.tile([-120, 80], (25, 1)), abs=1)
    press(page, "0")
    assert spread(page) == pytest.approx(whole)


def test_keys_step_through_points_select_them_and_pick_a_group(page, draw_both_ways):
    draw_both_ways(page, mv.link(grid()))
    press(page, "Tab", "ArrowRight", "ArrowRight")
    assert "r03" in tooltip(page).values()
    spoken = page.locator("[role=status]").last.text_content()
    assert "r03" in spoken
    assert spoken.endswith("2 of 25")
    ring, at = page.locator(".mvgrammar-ring").bounding_box(), points(page).loc["r03"]
    assert (ring["x"] + 9, ring["y"] + 9) == pytest.approx((at.x, at.y), abs=1)

    press(page, "Enter", "End", "Enter")
    assert lit(page) == told(page) == ["r03", "r40"]
    press(page, "Escape")
    assert (lit(page), told(page)) == (ALL, None)

    # Past the menu and the button that clears.
    press(page, "Tab", "Tab", "Tab", "End")
    assert page.get_by_role("combobox", name="kind").bounding_box()["width"] > 30
    assert lit(page) == ODD
    press(page, *["Shift+Tab"] * 3, "ArrowRight")
    assert "r14" in tooltip(page).values()


def test_the_page_selects_rows_by_position_where_some_are_left_out(page, draw):
    table = pd.concat([GRID.head(1).assign(up=np.nan).set_axis(["gap"]), GRID])
    with pytest.warns(mv.DataWarning, match="1 of 26"):
        fit = mv.pca(table)
    draw(page, mv.link(mv.biplot(fit, mv.Points())))
    page.evaluate(SELECT, [1, 25])
    assert lit(page) == told(page, table) == ["r00", "r44"]
    page.evaluate(SELECT, [])
    assert lit(page) == told(page) == []
    page.evaluate(SELECT, None)
    assert (lit(page), told(page)) == (ALL, None)
    with pytest.raises(Exception, match="array of positions"):
        page.evaluate(SELECT, ["r00"])


def test_a_drag_replaces_the_pages_rows(page, draw):
    draw(page, mv.link(grid()))
    page.evaluate(SELECT, [0])
    drag(page, *around_six(page))
    assert lit(page) == told(page) == SIX


def test_a_chart_with_no_brush_says_how_to_get_one(page, draw):
    draw(page, grid())
    with pytest.raises(Exception, match=r"mv\.link"):
        page.evaluate(SELECT, [0])


def test_pairs_tell_their_rows_with_no_link(page, draw):
    draw(page, mv.pairs(GRID, x=["across"], y=["up"], lower=mv.Points(), size=300))
    drag(page, *around_six(page))
    assert told(page) == SIX


def test_parallel_coordinates_tell_their_rows_and_light_the_pages(page, draw):
    draw(page, mv.parallel_coordinates(GRID, ["across", "up"]))
    axis = items(page, "mark", "rect").query("height > 100").nlargest(1, "x").iloc[0]
    drag(page, (axis.x, axis.y - 20), (axis.x, axis.y + 20))
    assert told(page) == list(GRID.query("up == 2").index)
    page.evaluate(SELECT, [3, 7])
    assert page.locator(".mark-line.role-mark path:not([opacity^='0.0'])").count() == 2


def test_a_raster_says_that_its_rows_are_a_sample(page, draw):
    crowd = pd.DataFrame(np.random.default_rng(0).normal(size=(20_000, 2)), columns=["a", "b"])
    draw(page, mv.link(mv.plot(crowd, mv.Points(), x="a", y="b")))
    drag(page, (150, 100), (230, 250))
    rows = crowd.loc[told(page, crowd)]
    assert page.evaluate("told.sampled")
    assert len(rows) > 20
    assert rows["a"].max() - rows["a"].min() < 2.5


def test_the_manuals_table_follows_the_brush(page, tmp_path):
    blocks = Page(datasets.ROOT / "docs" / "embedding.md").blocks("python")
    (code,) = (code for _, code in blocks if "selectRows" in code)
    chart = mv.biplot(mv.pca(IRIS), color="species")
    exec(
        f"from vega_datasets import local_data\n{code}",
        {"mv": mv, "chart": chart, "folder": tmp_path},
    )
    page.goto((tmp_path / "flowers.html").as_uri())
    page.wait_for_selector(".mvgrammar-controls")
    shown = "n => document.querySelectorAll('#flowers tbody tr:not([hidden])').length == n"
    box = page.locator(".marks").bounding_box()
    drag(page, (70, 60), (box["width"] * 0.35, box["height"] - 50))
    page.wait_for_function(shown, arg=50, timeout=5000)
    assert set(page.locator("#flowers tr:visible td:last-child").all_inner_texts()) == {"setosa"}
    page.click("#first")
    page.wait_for_function(shown, arg=3, timeout=5000)


@pytest.mark.parametrize("screen", ["page", "phone"])
def test_axe_finds_nothing_serious(request, tmp_path, screen):
    page, fit = request.getfixturevalue(screen), mv.pca(IRIS.iloc[::5])
    searched, turned = (
        mv.biplot(fit, color="species", search=True),
        mv.biplot(fit, components=[1, 2, 3]),
    )
    mv.save(mv.link(searched, mv.pairs(IRIS.iloc[::5])) & turned, tmp_path / "a.html")
    page.goto((tmp_path / "a.html").as_uri())
    page.wait_for_selector(".mvgrammar-controls")
    for key in ("Tab", "ArrowRight"):
        page.keyboard.press(key)
    assert tooltip(page)
    assert barriers(page) == []


def test_a_double_click_clears_the_brush_but_not_on_the_legend(page, draw_both_ways):
    draw_both_ways(page, mv.link(grid()))
    drag(page, *around_six(page))
    page.mouse.dblclick(*entry(page, "odd"))
    assert lit(page) == SIX
    page.mouse.dblclick(*points(page).loc["r22", ["x", "y"]])
    assert lit(page) == list(GRID.index)
