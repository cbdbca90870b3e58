import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers, signs

R = datasets.from_r("pca")
COLUMNS = ["mpg", "disp", "hp", "drat", "qsec"]


def noise(rows, columns):
    return np.random.default_rng(1).normal(size=(rows, columns))


@pytest.mark.parametrize(
    ("case", "options"),
    [
        ("scaled", {}),
        ("unscaled", {"scale": False}),
        ("weighted_scaled", {"weights": "carb"}),
        ("weighted_unscaled", {"weights": "carb", "scale": False}),
    ],
)
def test_agrees_with_r(case, options):
    fit, r = mv.pca(datasets.mtcars(), COLUMNS, **options), R[case]
    turn = signs(numbers(fit.loadings, fit), r["rotation"])
    assert_allclose(fit.variance["variance"], np.square(r["sdev"]), rtol=1e-9)
    assert_allclose(numbers(fit.loadings, fit), r["rotation"] * turn, atol=1e-9)
    assert_allclose(numbers(fit.scores, fit), r["x"] * turn, atol=1e-8)


def test_iris_proportions_are_the_published_ones():
    shares = mv.pca(datasets.iris()).variance["proportion"]
    assert [float(f"{share:.3g}") for share in shares] == [0.730, 0.229, 0.0367, 0.00518]


def test_eu2008_cosines_are_the_published_correlations():
    fit = mv.pca(datasets.published("eu2008"))
    arrows = numbers(fit.coordinates("columns")[1], fit)
    assert_allclose(1 - pdist(arrows, "cosine"), [0.929, 0.243, 0.207], atol=5e-4)


@pytest.mark.parametrize(
    ("scaling", "metric"), [("columns", "mahalanobis"), ("rows", "seuclidean")]
)
def test_eu2008_distances(scaling, metric):
    table = datasets.published("eu2008")
    fit = mv.pca(table)
    rows = numbers(fit.coordinates(scaling)[0], fit)
    assert_allclose(pdist(rows), pdist(table.iloc[:, 2:], metric))


@pytest.mark.parametrize("scaling", ["rows", "columns", "balanced", 0, 0.3, 1])
def test_every_alpha_gives_back_the_scaled_table(scaling):
    table = datasets.published("eu2008").iloc[:, 2:]
    fit = mv.pca(table)
    rows, columns = (numbers(side, fit) for side in fit.coordinates(scaling))
    assert_allclose(rows @ columns.T, (table - table.mean()) / table.std(), atol=1e-12)


def test_a_column_weight_of_two_is_the_column_twice():
    table = datasets.mtcars()[COLUMNS]
    weighted = mv.pca(table, column_weights={"hp": 2})
    twice = mv.pca(table.assign(again=table["hp"]))
    assert_allclose(weighted.scores, twice.scores, atol=1e-10)
    assert_allclose(weighted.loadings.iloc[:, 1:], twice.loadings.iloc[:5, 1:], atol=1e-10)
    assert_allclose(weighted.transform(table), weighted.scores, atol=1e-10)


def test_weights_of_zero_make_rows_and_columns_supplementary():
    table = datasets.mtcars()[COLUMNS]
    fit = mv.pca(table, weights=np.arange(32) < 24, column_weights=[1, 1, 1, 1, 0])
    plain = mv.pca(table.iloc[:24], COLUMNS[:4]).add_variables("qsec")
    assert_allclose(fit.scores, numbers(plain.transform(table), plain), atol=1e-10)
    pd.testing.assert_frame_equal(fit.loadings, plain.loadings)


def test_a_series_of_weights_is_matched_by_index():
    table = datasets.mtcars()
    fit = mv.pca(table, COLUMNS, weights=table["carb"].sort_index())
    assert_allclose(fit.variance["variance"], np.square(R["weighted_scaled"]["sdev"]))


@pytest.mark.parametrize(
    ("asked", "kept"), [(2, 2), (0.7, 1), (0.95, 2), (0.96, 3), (1.0, 4), (1, 1)]
)
def test_n_components_is_a_count_or_a_fraction(asked, kept):
    variance = mv.pca(datasets.iris(), n_components=asked).variance
    assert len(variance) == kept
    assert variance["proportion"][0] == pytest.approx(0.7296, abs=1e-4)


def test_asking_for_more_components_than_there_are_warns():
    with pytest.warns(mv.DataWarning, match="only 4 components"):
        mv.pca(datasets.iris(), n_components=9)


@pytest.mark.parametrize("scale", [True, False])
def test_far_from_zero(scale):
    far = noise(500, 4) + 1e9
    near, fit = mv.pca(far - 1e9, scale=scale), mv.pca(far, scale=scale)
    assert_allclose(fit.variance["variance"], near.variance["variance"], rtol=1e-12)
    assert_allclose(fit.scores, near.scores, atol=2e-7)


def test_units_do_not_matter_when_scaled():
    values = noise(50, 4)
    assert_allclose(mv.pca(values * [1e-200, 1e-9, 1e12, 1e200]).scores, mv.pca(values).scores)


def test_tiny_components_of_an_unscaled_table_keep_their_digits():
    values = noise(60, 3) @ [[1, 0.5, 0.2], [0, 1, 0.4], [0, 0, 1]]
    fit = mv.pca(values * [1e-9, 1, 1e12], scale=False)
    # So far apart, each component is a column's residual on the larger columns.
    residuals = np.diag(np.linalg.cholesky(np.cov(values[:, ::-1].T))) * [1e12, 1, 1e-9]
    assert_allclose(fit.variance["variance"], residuals**2, rtol=1e-10)
    assert_allclose(fit.scores.std(), residuals, rtol=1e-8)


@pytest.mark.parametrize("offset", [0, 1e9])
def test_collinear_columns_add_no_component(offset):
    values = noise(100, 2)
    fit = mv.pca(np.column_stack([values, values @ [0.3, 1.7]]) + offset)
    assert fit.components == ("PC1", "PC2")
    assert fit.variance["cumulative"].iloc[-1] == pytest.approx(1)


def test_more_columns_than_rows():
    values = noise(8, 300) + 1e6
    fit = mv.pca(values, scale=False)
    assert len(fit.components) == 7
    assert_allclose(pdist(fit.scores), pdist(values))
    assert_allclose(fit.reconstruct(), values, rtol=1e-14)


def test_the_largest_loading_is_positive():
    fit = mv.pca(noise(30, 6))
    loadings = numbers(fit.loadings, fit)
    assert (loadings[np.abs(loadings).argmax(axis=0), range(6)] > 0).all()


@pytest.mark.parametrize(
    "convert", [pl.from_pandas, pa.Table.from_pandas, pd.DataFrame.convert_dtypes]
)
def test_other_tables_give_the_same_fit(convert):
    iris = datasets.iris()
    fit = mv.pca(convert(iris))
    assert_allclose(numbers(fit.scores, fit), numbers(mv.pca(iris).scores, fit))
    assert fit.scores["species"].tolist() == iris["species"].tolist()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n_components": 0}, "n_components=0 must be"),
        ({"n_components": 2.5}, "n_components=2.5 must be"),
        ({"missing": "skip"}, "missing='skip' is not an option"),
        ({"columns": ["species"]}, "'species' is not numeric"),
        ({"columns": ["petalWidth"] * 2}, "more than once"),
        ({"columns": "petalwidth"}, "Did you mean 'petalWidth'"),
        ({"weights": "species"}, "weights='species' must be numbers"),
        ({"weights": [1, 2]}, "one weight per row"),
        ({"weights": [-1] + [1] * 149}, "weights is -1 in row 0"),
        ({"weights": [1] + [0] * 149}, "has 1 row with a weight"),
        ({"column_weights": {"species": 1}}, "not analysed"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(mv.DataError, match=message):
        mv.pca(datasets.iris(), **options)


def test_a_table_of_distances_is_noticed():
    with pytest.warns(mv.DataWarning, match="pass it to an MDS as distances="):
        mv.pca(np.array([[0, 3, 4], [3, 0, 5], [4, 5, 0]]))
