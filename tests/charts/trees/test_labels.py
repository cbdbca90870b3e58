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
@pytest.mark.parametrize("kind", [dict])
def test_a_mapping_renames_its_lines(prefix, chart, kind):
    before = places(chart([f"{prefix}2", f"{prefix}0"]))
    after = places(chart(kind({f"{prefix}2": "x2", f"{prefix}0": "x0"})))
    assert f"{prefix}0" not in after
    assert f"{prefix}1" in after
    for line in "02":
        assert after[f"x{line}"] == pytest.approx(before[prefix + line], abs=3)
