import re
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from mvgrammar.layout.raster import crossings
from tests import datasets
from tests.charts.test_link import EMBED, POINTS
from tests.pictures import Picture

SIZES = ["mpg", "hp", "wt"]
# The rows whose lines are lit.
LINES = """() => [...document.querySelectorAll('.mark-line.role-mark path')]
  .filter(line => line.getAttribute('opacity') > 0.1).map(line => line.__data__.datum._line)"""


@pytest.fixture(scope="module")
def cars():
    return datasets.mtcars()[[*SIZES, "am"]].astype({"am": str})


def vertices(picture, k):
    """The pixels of each line's vertices: lines × columns × (x, y)."""
    return np.reshape([(item["x"], item["y"]) for item in picture.marks("line")], (-1, k, 2))


def read_off(picture, places, bend=lambda values: values):
    """What a reader makes of heights on one axis, going by the numbers beside it."""
    ticks = [t for t in picture.marks("text") if abs(t["x"] - places[:, 0].mean()) < 20]
    values = bend([float(t["text"].replace("−", "-").replace(",", "")) for t in ticks])
    assert len(set(values)) >= 2
    return np.polyval(np.polyfit([t["y"] for t in ticks], values, 1), places[:, 1])


def test_each_axis_gives_back_its_column_under_its_own_scale(cars):
    scales = {"hp": mv.Scale(transform="log", title="Power"), "wt": mv.Scale(transform="reverse")}
    picture = Picture(mv.parallel_coordinates(cars, scales=scales))
    mpg, hp, wt = vertices(picture, 3).transpose(1, 0, 2)
    assert_allclose(read_off(picture, mpg), cars["mpg"], atol=0.02)
    assert_allclose(10 ** read_off(picture, hp, np.log10), cars["hp"], rtol=0.002)
    assert_allclose(read_off(picture, wt), cars["wt"], atol=0.005)
    assert wt[:, 1].argmax() == cars["wt"].argmax()
    assert picture.words("axis-label") == ["mpg", "Power", "wt"]
    picture.assert_legible()


@pytest.mark.parametrize("scale", [True, False])
def test_one_axis_shows_the_table_of_cells(cars, scale):
    picture = Picture(mv.parallel_coordinates(cars, scale=scale))
    unit, zero = picture.scale("y")
    cells = mv.heatmap_cells(cars, SIZES, cluster=None, scale=scale)
    assert_allclose(vertices(picture, 3)[..., 1].ravel(), zero + unit * cells["shown"], atol=1)


def test_profiles_are_the_summary_in_the_columns_units(cars):
    picture = Picture(mv.parallel_coordinates(cars, color="am", summary="mean"), tooltips=True)
    table = mv.summarize(cars, "hp", "am").sort_values("mean")
    hp = vertices(picture, 3)[:, 1]
    assert_allclose(np.sort(read_off(picture, hp)), table["mean"], atol=0.2)
    told = " ".join(item.get("description", "") for item in picture.marks("rule"))
    assert all(f"{end:.6g}" in told for end in [*table["low"], *table["high"]])


@pytest.mark.parametrize("names", [[400, 700, 450], ["400", "700", "450.0"]])
def test_columns_named_by_numbers_stand_at_them(names):
    table = pd.DataFrame([[1, 3, 2], [4, 6, 5]], columns=names).assign(dose=[0.5, 7.5])
    picture = Picture(mv.parallel_coordinates(table, color="dose"))
    drawn = picture.to_data(picture.marks("line"))
    assert_allclose(drawn[:, 0], [400, 450, 700] * 2, atol=1)
    assert_allclose(drawn[:, 1], np.arange(1, 7), atol=0.03)
    assert len({item["stroke"] for item in picture.marks("line")}) == 2


def test_columns_named_by_dates_stand_at_them():
    table = pd.DataFrame(np.eye(3), columns=["2020-01-01", "2020-01-11", "2020-02-10"])
    first, second = np.diff(vertices(Picture(mv.parallel_coordinates(table)), 3)[0, :, 0])
    assert second / first == pytest.approx(3, abs=0.01)


def test_a_gap_breaks_the_line_and_hides_no_value():
    table = pd.DataFrame({"a": [1, 2, 3], "b": [np.nan, 1, 2], "c": [3, 2, 1], "d": [5, 5, 5]})
    picture = Picture(mv.parallel_coordinates(table))
    assert [item.get("defined", True) for item in picture.marks("line")].count(False) == 1
    assert len(picture.points) == 1
    assert "1 missing value left out" in picture.prose
    assert "5" in picture.words()


def test_each_facet_has_its_rows(cars):
    # Two of the four panels are empty.
    picture = Picture(mv.parallel_coordinates(cars.assign(same=cars["am"]), facet=["am", "same"]))
    starts = vertices(picture, 3)[:, 0, 0].round()
    assert np.unique(starts, return_counts=True)[1].tolist() == [19, 13]


def test_crossings_count_the_lines_in_each_cell():
    y = np.array([[0.5, 0.5], [0.5, 0.5], [0.2, 2.8], [np.nan, 1]])
    counts = crossings(np.array([0.0, 2]), y, None, 2, 3, 1)
    assert counts.tolist() == [[3, 2], [1, 1], [0, 1]]


def crowd(rows):
    random = np.random.default_rng(0)
    groups = random.integers(3, size=rows)
    values = random.normal(size=(rows, 8)) + 2 * random.normal(size=(3, 8))[groups]
    return pd.DataFrame(values, columns=list("abcdefgh")).assign(group=groups.astype(str))


@pytest.mark.slow
def test_many_rows_are_shaded_in_a_small_spec():
    chart = mv.parallel_coordinates(crowd(100_000), color="group")
    assert len(chart.to_json(indent=None, validate=False)) < 1_000_000
    picture = Picture(chart)
    assert (len(picture.marks("image")), len(picture.marks("line"))) == (3, 0)


def test_shading_has_the_mean_colour_of_its_lines():
    level = np.resize([0.0, 1], 2100)
    table = pd.DataFrame({"a": level, "b": level, "dose": level * 10 + 0.5})
    scales = {"dose": mv.Scale(kind="quantitative", colors=["#0000ff", "#ff0000"])}
    picture = Picture(mv.parallel_coordinates(table, color="dose", scales=scales))
    [image] = picture.marks("image")
    red, _, blue = picture.pixels[:, round(image["x"] + image["width"] / 2)].astype(int).T
    assert (red - blue).argmax() < 30 < 250 < (blue - red).argmax()


def drag_along(page, axis, top, bottom):
    """Straight down one axis, from one share of its height to another."""
    box = page.locator(".mark-rule.role-mark").first.locator("line").nth(axis).bounding_box()
    page.mouse.move(box["x"], box["y"] + top * box["height"])
    page.mouse.down()
    page.mouse.move(box["x"], box["y"] + bottom * box["height"], steps=3)
    page.mouse.up()
    page.evaluate("view.runAsync().then(() => 0)")


def between(series, top, bottom):
    shares = (series.max() - series) / np.ptp(series)
    return np.flatnonzero(shares.between(top, bottom)).tolist()


def opened(show, chart):
    page = show(chart)
    page.evaluate(EMBED, chart.to_dict())
    return page


def test_a_drag_along_an_axis_selects_its_rows(show, cars):
    page = opened(show, mv.parallel_coordinates(cars, color="am"))
    assert len(page.evaluate(LINES)) == 32
    # The second drag begins level with the first one's brush.
    for axis, top, bottom in [(1, 0.1, 0.62), (0, 0.33, 0.75)]:
        drag_along(page, axis, top, bottom)
        assert sorted(page.evaluate(LINES)) == between(cars[SIZES[axis]], top, bottom)
    page.mouse.dblclick(200, 20)
    page.wait_for_function(f"({LINES})().length == 32")


def test_it_selects_with_linked_charts_both_ways(show, cars):
    points = mv.plot(cars, mv.Points(), x="wt", y="hp", width=300)
    chart = mv.link(mv.parallel_coordinates(cars), points)
    page = opened(show, chart)

    def lit():
        dots = f"{POINTS} path"
        opacities = page.eval_on_selector_all(
            dots, "all => all.map(e => e.getAttribute('opacity'))"
        )
        params = SimpleNamespace(selection=page.evaluate("view.signal('selection')"))
        chosen = mv.selected_rows(SimpleNamespace(chart=chart, params=params), cars)
        rows = np.flatnonzero(np.array(opacities, dtype=float) > 0.1).tolist()
        assert sorted(page.evaluate(LINES)) == rows == cars.index.get_indexer(chosen.index).tolist()
        return rows

    drag_along(page, 1, 0.1, 0.62)
    assert lit() == between(cars["hp"], 0.1, 0.62)
    box = page.locator(f"{POINTS}:has(path)").bounding_box()
    page.mouse.move(box["x"], box["y"] + box["height"] / 2)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"], steps=3)
    page.mouse.up()
    page.wait_for_function("Object.keys(view.signal('selection').brush).length == 2")
    assert cars["wt"].iloc[lit()].max() < 3.6


def test_streamlit_gives_all_the_shaded_rows_on_the_axis():
    table = crowd(2500)
    chart = mv.link(mv.parallel_coordinates(table, scale=False, width=200, height=100))
    [field] = set(re.findall(r"_at_\w+", chart.to_json(validate=False)))
    event = {"selection": {"brush": {field: [0.5, 99]}, "brush_axis": [{"_axis": 2}]}}
    rows = set(mv.selected_rows(event, table, chart=chart).index)
    assert set(table.query("c > 0.51").index) <= rows <= set(table.query("c > 0.49").index)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"columns": "hp"}, "two numeric columns"),
        ({"columns": ["hp", "am"]}, "'am' is not numeric"),
        ({"scale": "z"}, "scale"),
        ({"color": "wt", "summary": "mean"}, "has numbers"),
        ({"scale": False, "scales": {"hp": mv.Scale(transform="log")}}, "share one axis"),
        ({"scales": {"value": mv.Scale(limits=(0, 1))}}, "each column has its axis"),
        ({"facet": mv.Facet("am", free="y")}, "same axes"),
    ],
)
def test_mistakes_are_named(cars, options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.parallel_coordinates(cars, **options)
