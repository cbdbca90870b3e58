"""Labels, titles and guides as a reader zooms, and across the range of each slider."""

from itertools import product

import numpy as np
import pytest

import mvgrammar as mv
from tests import datasets
from tests.charts.ordinations.test_maps import with_sliders
from tests.charts.test_in_a_page import NAMED, drag, overlaps, texts

_RECTS = "all => all.map(e => e.getBoundingClientRect().toJSON())"


def rects(page, selector):
    return page.eval_on_selector_all(selector, _RECTS)


def zoom(page, delta):
    """About the middle of the frame."""
    [frame] = rects(page, "svg.marks > g > .root > g > .background")
    page.mouse.move(frame["x"] + frame["width"] / 2, frame["y"] + frame["height"] / 2)
    page.mouse.wheel(0, delta)
    page.wait_for_timeout(80)
    return frame


def slide(page, *values):
    for slider, value in zip(page.locator("input[type=range]").all(), values, strict=True):
        slider.fill(f"{value:g}")
    page.evaluate("new Promise(requestAnimationFrame)")


@pytest.mark.parametrize("transform", [None, "log"])
def test_no_label_is_covered_or_cut_at_any_zoom(show, transform):
    table, scales = np.exp(NAMED[:80]), {"b": mv.Scale(transform=transform)}
    page = show(mv.plot(table, mv.Points(), mv.Labels(), x="a", y="b", scales=scales).interactive())
    counts = [len(texts(page, table.index))]
    for delta in (-150, -150, -150, -150, 900, 400):
        frame, shown = zoom(page, delta), texts(page, table.index)
        assert overlaps(shown) == []
        for left, top, right, bottom in shown.values():
            assert frame["left"] - 3 < left < right < frame["right"] + 3
            assert frame["top"] - 3 < top < bottom < frame["bottom"] + 3
        counts.append(len(shown))
    assert 0 < counts[-1] < counts[-2] < counts[0]
    assert counts[1] > 0


def test_the_y_title_stays_clear_as_ticks_get_decimals(show):
    page = show(mv.biplot(mv.pca(NAMED), mv.Points()).interactive())
    before = rects(page, ".role-axis-title text")[-1]
    for _ in range(4):
        zoom(page, -800)
        title = rects(page, ".role-axis-title text")[-1]
        assert title["left"] >= before["left"] - 1.5
        ticks = [r for r in rects(page, ".role-axis-label text") if r["width"]]
        beside = [r for r in ticks if title["top"] < r["bottom"] and r["top"] < title["bottom"]]
        assert all(tick["left"] >= title["right"] - 1 for tick in beside)
        assert sum(tick["right"] < title["right"] + 40 for tick in ticks) >= 2


def test_arrows_that_leave_the_frame_keep_their_names(show):
    page = show(mv.biplot(mv.pca(NAMED), mv.Points(), mv.Arrows()).interactive())
    frame = zoom(page, -1200)
    shown = texts(page, NAMED.columns)
    assert set(shown) == set(NAMED)
    for left, top, right, bottom in shown.values():
        assert frame["left"] < left < right < frame["right"]
        assert frame["top"] < top < bottom < frame["bottom"]


def test_the_zero_lines_cross_the_frame_after_a_pan(show):
    page = show(mv.biplot(mv.pca(NAMED), mv.Points()).interactive())
    frame = zoom(page, 600)
    drag(page, (300, 250), (340, 280))
    upright, level = rects(page, ".mark-rule.role-mark line[stroke-dasharray]")
    assert upright["height"] == pytest.approx(frame["height"], abs=2)
    assert level["width"] == pytest.approx(frame["width"], abs=2)


def test_arrows_keep_their_names_from_every_side(show):
    cars = datasets.mtcars()
    page = show(mv.biplot(mv.pca(cars), components=(1, 2, 3)))
    for view in product((-180, -135, -60, 0, 19, 90, 140), (-90, -20, 0, 45)):
        slide(page, *view)
        shown = texts(page, [*cars.index, *cars])
        assert set(cars) <= set(shown), view
        assert overlaps(shown) == [], view


@pytest.mark.parametrize("view", [(90, 20), (0, 90), (0, 0), (-140, -20), (45, 80), (88, 5)])
def test_ticks_never_pile_up(view):
    picture = with_sliders(
        mv.biplot(mv.pca(datasets.iris()), mv.Points(), components=(1, 2, 3)), *view
    )
    picture.assert_legible()
    assert sum(word.startswith("PC") for word in picture.words()) >= 2


def test_labels_keep_apart_between_two_scalings(show):
    table = datasets.published("author")
    page = show(mv.biplot(mv.ca(table), scaling=["rows", "contribution"]))
    for value in np.arange(0, 101, 5) / 100:
        slide(page, value)
        shown = texts(page, [*table.index, *table])
        assert overlaps(shown) == [], value
        assert len(shown) > 22, value
