import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers, signs

R = datasets.from_r("pca")
COLUMNS = ["mpg", "disp", "hp", "drat", "qsec"]


@pytest.fixture
def fit():
    return mv.pca(datasets.mtcars(), COLUMNS)


def test_scores_carry_the_index_and_the_other_columns(fit):
    others = datasets.mtcars().drop(columns=COLUMNS)
    assert_frame_equal(fit.scores.iloc[:, 5:], others)


def test_a_users_column_makes_way_for_ours():
    fit = mv.pca(datasets.iris().assign(PC1="mine", PC1_="also mine"))
    assert fit.scores[["PC1__", "PC1_"]].iloc[0].tolist() == ["mine", "also mine"]
    assert fit.scores["PC1"].dtype == float


def test_correlations_are_those_of_columns_and_scores():
    table = datasets.mtcars()[COLUMNS]
    fit = mv.pca(table, scale=False)
    assert_allclose(numbers(fit.correlations, fit), np.corrcoef(table.T, fit.scores.T)[:5, 5:])


def test_diagnostics_are_shares_of_the_whole_also_with_few_components(fit):
    scores = numbers(fit.scores, fit)
    table = mv.pca(datasets.mtcars(), COLUMNS, n_components=2).diagnostics
    rows, columns = (table[table["side"] == side] for side in ("row", "column"))
    assert rows["name"].tolist()[:3] == ["Mazda RX4", "Mazda RX4", "Mazda RX4 Wag"]
    assert_allclose(rows["cos2"], (scores**2 / (scores**2).sum(1, keepdims=True))[:, :2].ravel())
    assert_allclose(rows["contribution"], (scores**2 / (scores**2).sum(0))[:, :2].ravel())
    assert_allclose(columns["cos2"], numbers(fit.correlations, fit)[:, :2].ravel() ** 2)
    assert_allclose(columns["contribution"], numbers(fit.loadings, fit)[:, :2].ravel() ** 2)


def test_transform_matches_columns_by_name_as_r_does():
    table = datasets.mtcars()
    fit = mv.pca(table.iloc[:24], COLUMNS)
    turn = signs(numbers(fit.loadings, fit), R["first_24"]["rotation"])
    placed = fit.transform(table.iloc[24:, ::-1])
    assert_allclose(numbers(placed, fit), R["predicted"] * turn, atol=1e-9)
    with pytest.raises(mv.DataError, match="lack 'hp'"):
        fit.transform(table.drop(columns="hp"))


def test_transform_treats_gaps_as_the_fit_did(fit):
    table = datasets.mtcars().astype(float)
    new = table.head(3).assign(hp=[np.nan, 110, 93])
    with pytest.warns(mv.DataWarning, match="Left out 1 new row"):
        assert len(fit.transform(new)) == 2
    filling = mv.pca(table, COLUMNS, missing="mean")
    with pytest.warns(mv.DataWarning, match="Filled 1 missing value"):
        placed = filling.transform(new)
    assert_allclose(placed.iloc[:, :5], fit.transform(new.fillna(table["hp"].mean())).iloc[:, :5])


def test_an_added_variable_is_its_regression_on_the_axes(fit):
    added = fit.add_variables(datasets.mtcars()[["wt"]].sort_index())
    assert_allclose(added.reconstruct(2)["wt"], R["wt_on_plane"])
    assert_frame_equal(added.scores, fit.scores)
    assert added.loadings["supplementary"].tolist() == [False] * 5 + [True]


@pytest.mark.parametrize("scale", [True, False])
def test_an_added_copy_of_a_variable_is_that_variable_standardized(scale):
    table = datasets.mtcars()
    fit = mv.pca(table, COLUMNS, weights="carb", scale=scale)
    fit = fit.add_variables(table["hp"].rename("copy"))
    loadings, correlations = numbers(fit.loadings, fit), numbers(fit.correlations, fit)
    spread = 1 if scale else np.sqrt(np.cov(table["hp"], aweights=table["carb"]))
    assert_allclose(loadings[5], loadings[2] / spread, atol=1e-10)
    assert_allclose(correlations[5], correlations[2], atol=1e-10)


def test_added_variables_follow_the_rows_that_the_fit_kept():
    cars = datasets.cars().set_axis([0] * 406)
    with pytest.warns(mv.DataWarning):
        fit = mv.pca(cars)
    fit = fit.add_variables(cars["Weight_in_lbs"].rename("copy"))
    assert_allclose(numbers(fit.loadings, fit)[-1], numbers(fit.loadings, fit)[4], atol=1e-10)
    with pytest.raises(mv.DataError, match="can't be matched"):
        fit.add_variables(pd.DataFrame({"z": range(5)}, index=range(1, 6)))


def test_reconstruct_is_in_the_original_units(fit):
    table = datasets.mtcars()[COLUMNS].astype(float)
    assert_frame_equal(fit.reconstruct(), table)
    assert_allclose(fit.reconstruct(0).iloc[7], table.mean())
    missed = (((fit.reconstruct(2) - table) / table.std()) ** 2).sum().sum() / 31
    assert missed == pytest.approx(fit.variance["variance"][2:].sum())


def test_flip_mirrors_everything_together(fit):
    flipped, turn = fit.flip("PC2"), np.array([1, -1, 1, 1, 1])
    for name in ("scores", "loadings", "correlations"):
        assert_allclose(
            numbers(getattr(flipped, name), fit), numbers(getattr(fit, name), fit) * turn
        )
    assert_frame_equal(flipped.transform(datasets.mtcars()), flipped.scores)
    assert_frame_equal(flipped.reconstruct(2), fit.reconstruct(2))


def test_nothing_changes_a_fit():
    values = np.random.default_rng(0).normal(size=(20, 4))
    table = pd.DataFrame(values, copy=False)
    fit, twin = mv.pca(table, [0, 1, 2]), mv.pca(table.copy(), [0, 1, 2])
    values[:] = 0
    scores = fit.scores
    scores.iloc[:, 0] = 0
    assert_frame_equal(fit.scores, twin.scores)
    assert_frame_equal(fit.correlations, twin.correlations)
    with pytest.raises(AttributeError):
        fit.scores = scores


def test_survives_pickling(fit):
    copy = pickle.loads(pickle.dumps(fit.flip(1)))
    assert_frame_equal(copy.transform(datasets.mtcars()), fit.flip(1).scores)


def test_summaries_are_short():
    fit = mv.pca(np.random.default_rng(0).normal(size=(100, 40)))
    assert repr(fit).startswith("PCA: 100 rows, 40 variables, 40 components\n")
    assert repr(fit).count("\n") < 8
    assert "<td>PC1</td>" in fit._repr_html_()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda fit: fit.coordinates("gabriel"), "doesn't apply to PCA"),
        (lambda fit: fit.coordinates("row"), "Did you mean 'rows'"),
        (lambda fit: fit.coordinates(1.5), "from 0 to 1"),
        (lambda fit: fit.flip(0), "counted from 1"),
        (lambda fit: fit.reconstruct(6), "has 5 components"),
        (lambda fit: fit.add_variables("hp"), "already has 'hp'"),
    ],
)
def test_refusals_say_why(fit, call, message):
    with pytest.raises(mv.DataError, match=message):
        call(fit)
