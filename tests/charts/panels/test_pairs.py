import json

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import browser, datasets
from tests.pictures import Picture, positions

POINTS = ".mark-symbol.role-mark path"
FRAMES = "path.background[stroke='#ddd']"


def mixed():
    cars = datasets.cars().iloc[::3]
    return cars[["Horsepower", "Year", "Origin"]].assign(Heavy=cars["Weight_in_lbs"] > 3000)


def panels(chart):
    return chart.to_dict(validate=False)["vconcat"][0]["concat"]


def kinds(panel):
    units = panel["layer"][1]["layer"] if panel["layer"][1:] else []
    return [unit["mark"]["type"] for unit in units if unit.get("data") != {"values": []}]


@pytest.mark.slow
def test_a_mixed_table_is_legible_and_names_everything_once():
    picture = Picture(mv.pairs(mixed(), color="Origin"))
    picture.assert_legible()
    assert [picture.words("mark").count(name) for name in mixed()] == [1, 1, 1, 1]
    assert picture.words("legend-title") == ["Origin"]
    assert {"1975", "False", "Japan"} <= set(picture.words("axis-label"))
    assert f"{mixed()['Horsepower'].corr(mixed()['Year'].astype(int)):.2f}"[1:] in picture.prose


def test_a_number_has_one_scale_and_its_ticks_keep_off_the_histogram():
    found = panels(mv.pairs(mixed()))
    axes = [panel["layer"][0]["encoding"] for panel in found]
    domains = [axis["x"]["scale"]["domain"] for axis in axes[::4]]
    domains += [axis["y"]["scale"]["domain"] for axis in axes[1:4]]
    assert domains == [domains[0]] * 7
    assert [k for k, axis in enumerate(axes) if axis["y"]["axis"]] == [3, 4, 8, 12]
    assert axes[3]["y"]["axis"]["orient"] == "right"
    assert [k for k, axis in enumerate(axes) if axis["x"]["axis"]] == [12, 13, 14, 15]


def test_layers_go_where_they_suit_and_other_kinds_keep_their_own():
    chart = mv.pairs(mixed(), lower=mv.Smooth(level=None), upper={"mixed": None}, diagonal=None)
    found = [kinds(panel) for panel in panels(chart)]
    # The first panel also draws the ticks of the colour bar, and the note.
    assert found[0] == ["rule", "text", "text"]
    assert (found[2], found[4], found[8]) == ([], ["line"], ["point"])
    assert "rect" in found[1]


def test_the_rows_are_stored_once_and_a_gap_costs_only_its_own_panels():
    table = datasets.iris().iloc[:, :3]
    table.iloc[:10, 0] = np.nan
    picture = Picture(mv.pairs(table))
    assert len(picture.points) == 140 + 140 + 150
    (rows,) = (rows for rows in picture.spec["datasets"].values() if rows)
    # The column with gaps has a second form, for tooltips.
    assert set(rows[-1]) == {*table, "sepalLength_2", "_row"}
    assert "sepalLength (10)" in picture.prose


@pytest.mark.parametrize("rows", [1, 2, 12])
def test_constant_columns_and_lone_rows_get_empty_summaries(rows):
    table = pd.DataFrame({"a": np.arange(12.0) ** 2, "same": 0.1, "g": ["x"] + ["y"] * 11})
    lower = [mv.Points(), mv.Smooth(), mv.Density(), mv.Violins()]
    diagonal = [mv.Histogram(), mv.Density()]
    picture = Picture(mv.pairs(table.head(rows), color="g", lower=lower, diagonal=diagonal))
    picture.assert_legible()
    assert "no correlation" in picture.prose
    assert "Smooth: none" in picture.prose


@pytest.mark.parametrize("rectangle", [False, True])
def test_long_names_are_written_whole_and_once(rectangle):
    names = [f"AVeryLongNameThatCannotBeBroken{k}" for k in range(3)]
    table = datasets.iris().iloc[::5, :3].set_axis(names, axis=1)
    sides = {"x": names[:2], "y": names[2:]} if rectangle else {}
    picture = Picture(mv.pairs(table, size=60, **sides))
    picture.assert_legible()
    assert [picture.prose.count(name) for name in names] == [1, 1, 1]


def test_identifiers_are_left_out_with_a_warning():
    with pytest.warns(mv.DataWarning, match="'Name' \\(identifier-like\\)"):
        assert len(panels(mv.pairs(datasets.cars()[["Name", "Origin"]]))) == 1


def test_components_keep_true_distances():
    fit = mv.pca(datasets.iris())
    points = positions(Picture(mv.pairs(fit, [1, 3])).points)
    unit = np.ptp(points, axis=0) / np.ptp(fit.scores[["PC1", "PC3"]].to_numpy(), axis=0)
    assert unit[0] == pytest.approx(unit[1], rel=0.005)


@pytest.mark.parametrize("groups", [1, 40])
def test_a_large_table_is_a_small_spec(groups):
    table = pd.DataFrame(np.random.default_rng(0).random((100_000, 6)))
    table["g"] = pd.Categorical(np.arange(len(table)) % groups)
    chart = mv.pairs(table, range(6), color="g" if groups > 1 else None)
    text = json.dumps(chart.to_dict(validate=False), separators=(",", ":"))
    assert len(text) < 2e6
    assert "density of 100,000 rows" in text


@pytest.mark.parametrize(
    ("table", "options", "message"),
    [
        (np.eye(30), {}, "correlation_heatmap"),
        (mixed().head(0), {}, "no rows"),
        (mixed(), {"lower": mv.Histogram()}, "Histogram draws one number, but lower"),
        (mixed(), {"upper": {"number": None}}, "Did you mean 'numbers'"),
        (mixed(), {"upper": {"mixed": mv.Smooth()}}, "Smooth draws two numbers"),
        (mixed(), {"diagonal": "histogram"}, "not a layer"),
        (mixed(), {"x": ["Year"]}, "both x and y"),
        (mixed(), {"scaling": "rows"}, "is for a fit"),
    ],
)
def test_mistakes_are_named(table, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.pairs(table, **options)


def test_panels_line_up_to_the_pixel(show):
    frames = show(mv.pairs(mixed(), size=100)).locator(FRAMES).all()
    corners = np.array([[(box := frame.bounding_box())["x"], box["y"]] for frame in frames])
    assert_allclose(corners - corners[0], [[108 * j, 108 * i] for i, j in np.ndindex(4, 4)])


def test_a_brush_lights_its_rows_everywhere_but_never_a_gap(show):
    table = pd.DataFrame({"a": [-1, np.nan, 1, 10], "b": [-1, 0, 1, 10], "c": [1, 2, 3, 4]})
    chart = mv.pairs(table, lower=mv.Points(), upper=None, diagonal=None)
    page = show(chart | chart)
    box = page.locator(FRAMES).first.bounding_box()
    page.mouse.move(box["x"] + 90, box["y"] + 70)
    page.mouse.down()
    page.mouse.move(box["x"] + 2, box["y"] + box["height"] - 2, steps=3)
    page.mouse.up()
    page.wait_for_selector(f"{POINTS}[opacity='0.1']")
    lit = [opacity != "0.1" for opacity in browser.attribute(page, POINTS, "opacity")]
    assert lit == [1, 1, 0, 1, 1, 0, 1, 0, 1, 0] * 2


def test_clicking_the_legend_picks_out_a_group(show):
    page = show(
        mv.pairs(datasets.iris(), ["sepalLength", "petalWidth"], color="species", upper=None)
    )
    browser.point_at(page, page.locator(".role-legend-label text").nth(1))
    page.mouse.down()
    page.mouse.up()
    page.wait_for_selector(f"{POINTS}[opacity='0.1']")
    lit = [opacity != "0.1" for opacity in browser.attribute(page, POINTS, "opacity")]
    assert lit == [False] * 50 + [True] * 50 + [False] * 50


def test_a_drag_over_jittered_points_selects_by_the_number(show):
    table = pd.DataFrame({"a": [0, 1, 9, 10], "g": list("xyxy"), "c": [4, 3, 2, 1]})
    page = show(mv.pairs(table, lower=mv.Points(), upper=None, diagonal=None))
    box = page.locator(FRAMES).first.bounding_box()
    page.mouse.move(box["x"] + 80, box["y"] + 80)
    page.mouse.down()
    page.mouse.move(box["x"] + 2, box["y"] + 90, steps=3)
    page.mouse.up()
    page.wait_for_selector(f"{POINTS}[opacity='0.1']")
    lit = [opacity != "0.1" for opacity in browser.attribute(page, POINTS, "opacity")]
    assert lit == [1, 1, 0, 0] * 3


def test_a_drag_over_jittered_ratings_lights_the_same_rows_everywhere(show):
    table = pd.DataFrame({"a": [1, 2] * 12, "b": [1, 1, 2, 2] * 6, "c": np.arange(24) ** 2})
    page = show(mv.pairs(table, lower=mv.Points(), upper=None, diagonal=None, size=100))
    box = page.locator(FRAMES).first.bounding_box()
    page.mouse.move(box["x"] + 50, box["y"] + 50)
    page.mouse.down()
    page.mouse.move(box["x"] - 5, box["y"] + 105, steps=3)
    page.mouse.up()
    page.wait_for_selector(f"{POINTS}[opacity='0.1']")
    lit = [opacity != "0.1" for opacity in browser.attribute(page, POINTS, "opacity")]
    assert lit == [1, 0, 0, 0] * 18


def test_a_mosaic_names_its_columns_over_them():
    table = pd.DataFrame({"a": list("xy") * 20, "b": ["narrow"] * 8 + ["wide"] * 32})
    picture = Picture(mv.pairs(table))
    picture.assert_legible()
    at = {text.text: text.center[0] for text in picture.texts if text.role == "mark"}
    top = min(tile["y"] for tile in picture.marks("rect") if tile["x"] > at["narrow"] - 30)
    tiles = [tile for tile in picture.marks("rect") if tile["y"] == top and tile["x"] > at["a"]]
    for name, tile in zip(("narrow", "wide"), sorted(tiles, key=lambda t: t["x"]), strict=True):
        assert tile["x"] <= at[name] <= tile["x"] + tile["width"]
