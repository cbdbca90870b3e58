"""Pictures show no pattern that the data lack, and hide none that they have."""

import datetime

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture

TALLY = pd.DataFrame({"sex": list("ffmm"), "vote": list("abab"), "n": [50, 5, 10, 35]})


def rng(seed=0):
    return np.random.default_rng(seed)


def told(chart, marktype, title):
    items = Picture(chart, tooltips=True).marks(marktype)
    return [item["tooltip"][title] for item in items if title in item.get("tooltip", ())]


@pytest.mark.parametrize(
    "grid",
    [np.arange(6, 31) / 6, (np.arange(6, 31) / 6).round(2), np.arange(60) * 3, np.arange(40) / 7],
)
def test_a_flat_histogram_of_values_on_a_grid_is_flat(grid):
    counts = told(mv.plot(pd.DataFrame({"v": np.tile(grid, 100)}), x="v"), "rect", "Rows")
    assert sum(map(int, counts)) == 100 * len(grid)
    assert len(counts) > 5
    assert len(set(counts[:-1])) == 1


@pytest.mark.parametrize("step", [1, 0.5, 10])
def test_a_violin_and_a_density_of_ratings_have_one_peak(step):
    table = pd.DataFrame({"v": rng().binomial(6, 0.5, 5000) * step, "g": "a"})
    violin = Picture(mv.plot(table, mv.Violins(), x="g", y="v")).marks("line")
    curve = Picture(mv.plot(table, mv.Density(), x="v")).marks("line")
    for heights in ([i["x"] for i in violin[: len(violin) // 2]], [i["y"] for i in curve]):
        slopes = np.sign(np.diff(heights))
        assert np.count_nonzero(np.diff(slopes[slopes != 0])) == 1


def has_curve(chart):
    return '"type": "line"' in chart.to_json(validate=False)


def test_no_curve_is_fitted_unasked():
    table = pd.DataFrame({"x": np.arange(40.0), "y": np.arange(40.0) + rng().normal(size=40)})
    assert not has_curve(mv.plot(table, x="x", y="y"))
    assert not has_curve(mv.pairs(table))
    assert has_curve(mv.plot(table, x="x", y="y") + mv.Smooth())


def test_a_strip_shows_every_row_of_a_rare_level_and_true_shares_of_the_others():
    marks = np.where(rng().random(3000) < 0.3, "some", "most").astype(object)
    marks[100::250] = "rare"
    table = pd.DataFrame(rng().normal(size=(3000, 3))).assign(mark=marks)
    picture = Picture(mv.heatmap(table, cluster=None, row_annotations="mark"))
    legend = [item["fill"] for item in picture.marks("symbol", "legend-symbol")]
    colors = dict(zip(picture.words("legend-label")[-3:], legend, strict=True))
    heights = {
        name: [item["height"] for item in picture.marks("rect") if item["fill"] == color]
        for name, color in colors.items()
    }
    assert len(heights["rare"]) == 12
    assert min(heights["rare"]) >= 1
    assert sum(heights["some"]) / sum(heights["most"]) == pytest.approx(3 / 7, abs=0.08)


@pytest.mark.parametrize(("middle", "fill"), [("white", "#ffffff"), ("black", "#000000")])
def test_a_diverging_list_of_colours_is_neutral_at_zero(middle, fill):
    table = pd.DataFrame([[-1, 0], [2.5, 6]])
    chart = mv.heatmap(table, cluster=None, scheme=["blue", middle, "red"])
    cells = [i for i in Picture(chart, tooltips=True).marks("rect") if "Value" in i["tooltip"]]
    assert [i["tooltip"]["Value"] for i in cells if i["fill"] == fill] == ["0"]


def test_one_state_at_several_times_has_one_order_and_one_colour():
    states = ["well", "ill", "dead"]
    table = pd.DataFrame({f"t{k}": np.roll(states * 4, k) for k in range(3)})
    table["t0"] = table["t0"].replace("dead", "well")
    strata = Picture(mv.alluvial(table), tooltips=True).marks("rect")
    seen = {
        axis: [
            (i["tooltip"][axis], i["fill"])
            for i in strata
            if axis in i["tooltip"] and "stroke" in i
        ]
        for axis in table
    }
    assert seen["t1"] == seen["t2"]
    assert len(dict(seen["t1"]).values()) == len(set(dict(seen["t1"]).values())) == 3
    assert seen["t0"] == [stratum for stratum in seen["t1"] if stratum[0] != "dead"]
    flows = mv.flows(table).sort_values("start")
    orders = flows.groupby("axis", observed=True)["level"].unique()
    assert list(orders["t1"]) == list(orders["t2"]) == list(dict(seen["t1"]))


@pytest.mark.parametrize(
    "chart",
    [
        lambda: mv.plot(mv.crosstab(TALLY, weights="n"), mv.Bars(), x="sex"),
        lambda: mv.plot(TALLY, x="sex", weights="n"),
        lambda: mv.pairs(TALLY, ["sex"], weights="n"),
        lambda: mv.plot(TALLY.assign(age=[1, 1, 2, 2]), x="age", weights="n"),
    ],
)
def test_layers_that_count_add_up_a_tally(chart):
    assert told(chart(), "rect", "Rows") == ["55", "45"]


def test_a_tally_that_is_not_added_up_warns_and_weights_need_a_layer_that_counts():
    with pytest.warns(mv.DataWarning, match="weights='count'"):
        mv.plot(TALLY.rename(columns={"n": "count"}), x="sex", y="vote")
    with pytest.raises(mv.DataError, match="layers that count"):
        mv.plot(TALLY, mv.Points(), x="sex", y="vote", weights="n")


@pytest.mark.slow
def test_codes_are_three_colours_and_no_row_of_pairs():
    table = datasets.iris().assign(cluster=np.arange(150) // 50).drop(columns="species")
    pairs = Picture(mv.pairs(table, color="cluster"))
    assert pairs.words().count("cluster") == 1
    plot = mv.plot(table, x="sepalLength", y="sepalWidth", color="cluster")
    for picture in (pairs, Picture(plot), Picture(mv.biplot(mv.pca(table), color="cluster"))):
        assert {"0", "1", "2"} <= set(picture.words("legend-label"))
        assert len(picture.marks("symbol", "legend-symbol")) == 3


@pytest.mark.parametrize("dtype", ["timedelta64[s]", object])
@pytest.mark.parametrize("unit", ["minutes", "days"])
def test_durations_have_a_fitting_unit(unit, dtype):
    waits = pd.Series([datetime.timedelta(**{unit: k}) for k in range(0, 50, 7)], dtype=dtype)
    picture = Picture(mv.plot(pd.DataFrame({"wait": waits, "y": 1.0}), x="wait", y="y"))
    assert f"wait ({unit})" in picture.words("axis-title")
    assert "40" in picture.words("axis-label")


def test_two_rows_have_no_correlation():
    table = datasets.iris().iloc[[*range(10), 50, 52]]
    chart = mv.plot(table, mv.Correlation(), x="sepalLength", y="sepalWidth", color="species")
    assert Picture(chart).words("mark").count("–") == 1
