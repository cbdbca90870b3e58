"""Zooming, searching, turning and brushing rasters, in a browser."""

import re
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.export import spec_of
from tests import datasets
from tests.browser import attribute
from tests.pictures import Picture

RANDOM = np.random.default_rng(0)
NAMED = pd.DataFrame(RANDOM.normal(size=(300, 3)), [f"row {i}" for i in range(300)], list("abc"))
CROWD = pd.DataFrame(RANDOM.normal(size=(20_000, 2)), columns=["a", "b"]).eval("c = -a + b / 50")
_BOXES = """all => all.map(e => [e.textContent, e.getBoundingClientRect()])
    .map(([text, r]) => [text, r.left, r.top + r.height / 5, r.right, r.bottom - r.height / 5])"""


def texts(page, among):
    found = page.eval_on_selector_all(".mark-text.role-mark text", _BOXES)
    return {text: box for text, *box in found if text in among}


def overlaps(boxes):
    return [
        (one, other)
        for (one, a), (other, b) in combinations(boxes.items(), 2)
        if min(a[2], b[2]) - max(a[0], b[0]) > 1 and min(a[3], b[3]) - max(a[1], b[1]) > 1
    ]


def places(page):
    moves = attribute(page, ".mark-symbol.role-mark path", "transform")
    return np.array([own[10:].split(")")[0].split(",") for own in moves], dtype=float)


def wheel(page, turns, key="Control"):
    page.mouse.move(300, 250)
    page.keyboard.down(key)
    for _ in range(turns):
        page.mouse.wheel(0, -240)
        page.wait_for_timeout(60)
    page.keyboard.up(key)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=3)
    page.mouse.up()
    page.wait_for_timeout(150)


def test_a_map_zooms_with_a_key_and_keeps_its_distances(show):
    page = show(mv.biplot(mv.pca(NAMED), mv.Points()))
    page.evaluate("document.body.style.height = '3000px'")
    before = places(page)
    wheel(page, 3)
    ratios = np.ptp(places(page), axis=0) / np.ptp(before, axis=0)
    assert ratios[0] > 1.5
    assert ratios[1] == pytest.approx(ratios[0], rel=1e-3)

    zoomed = places(page)
    page.keyboard.down("Control")
    drag(page, (300, 250), (340, 280))
    page.keyboard.up("Control")
    assert places(page) - zoomed == pytest.approx(np.tile([40, 30], (300, 1)), abs=0.5)

    panned = places(page)
    page.mouse.wheel(0, 200)
    page.wait_for_function("scrollY > 0")
    assert places(page) == pytest.approx(panned)


def share_named(page):
    """Of the points that are in view, with room for a name at their right."""
    frame = page.locator("svg.marks > g > .root > g > .background").bounding_box()
    at, size = places(page), [frame["width"] - 50, frame["height"] - 8]
    return len(texts(page, NAMED.index)) / ((at > 8) & (at < size)).all(axis=1).sum()


def test_names_appear_as_there_is_room(show):
    page, shares = show(mv.biplot(mv.pca(NAMED))), []
    for _ in range(3):
        assert overlaps(texts(page, NAMED.index)) == []
        shares.append(share_named(page))
        wheel(page, 4)
    assert 0 == shares[0] < shares[1] < shares[2]
    assert shares[2] > 0.9


def test_labels_that_did_not_fit_appear_too(show):
    page = show(mv.biplot(mv.pca(NAMED), mv.Points(), mv.Labels(), width=420))
    first = share_named(page)
    wheel(page, 8)
    assert 0 < first < 0.5 < 0.85 < share_named(page)


@pytest.mark.parametrize(
    "draw",
    [
        lambda: mv.biplot(mv.pca(NAMED), search=True),
        lambda: mv.plot(NAMED, mv.Points(), x="a", y="b", search=True),
        lambda: mv.biplot(mv.pca(NAMED.assign(g=list("uv") * 150)), facet="g", search=True),
    ],
)
def test_a_box_finds_a_row_by_name(show, draw):
    page = show(draw())
    points = len(places(page))
    assert page.locator("input[type=search]").count() == 1
    page.fill("input[type=search]", " ROW 217")
    page.wait_for_selector("text='row 217'")
    assert list(texts(page, NAMED.index)) == ["row 217"]
    assert len(places(page)) == points + 1
    page.fill("input[type=search]", "row 1")
    page.wait_for_selector("text='row 1'")
    assert len(places(page)) == points + 111


@pytest.mark.slow
def test_search_changes_nothing_in_a_picture():
    plain, searched = (Picture(mv.biplot(mv.pca(NAMED[:30]), search=s)) for s in (False, True))
    assert np.array_equal(plain.pixels, searched.pixels)


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: mv.biplot(mv.pca(NAMED), components=(1, 2, 3), search=True), "two components"),
        (lambda: mv.plot(NAMED, x="a", search=True), "finds points"),
        (lambda: mv.biplot(mv.pca(pd.concat([CROWD] * 2)), search=True), "up to 20,000 rows"),
        (lambda: mv.biplot(mv.pca(NAMED), search="yes"), "search='yes'"),
    ],
)
def test_search_is_refused_where_it_finds_nothing(draw, message):
    with pytest.raises(mv.DataError, match=message):
        draw()


def test_labels_give_way_as_a_box_turns(show):
    cars = datasets.mtcars()
    page, names = show(mv.biplot(mv.pca(cars), components=(1, 2, 3))), [*cars.index, *cars]
    first = len(texts(page, names))
    for turn in ("70", "-100", "150"):
        page.locator("input[type=range]").first.fill(turn)
        page.wait_for_timeout(200)
        assert overlaps(shown := texts(page, names)) == []
        assert 10 < len(shown) < first


def test_a_brush_lights_rows_in_a_raster_of_pairs(show):
    page = show(mv.pairs(CROWD, lower=mv.Points(), upper=None, diagonal=None))
    ab, ac, _ = (own.bounding_box() for own in page.locator(".mark-image image").all())
    before = len(places(page))
    drag(
        page,
        (ab["x"] + 0.65 * ab["width"], ab["y"] + 2),
        (ab["x"] + ab["width"] - 2, ab["y"] + ab["height"] - 2),
    )
    assert len(places(page)) > before + 3 * 50
    assert set(attribute(page, ".mark-image image", "opacity")) == {"0.1"}
    boxes = page.eval_on_selector_all(
        ".mark-symbol.role-mark path[opacity='0.7']",
        "all => all.map(e => e.getBoundingClientRect())",
    )
    lit = [b for b in boxes if b["x"] < ac["x"] + ac["width"] and b["y"] > ac["y"]]
    assert len(lit) > 50
    assert min(b["y"] for b in lit) > ac["y"] + ac["height"] / 2


def test_a_brush_on_a_raster_lights_a_linked_one(show):
    size = {"width": 300, "height": 300}
    charts = (mv.plot(CROWD, mv.Points(), x="a", y=y, **size) for y in "bc")
    page = show(mv.link(*charts))
    left, right = (own.bounding_box() for own in page.locator(".mark-image image").all())
    drag(page, (left["x"] + 200, left["y"] + 5), (left["x"] + 295, left["y"] + 295))
    boxes = page.eval_on_selector_all(
        ".mark-symbol.role-mark path[opacity='0.7']",
        "all => all.map(e => e.getBoundingClientRect())",
    )
    lit = [b for b in boxes if b["x"] > right["x"]]
    assert len(lit) == len(boxes) / 2 > 80
    assert min(b["y"] for b in lit) > right["y"] + 150


@pytest.mark.slow
def test_the_rows_selected_in_a_raster_are_all_of_them_and_not_the_sample():
    chart = mv.link(mv.plot(CROWD, mv.Points(), x="a", y="b"))
    a, b = dict.fromkeys(re.findall(r"_at_\w+", str(spec_of(chart))))
    params = SimpleNamespace(selection={"brush": {a: [1, 9], b: [-9, 9]}, "picks": []})
    rows = mv.selected_rows(SimpleNamespace(chart=chart, params=params), CROWD)
    assert (
        set(CROWD.query("a > 1.001").index)
        <= set(rows.index)
        <= set(CROWD.query("a > 0.999").index)
    )


def test_a_ca_names_numbered_sites():
    counts = pd.DataFrame(RANDOM.poisson(9, (20, 4)), range(1, 21), list("wxyz"))
    assert {str(site) for site in range(1, 21)} <= set(
        Picture(mv.biplot(mv.ca(counts))).words("mark")
    )


@pytest.mark.parametrize("color", [None, "gear"])
def test_rows_and_variables_are_named_in_different_inks(color):
    cars = datasets.mtcars().astype({"gear": "category"})
    inks = {
        item["text"]: item["fill"]
        for item in Picture(mv.biplot(mv.pca(cars), color=color)).marks("text")
    }
    assert inks["Valiant"] != inks["qsec"]
