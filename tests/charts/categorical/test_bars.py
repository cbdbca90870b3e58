import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.counts import gss, lopsided, titanic
from tests.pictures import Picture


def legend(chart):
    picture = Picture(chart)
    fills = [symbol["fill"] for symbol in picture.marks("symbol", "legend-symbol")]
    return dict(zip(picture.words("legend-label"), fills, strict=True))


def test_short_names_stand_and_long_names_lie_flat():
    upright, flat = Picture(mv.bars(titanic(), "Class")), Picture(mv.bars(gss(), "job"))
    assert len({bar["y2"] for bar in upright.marks("rect")}) == 1
    assert upright.words("mark") == ["325", "285", "706", "885"]
    assert len({bar["x"] for bar in flat.marks("rect")}) == 1
    assert not any(item.get("angle") for item in flat.items)


@pytest.mark.parametrize("position", ["stack", "dodge"])
@pytest.mark.parametrize("given", [None, "job", "happiness", []])
def test_lengths_are_the_counts_or_the_proportions(position, given):
    picture = Picture(mv.bars(gss(), "job", "happiness", given=given, position=position))
    table = mv.crosstab(gss(), ["job", "happiness"], given=given)
    wanted = table["count"] if given is None else 100 * table["proportion"]
    bars = picture.marks("rect")
    ticks = [i for i in picture.marks("text", "axis-label") if i["baseline"] == "top"]
    unit = (ticks[1]["x"] - ticks[0]["x"]) / float(ticks[1]["text"].replace(",", ""))
    assert_allclose([bar["width"] for bar in bars], wanted * unit, atol=0.1)
    starts, ends = (np.reshape([bar[x] for bar in bars], (7, 6)) for x in ("x", "x2"))
    assert_allclose(starts[:, 1:], ends[:, :-1] if position == "stack" else starts[0, 0], atol=0.1)
    picture.assert_legible()


def test_the_axis_says_what_is_given():
    assert "Share within Sex (%)" in Picture(mv.bars(titanic(), "Age", "Sex", given="Sex")).words()


def test_a_level_has_one_colour_in_every_chart_and_after_filtering():
    cars = datasets.cars().dropna()
    colors = legend(mv.biplot(mv.pca(cars), color="Origin"))
    table, flows = (f(cars, ["Origin", "Cylinders"]) for f in (mv.crosstab, mv.flows))
    assert legend(mv.bars(cars, "Cylinders", "Origin")) == colors
    keyed = {"Origin": mv.Scale(legend=True)}
    assert legend(mv.alluvial(flows, scales=keyed)) == colors
    del colors["USA"]
    assert legend(mv.mosaic(table[table["Origin"] != "USA"], color="Origin")) == colors
    american = flows.loc[flows["level"] == "USA", "flow"]
    assert legend(mv.alluvial(flows[~flows["flow"].isin(american)], scales=keyed)) == colors


def test_lumping_keeps_the_colours_of_the_other_levels():
    keyed = {"job": mv.Scale(legend=True)}
    whole, lumped = (
        legend(mv.bars(gss(), "job", "job", max_levels=n, scales=keyed)) for n in (None, 3)
    )
    assert list(lumped) == ["Very satisfied", "Not applicable", "(other)"]
    assert lumped["Not applicable"] == whole["Not applicable"]


@pytest.mark.parametrize("size", [{}, {"width": 90, "height": 60}, {"width": 1500}])
def test_long_names_and_many_levels_stay_legible(size):
    names = [
        f"An answer that goes on for much longer than anyone would like, no. {n}" for n in range(30)
    ]
    data = pd.DataFrame({names[0]: names * 2, "group": ["a"] * 25 + ["b"] * 35})
    Picture(mv.bars(data, names[0], "group", **size)).assert_legible()


@pytest.mark.parametrize("seed", [1, 2, 3, 5])
def test_lopsided_weights_stay_legible(seed):
    Picture(mv.bars(lopsided(seed), "a", "b", weights="w", position="dodge")).assert_legible()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"x": "origin"}, "x='origin' is not a column"),
        ({"x": "Origin", "color": "origin"}, "color='origin' is not a column"),
        ({"x": "Origin", "given": "Origin"}, "every bar 100%"),
        ({"x": "Origin", "position": "fill"}, "position='fill'"),
        ({"x": "Name"}, "max_levels"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.bars(datasets.cars(), **options)
