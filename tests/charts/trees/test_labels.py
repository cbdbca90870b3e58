"""New names for the lines of a heatmap or a tree."""

import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests.pictures import Picture

TABLE = pd.DataFrame(
    np.random.default_rng(0).normal(size=(5, 3)), [f"r{i}" for i in range(5)], ["c0", "c1", "c2"]
)
CHARTS = {
    "rows": ("r", lambda labels: mv.heatmap(TABLE, row_labels=labels)),
    "columns": ("c", lambda labels: mv.heatmap(TABLE, column_labels=labels)),
    "leaves": ("r", lambda labels: mv.dendrogram(mv.hclust(TABLE), labels=labels)),
    "variables": ("c", lambda labels: mv.correlation_heatmap(TABLE, labels=labels)),
    "two sets": ("c", lambda labels: mv.correlation_heatmap(TABLE, x=["c0"], labels=labels)),
}
every_chart = pytest.mark.parametrize(("prefix", "chart"), CHARTS.values(), ids=CHARTS)


def places(chart):
    return {text.text: text.center for text in Picture(chart).texts}


@every_chart
@pytest.mark.parametrize("kind", [dict, pd.Series])
def test_a_mapping_renames_its_lines(prefix, chart, kind):
    before = places(chart([f"{prefix}2", f"{prefix}0"]))
    after = places(chart(kind({f"{prefix}2": "x2", f"{prefix}0": "x0"})))
    assert f"{prefix}0" not in after
    assert f"{prefix}1" in after
    for line in "02":
        assert after[f"x{line}"] == pytest.approx(before[prefix + line], abs=3)


@every_chart
def test_a_label_that_matches_nothing_is_reported(prefix, chart):
    with pytest.warns(mv.DataWarning, match="the labels 'typo' match no"):
        assert "Alpha" in places(chart({f"{prefix}0": "Alpha", "typo": "Beta"}))
    with pytest.raises(mv.DataError, match="'typo'"):
        chart({"typo": "Beta"})


@pytest.mark.parametrize(
    "chart",
    [
        lambda table, labels: mv.heatmap(table, row_labels=labels),
        lambda table, labels: mv.dendrogram(mv.hclust(table), labels=labels),
    ],
)
def test_rows_that_a_column_names_are_renamed_too(chart):
    table = TABLE.reset_index(names="gene")
    assert {"Alpha", "r0"} <= set(places(chart(table, {"r1": "Alpha"})))
    assert {"R0", "R4"} <= set(places(chart(table, table["gene"].str.upper()[::-1])))
    assert {"r0", "r4"} <= set(places(chart(table, table["gene"][3:])))
