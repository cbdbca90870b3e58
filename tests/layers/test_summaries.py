"""Bars of values, lines, intervals and marginal tracks, read back from the picture."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture
from tests.settings.charts import fit, table


def heights(picture, items, side="y"):
    unit, zero = picture.scale("y")
    return np.array([(item[side] - zero) / unit for item in items])


@pytest.mark.parametrize("level", [0.9, 0.95])
def test_summarize_agrees_with_scipy(level):
    gapped = table().assign(mass=table()["mass"].mask(np.arange(36) % 7 == 0))
    found = mv.summarize(gapped, "mass", "kind", level=level).set_index("kind")
    for kind, rows in gapped.dropna().groupby("kind"):
        interval = stats.ttest_1samp(rows["mass"], 0).confidence_interval(level)
        expected = [len(rows), rows["mass"].mean(), *interval]
        assert_allclose(found.loc[kind, ["n", "mean", "low", "high"]].astype(float), expected)


def test_summarize_takes_lists_and_keeps_groups_with_no_value():
    small = pd.DataFrame({"g": ["b", "a", None, "b"], "u": [1, 2, 3, 5], "v": [1, np.nan, 2, 2]})
    found = mv.summarize(small, ["u", "v"], ["g"], summary="sum")
    assert found["variable"].tolist() == ["u"] * 3 + ["v"] * 3
    assert found["n"].tolist() == [2, 1, 1, 2, 0, 1]
    assert_allclose(found["sum"], [6, 2, 3, 3, np.nan, 2])
    with pytest.raises(mv.DataError, match="around the mean"):
        mv.summarize(small, "u", "g", summary="median", of="sd")


@pytest.mark.parametrize(
    ("summary", "title"), [("mean", "Mean"), ("median", "Median"), ("sum", "Total")]
)
def test_bars_show_the_summary_and_the_axis_names_it(summary, title):
    picture = Picture(mv.plot(table(), mv.Bars(summary), x="kind", y="mass"))
    expected = table().groupby("kind", sort=False)["mass"].agg(summary)
    assert_allclose(heights(picture, picture.marks("rect")), expected, rtol=0.005)
    assert_allclose(heights(picture, picture.marks("rect"), "y2"), 0, atol=expected.max() / 300)
    assert f"{title} mass" in picture.words("axis-title")


def test_one_row_a_bar_is_no_summary_and_a_mean_on_a_log_axis_is_still_the_mean():
    one = mv.plot(table().head(3), mv.Bars(), x="kind", y="mass")
    assert "mass" in Picture(one).words("axis-title")
    two = pd.DataFrame({"g": list("aabb"), "v": [1.0, 199, 5, 15]})
    picture = Picture(
        mv.plot(two, mv.Bars(), x="g", y="v", scales={"v": mv.Scale(transform="log")})
    )
    ticks = {str(item["text"]): item["y"] for item in picture.marks("text", "axis-label")}
    assert_allclose(
        [bar["y"] for bar in picture.marks("rect")], [ticks["100"], ticks["10"]], atol=0.6
    )


@pytest.mark.parametrize(
    ("position", "values", "spans"),
    [
        ("dodge", [3, -2, 5], [(0, 3), (-2, 0), (0, 5)]),
        ("stack", [3, -2, 5], [(5, 8), (-2, 0), (0, 5)]),
        ("fill", [3, 2, 5], [(70, 100), (50, 70), (0, 50)]),
    ],
)
def test_groups_dodge_stack_or_fill(position, values, spans):
    rows = pd.DataFrame({"x": "one", "g": list("abc"), "v": values})
    picture = Picture(mv.plot(rows, mv.Bars(position=position), x="x", y="v", color="g"))
    bars = picture.marks("rect")
    ends = np.column_stack([heights(picture, bars, "y2"), heights(picture, bars)])
    assert_allclose(ends, spans, atol=0.2)
    assert len({bar["x"] for bar in bars}) == (3 if position == "dodge" else 1)


@pytest.mark.parametrize("of", ["ci", "se", "sd"])
def test_error_bars_are_the_table_and_stand_on_their_bars(of):
    layers = mv.Bars(), mv.Intervals(of)
    rows = table().assign(half=np.arange(36) // 18)
    picture = Picture(
        mv.plot(
            rows,
            *layers,
            x="kind",
            y="mass",
            color="half",
            scales={"half": mv.Scale(kind="nominal")},
        )
    )
    whiskers = sorted((r for r in picture.marks("rule") if r["x"] == r["x2"]), key=lambda r: r["x"])
    expected = mv.summarize(rows, "mass", ["kind", "half"], of=of)
    assert_allclose(heights(picture, whiskers), expected["low"], atol=0.1)
    assert_allclose(heights(picture, whiskers, "y2"), expected["high"], atol=0.1)
    middles = [bar["x"] + bar["width"] / 2 for bar in picture.marks("rect")]
    assert_allclose([rule["x"] for rule in whiskers], middles, atol=0.1)


def test_given_ends_make_a_forest_plot():
    terms = pd.DataFrame({"term": list("ab"), "b": [1.0, 2], "lo": [-1.0, 1.5], "hi": [4.0, 3]})
    picture = Picture(
        mv.plot(terms, mv.Points(), mv.Intervals(low="lo", high="hi"), x="b", y="term")
    )
    unit, zero = picture.scale("x")
    level = [rule for rule in picture.marks("rule") if rule["y"] == rule["y2"]]
    assert_allclose(
        [[(r[end] - zero) / unit for end in ("x", "x2")] for r in level],
        terms[["lo", "hi"]],
        atol=0.02,
    )
    assert_allclose([r["y"] for r in level], [point["y"] for point in picture.points], atol=0.1)


@pytest.fixture(scope="module")
def course():
    random = np.random.default_rng(1)
    rows = pd.MultiIndex.from_product(
        [[1.0, 10.0], [3, 0, 1, 2], range(4)], names=["dose", "day", "k"]
    )
    return (
        rows.to_frame(index=False)
        .eval("size = dose * day")
        .assign(noise=random.normal(size=32))
        .eval("size = size + noise")
    )


def test_lines_join_the_means_in_the_order_of_x_within_their_ribbons(course):
    scales = {"dose": mv.Scale(kind="nominal")}
    picture = Picture(
        mv.plot(course, mv.Lines(), mv.Intervals(), x="day", y="size", color="dose", scales=scales)
    )
    expected = mv.summarize(course, "size", ["dose", "day"])
    assert_allclose(picture.to_data(picture.marks("line")), expected[["day", "mean"]], atol=0.05)
    assert_allclose(heights(picture, picture.marks("area")), expected["low"], atol=0.05)
    assert not picture.arrowheads


def test_numbers_that_repeat_get_a_line_each_and_others_shade_one(course):
    scales = {"dose": mv.Scale(kind="quantitative")}
    each = Picture(mv.plot(course, mv.Lines(), x="day", y="size", color="dose", scales=scales))
    assert len({item["stroke"] for item in each.marks("line")}) == 2
    one = Picture(mv.plot(course.query("dose == 10"), mv.Lines(), x="day", y="size", color="size"))
    assert len({item["stroke"] for item in one.marks("rule")}) == 3


@pytest.mark.parametrize(
    ("layers", "message"),
    [
        ([mv.Bars(position="stack"), mv.Intervals()], "stacked bars"),
        ([mv.Bars(position="fill"), mv.Points()], "shares on the axis"),
        ([mv.Intervals(low="depth", high="lenght")], "Did you mean 'length'"),
        ([mv.Intervals(only=[0, 1])], "several rows"),
    ],
)
def test_summaries_that_would_mislead_are_refused(layers, message):
    with pytest.raises(mv.DataError, match=message):
        mv.plot(table(), *layers, x="kind", y="mass", color="site")


@pytest.mark.parametrize("place", ["top", "bottom", "left", "right"])
def test_a_track_shares_a_maps_axis_and_leaves_its_distances_true(place):
    picture = Picture(mv.biplot(fit(), mv.Points(), color="kind", **{place: mv.Track(mv.Boxes())}))
    along = "xy"[place in ("left", "right")]
    unit, zero = picture.scale(along)
    medians = [(r[along] - zero) / unit for r in picture.marks("rule") if r.get("strokeWidth") == 2]
    scores = fit().scores.groupby("kind", sort=False)["PC1" if along == "x" else "PC2"]
    assert_allclose(medians, scores.median(), atol=0.02)
    assert picture.scale("x")[0] == pytest.approx(-picture.scale("y")[0], rel=0.005)
    picture.assert_legible()


def test_a_marginal_density_is_inside_the_picture_and_peaks_at_its_rows():
    iris = datasets.iris()
    chart = mv.biplot(mv.pca(iris), mv.Points(), color="species", top=mv.Track(mv.Density()))
    picture = Picture(chart)
    peak = min(picture.marks("line"), key=lambda item: item["y"])
    assert 0 <= peak["y"] < min(point["y"] for point in picture.points if point["opacity"]) - 40
    setosa = mv.pca(iris).scores.query("species == 'setosa'")["PC1"].median()
    assert picture.to_data([peak])[0, 0] == pytest.approx(setosa, abs=0.15)


def test_marginal_histograms_count_each_facets_rows():
    chart = mv.plot(
        table(), mv.Points(), x="length", y="mass", facet="site", right=mv.Track(mv.Histogram())
    )
    bins = Picture(chart, tooltips=True).marks("rect")
    assert sum(int(item["tooltip"]["Rows"]) for item in bins if "tooltip" in item) == 36


def test_bars_and_boxes_take_a_numeric_code_as_levels():
    cars = pd.DataFrame({"cyl": [4, 6, 8] * 8, "mpg": np.linspace(10, 33, 24)})
    picture = Picture(mv.plot(cars, mv.Bars(), x="cyl", y="mpg"))
    heights = [bar["height"] / abs(picture.scale("y")[0]) for bar in picture.marks("rect")]
    assert heights == pytest.approx(cars.groupby("cyl")["mpg"].mean().tolist(), abs=0.1)
    assert {"4", "6", "8"} <= set(Picture(mv.plot(cars, mv.Boxes(), x="cyl", y="mpg")).words())
    with pytest.raises(mv.DataError, match="two numbers"):
        mv.plot(cars, mv.Bars(), x="mpg", y="cyl")


def test_bars_of_single_rows_in_facets_are_not_called_means():
    data = pd.DataFrame({"g": list("abab"), "site": list("uuvv"), "mass": [1.5, 2, 3, 4]})
    for facet, title in (("site", "mass"), (None, "Mean mass")):
        chart = mv.plot(data, mv.Bars(), x="g", y="mass", facet=facet)
        assert title in Picture(chart).words("axis-title")
