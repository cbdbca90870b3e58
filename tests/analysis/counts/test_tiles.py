import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.counts import answers, lopsided, titanic


def assert_a_tiling(table):
    x, x2, y, y2 = table[["x", "x2", "y", "y2"]].to_numpy().T
    assert_allclose((x2 - x) * (y2 - y), table["proportion"], atol=1e-14)
    assert (x.min(), x2.max(), y.min(), y2.max()) == (0, 1, 0, 1)
    across = np.minimum.outer(x2, x2) > np.maximum.outer(x, x)
    down = np.minimum.outer(y2, y2) > np.maximum.outer(y, y)
    assert not np.triu(across & down, 1).any()


@pytest.mark.parametrize("seed", range(24))
def test_tiles_do_not_overlap_and_have_areas_in_proportion(seed):
    assert_a_tiling(mv.tiles(lopsided(seed), weights="w"))


def test_so_do_those_of_a_table_too_large_to_list():
    assert_a_tiling(mv.tiles(answers(300, 8, 6)))


def test_so_do_tiny_weights_beside_huge_ones():
    data = pd.DataFrame({"a": list("xxyy"), "b": list("uvuv"), "w": [1e12, 1e12, 1e-9, 3e-9]})
    table = mv.tiles(data, weights="w")
    assert_a_tiling(table)
    assert table["y2"].tolist() == pytest.approx([0.5, 1, 0.25, 1])


def test_variables_split_x_and_y_in_turn():
    table = mv.tiles(titanic(), ["Class", "Sex", "Age"])
    assert list(table)[3:] == ["count", "proportion", "expected", "residual", "x", "x2", "y", "y2"]
    boys = table.iloc[0]
    assert (boys["x2"], boys["y2"]) == pytest.approx((325 / 2201 * 5 / 180, 180 / 325))
