import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from mvgrammar.data.columns import levels_of
from tests.engines import in_duckdb
from tests.pictures import Picture


def drawn_order(values):
    codes, levels = levels_of(pd.Series(values), natural=True)
    assert [levels[code] for code in codes] == list(
        pd.Series(values).astype(object).fillna("(missing)")
    )
    return levels


@pytest.mark.parametrize(
    "levels",
    [
        ["G1", "G2", "G10"],
        ["-1", "0", "2", "10"],
        ["day-1", "day-2", "day-14"],
        ["0.25 mg", "0.5 mg", "10 mg"],
        ["A", "b", "C"],
        ["plot A", "plot B", "plot D"],
        ["groupA", "groupB", "groupC"],
        ["Stage II", "Stage IV", "Stage V", "Stage IX"],
        ["chr2", "chr10", "chr21"],
        ["5-17", "18-24", "25-34"],
    ],
)
def test_a_series_is_in_natural_order(levels):
    assert drawn_order([levels[-1], None, *levels[1:], levels[0]]) == [*levels, "(missing)"]


@pytest.mark.parametrize(
    "levels",
    [["low", "mid", "high"], ["Q4 2020", "Q1 2021"], ["6 months", "1 year", "18 months"]],
)
def test_other_text_keeps_its_order(levels):
    assert drawn_order(levels) == levels


def test_levels_outside_the_series_stay_beside_it():
    assert drawn_order(["none", "G2", "Don't know", "G1"]) == ["none", "G1", "G2", "Don't know"]


def test_a_chosen_order_stays():
    levels = ["G2", "G10", "G1"]
    assert drawn_order(pd.Categorical(levels, levels)) == levels
    assert drawn_order(pd.Categorical(levels, ordered=True)) == sorted(levels)
    assert drawn_order(pd.Categorical(levels)) == ["G1", "G2", "G10"]


DATA = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 3)), columns=[*"xyz"]).assign(
    g=["G10", "G1", "G2"] * 4, side=["left", "right"] * 6
)
CHARTS = {
    "legend": lambda: mv.biplot(mv.pca(DATA), color="g"),
    "axis": lambda: mv.plot(DATA, x="g", y="y"),
    "facet": lambda: mv.plot(DATA, x="x", facet="g"),
    "bars": lambda: mv.bars(DATA, "side", "g"),
    "lazy": lambda: mv.bars(in_duckdb(DATA), "side", "g"),
    "split": lambda: mv.heatmap(DATA, row_split="g"),
    "annotation": lambda: mv.heatmap(DATA[[*"xyz"]], row_annotations=DATA["g"][::-1]),
}


@pytest.mark.parametrize("name", CHARTS)
def test_charts_draw_it(name):
    texts = [text for text in Picture(CHARTS[name]()).texts if text.text.startswith("G")]
    texts.sort(key=lambda text: text.center.sum())
    assert list(dict.fromkeys(text.text for text in texts)) == ["G1", "G2", "G10"]


def test_columns_that_share_a_series_share_its_order():
    table = mv.tiles(
        pd.DataFrame({"a": ["G4", "G1", "G3"] * 3, "b": np.repeat(["G3", "G2", "G4"], 3)})
    )
    assert table.query("a == 'G1'").sort_values("y")["b"].tolist() == ["G2", "G3", "G4"]
    assert table.sort_values("x")["a"].unique().tolist() == ["G1", "G3", "G4"]


def test_a_crosstab_and_a_model_keep_the_order_of_the_rows():
    assert mv.crosstab(DATA, "g")["g"].tolist() == ["G10", "G1", "G2"]
    fit = mv.regression(DATA, ["x", "y"], "g")
    assert "G10" not in fit.coefficients.to_string()
