import numpy as np
import pandas as pd
import pytest

import mvgrammar as mv
from tests import datasets


def test_one_warning_tells_all_that_was_left_out_and_points_at_the_caller():
    table = datasets.cars().assign(same=0.3, nothing=np.nan)
    table.loc[0, "same"] = 0.1 + 0.2
    with pytest.warns(mv.DataWarning) as caught:
        fit = mv.pca(table)
    assert [str(warning.message) for warning in caught] == [
        "Left out 1 empty column ('nothing'); left out 14 of 406 rows with missing values "
        "(in 'Miles_per_Gallon', 'Horsepower'); left out 1 constant column ('same')."
    ]
    assert caught[0].filename == __file__
    assert fit.scores.index.equals(datasets.cars().dropna().index)


def test_gaps_can_be_filled_with_the_mean():
    cars = datasets.cars().select_dtypes("number")
    with pytest.warns(mv.DataWarning, match="Filled 14 missing values"):
        fit = mv.pca(cars, missing="mean")
    pd.testing.assert_frame_equal(fit.scores, mv.pca(cars.fillna(cars.mean())).scores)


def test_gaps_can_be_refused():
    with pytest.raises(mv.DataError, match="'Miles_per_Gallon' is missing in row 10"):
        mv.pca(datasets.cars(), missing="raise")


def test_a_stray_word_is_reported_with_its_cell():
    table = datasets.iris().astype({"petalWidth": str})
    table.loc[7, "petalWidth"] = "oops"
    with pytest.warns(mv.DataWarning, match="'petalWidth'.*row 7 has 'oops'"):
        mv.pca(table)
    with pytest.raises(mv.DataError, match="row 7 has 'oops'"):
        mv.pca(table, ["sepalWidth", "petalWidth"])


@pytest.mark.parametrize(
    "labels",
    [
        [0, 1, 2],
        [("a", 1), ("a", 2), "b"],
        pd.MultiIndex.from_tuples([("a", 1), ("a", 2), ("b", 1)]),
    ],
)
def test_any_column_label_works(labels):
    table = pd.DataFrame(np.random.default_rng(0).normal(size=(9, 3))).set_axis(labels, axis=1)
    fit = mv.pca(table, list(labels)[:2])
    assert fit.loadings["variable"].tolist() == list(labels)[:2]
    assert list(fit.scores) == ["PC1", "PC2", list(labels)[2]]


def test_repeated_names_are_numbered():
    table = datasets.iris().set_axis(["a", "a", "b", "a", "c"], axis=1)
    with pytest.warns(mv.DataWarning, match="numbered"):
        assert mv.pca(table).loadings["variable"].tolist() == ["a", "a (2)", "b", "a (3)"]
    assert list(table) == ["a", "a", "b", "a", "c"]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("cars.csv", "use mv.read"),
        (np.zeros((2, 2, 2)), "not a table"),
        (pd.DataFrame({"a": [1.0]}), "has 1 row"),
        (pd.DataFrame({"a": ["x", "y"]}), "no numeric columns"),
        (np.ones((5, 2)), "no variation"),
    ],
)
def test_tables_that_cannot_work(data, message):
    with pytest.raises(mv.DataError, match=message):
        mv.pca(data)


@pytest.mark.parametrize("rows", [20, 4000])
def test_stray_words_are_reported_until_they_are_half_of_a_column(rows):
    def table(words_in_20):
        cells = [f"w{row}" if row % 20 < words_in_20 else str(row) for row in range(rows)]
        return pd.DataFrame({"a": range(rows), "b": cells})

    with pytest.warns(mv.DataWarning, match="'b'.*row 0 has 'w0'"):
        mv.pca(table(9))
    assert mv.pca(table(10)).loadings["variable"].tolist() == ["a"]
