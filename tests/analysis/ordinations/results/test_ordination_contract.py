"""What holds for every ordination."""

import pickle
from functools import cache

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers

SIZES = ["mpg", "disp", "hp", "wt", "qsec"]
METHODS = {
    "pca": lambda cars: mv.pca(cars, SIZES),
    "svd": lambda cars: mv.svd(cars, SIZES),
    "ca": lambda cars: mv.ca(cars, SIZES),
    "mca": lambda cars: mv.mca(cars, ["cyl", "gear", "am"]),
    "regression": lambda cars: mv.regression(cars, SIZES[:3], ["wt", "qsec", "am"]),
    "partial": lambda cars: mv.regression(cars, SIZES[:3], ["wt", "qsec", "drat"], given="am"),
    "dbrda": lambda cars: mv.regression(cars, SIZES[:3], ["wt", "qsec"], metric="cityblock"),
    "cca": lambda cars: mv.cca(cars, SIZES[:3], ["wt", "qsec", "am"]),
    "famd": lambda cars: mv.famd(cars.astype({"gear": "category"}), [*SIZES, "gear"]),
    "rotated": lambda cars: mv.pca(cars, SIZES).rotate(3),
    "hellinger": lambda cars: mv.pca(cars, SIZES, transform="hellinger"),
    "lda": lambda cars: mv.lda(cars, "gear", SIZES),
    "classical": lambda cars: mv.mds(cars, SIZES, method="classical"),
    "mds": lambda cars: mv.mds(cars, SIZES),
    "tsne": lambda cars: mv.tsne(cars, SIZES, perplexity=5),
    "ordination": lambda cars: mv.ordination(cars, {"mpg": [1, 0, 2], "wt": [2, 1, -1]}),
}
MAPS = {"classical", "mds", "tsne"}
# Each member, and the methods that have it. All others must refuse it.
MEMBERS = {
    "loadings": METHODS.keys() - MAPS,
    "correlations": METHODS.keys() - MAPS,
    "variance": METHODS.keys() - {"mds", "tsne", "ordination"},
    "diagnostics": METHODS.keys() - {"dbrda", "lda", "mds", "tsne", "ordination"},
    "masses": {"ca", "mca", "cca"},
    "coefficients": {"regression", "partial", "lda"},
    "r_squared": {"regression", "partial"},
    "overall_r_squared": {"regression", "partial", "dbrda", "cca"},
    "means": {"lda"},
    "stress": {"classical", "mds"},
    "shepard": {"classical", "mds"},
    "kl_divergence": {"tsne"},
}


def methods(names=METHODS):
    return pytest.mark.parametrize("name", sorted(names))


@cache
def fitted(name):
    return METHODS[name](datasets.mtcars())


@methods()
@pytest.mark.filterwarnings("ignore:These correlations are of the table")
def test_a_member_is_there_or_refused(name):
    def has(member):
        try:
            return np.size(getattr(fitted(name), member)) > 0
        except mv.DataError:
            return False

    assert {m for m in MEMBERS if has(m)} == {m for m in MEMBERS if name in MEMBERS[m]}


@methods()
def test_scores_repeat_and_leave_the_input_alone(name):
    cars = datasets.mtcars()
    fit = METHODS[name](cars)
    assert_frame_equal(cars, datasets.mtcars())
    assert_frame_equal(fit.scores, fitted(name).scores, check_exact=True)
    assert fit.scores.index.equals(cars.index)
    assert tuple(fit.scores)[: len(fit.components)] == fit.components
    assert fit.scores["carb"].equals(cars["carb"])
    assert "32 rows" in repr(fit)
    assert_frame_equal(pickle.loads(pickle.dumps(fit)).scores, fit.scores)


@methods(METHODS.keys() - {"ordination"})
def test_the_largest_loading_or_score_is_positive(name):
    fit = fitted(name)
    values = numbers(fit.scores if name in MAPS else fit.loadings, fit)
    assert (values.max(axis=0) >= -values.min(axis=0) - 1e-9).all()


@methods(MEMBERS["variance"])
def test_variance_falls_and_its_shares_are_fractions(name):
    table = fitted(name).variance
    assert list(table)[:4] == ["component", "variance", "proportion", "cumulative"]
    assert table["variance"].is_monotonic_decreasing
    assert_allclose(table["cumulative"], table["proportion"].cumsum())
    assert 0.5 < table["cumulative"].iloc[-1] <= 1


@methods(MEMBERS["diagnostics"])
def test_contributions_add_up(name):
    table = fitted(name).diagnostics
    assert_allclose(table.groupby(["side", "component"])["contribution"].sum(), 1)
    known = table["side"] == "column" if name == "rotated" else slice(None)
    assert table["cos2"][known].between(0, 1 + 1e-9).all()


@methods(METHODS.keys() - {"mds", "tsne", "ordination"})
def test_the_fitted_rows_are_placed_on_their_scores(name):
    fit = pickle.loads(pickle.dumps(fitted(name).flip(2)))
    assert_frame_equal(fit.transform(datasets.mtcars()), fit.scores, atol=1e-9)


@methods({"pca", "svd", "regression", "lda"})
def test_correlations_are_those_of_the_columns(name):
    fit = fitted(name)
    columns = datasets.mtcars()[fit.correlations["variable"]]
    expected = [columns.corrwith(fit.scores[component]) for component in fit.components]
    assert_allclose(numbers(fit.correlations, fit), np.transpose(expected), atol=1e-9)


@methods()
def test_a_variable_that_is_linear_in_the_scores_is_fitted_exactly(name):
    fit = fitted(name)
    line = (7 + numbers(fit.scores, fit)[:, :2] @ [2, -3])[:, None]
    added = fit.add_variables(line).flip(1)
    assert_allclose(added.reconstruct()[0], line[:, 0])
    assert added.loadings["supplementary"].iloc[-1]
