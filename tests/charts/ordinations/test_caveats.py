"""What a map says when it would otherwise mislead."""

from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from mvgrammar.analysis.ordinations.results.ordination import solution_of
from mvgrammar.analysis.ordinations.results.views import space_of
from mvgrammar.analysis.ordinations.solvers import gram
from tests import datasets
from tests.awkward.tables import plain
from tests.pictures import Picture

NINE = pd.DataFrame(product("abc", "xyz"), columns=["g", "h"])
CUBE = pd.DataFrame(product([-1, 1], repeat=3), columns=[*"abc"])


def prose(chart):
    return " ".join(Picture(chart).prose.split())


def notes(fit, components=None, **options):
    return " ".join(map(str, space_of(solution_of(fit), components, None, **options).notes))


@pytest.mark.parametrize("chart", [mv.biplot, mv.correlation_circle, mv.loadings])
def test_a_chart_says_when_its_axes_tie_with_others(chart):
    assert "MCA1, MCA2, MCA3 and MCA4 have the same inertia" in prose(chart(mv.mca(NINE)))


@pytest.mark.parametrize(
    "fit",
    [
        lambda: mv.mca(NINE, n_components=2),
        lambda: mv.pca(CUBE, n_components=2),
        lambda: mv.mds(CUBE, method="classical"),
        lambda: mv.mds(distances=1 - np.eye(5), method="classical"),
    ],
)
def test_a_tie_with_a_component_that_was_not_kept_counts(fit):
    assert "and a component that was not kept have the same" in notes(fit())


@pytest.mark.parametrize("table", [CUBE, np.eye(5, 9)], ids=["tall", "wide"])
def test_the_quick_pca_finds_ties_too(table, monkeypatch):
    monkeypatch.setattr(gram, "LEAST_CELLS", 0)
    assert "not kept" in notes(mv.pca(table, scale=False, n_components=2))


def test_a_tie_among_the_axes_shown_only_turns_the_map():
    fit = mv.pca(CUBE * [2, 2, 1], scale=False)
    assert notes(fit) == ""
    assert "PC1 and PC2 have the same variance" in notes(fit, (1, 3))
    assert "arbitrary" in prose(mv.loadings(fit))
    assert "arbitrary" in prose(mv.loadings(fit, kind="line"))


def by_factors(predictors=("g", "h")):
    return mv.regression(plain(60), ["a", "b", "c"], list(predictors))


@pytest.mark.parametrize(("predictors", "spots"), [("gh", 6), ("g", 3), ("h", 2)])
def test_a_regression_on_factors_says_that_rows_share_spots(predictors, spots):
    assert f"The 60 rows fall on {spots} spots" in prose(mv.biplot(by_factors(predictors)))
    assert "spots" not in notes(mv.regression(plain(60), ["a", "b"], ["c", *predictors]))


def test_observed_scores_are_the_responses_on_the_fitted_axes():
    fit, responses = by_factors().flip(2), plain(60)[["a", "b", "c"]]
    axes = list(fit.components)
    expected = ((responses - responses.mean()) / responses.std()) @ fit.loadings[axes].to_numpy()
    assert_allclose(fit.observed_scores[axes], expected, atol=1e-12)
    assert list(fit.observed_scores) == list(fit.scores)


def test_unscaled_observed_scores_average_to_the_fitted_ones():
    table = plain(60)
    fit = mv.regression(table, ["a", "b", "c"], "g", scale=False)
    means = fit.observed_scores[["RDA1", "RDA2"]].groupby(table["g"]).transform("mean")
    assert_allclose(means, fit.scores[["RDA1", "RDA2"]], atol=1e-12)


@pytest.mark.parametrize("predictors", ["gh", "g"])
def test_a_biplot_draws_the_observed_scores(predictors):
    fit = by_factors(predictors).flip(1)
    picture = Picture(mv.biplot(fit, mv.Points(), scores="observed"))
    expected = fit.observed_scores[["RDA1", "RDA2"]]
    assert_allclose(picture.to_data(picture.points), expected, atol=0.01)
    assert "observed responses" in picture.prose
    assert "spots" not in picture.prose


def test_observed_scores_are_refused_where_there_are_none():
    with pytest.raises(mv.DataError, match="this PCA fit has one"):
        mv.biplot(mv.pca(plain()), scores="observed")
    with pytest.raises(mv.DataError, match="not to predictors"):
        mv.biplot(by_factors(), components=["g: mid", "h: yes"], scores="observed")


def test_the_correlations_of_given_coordinates_are_not_passed_off_as_the_datas():
    cars = datasets.mtcars()[["mpg", "disp", "hp", "drat", "wt", "qsec"]]
    pca = mv.pca(cars, n_components=2)
    fit = mv.ordination(pca.scores, pca.loadings)
    with pytest.warns(mv.DataWarning, match=r"overstate the data's.*add_variables"):
        assert abs(fit.correlations["PC1"][0]) == pytest.approx(0.998, abs=1e-3)
    with pytest.warns(mv.DataWarning, match="overstate"):
        assert "of the table that the coordinates give" in prose(mv.correlation_circle(fit))
    with pytest.warns(mv.DataWarning, match="overstate"):
        assert "not of the data" in prose(mv.loadings(fit, values="correlation"))
    with pytest.warns(mv.DataWarning, match="overstate"):
        mv.biplot(fit, mv.Arrows(color="cos2"))
    assert "Shown here" not in mv.biplot(fit).to_json()
    whole = mv.pca(cars)
    assert_frame_equal(mv.ordination(whole.scores, whole.loadings).correlations, whole.correlations)
    true = mv.ordination(pca.scores).add_variables(cars).correlations
    assert abs(true["PC1"][0]) == pytest.approx(0.939, abs=1e-3)


def setosa_only():
    iris = datasets.iris()
    partial = iris["sepalWidth"].where(iris["species"] == "setosa").rename("w")
    with pytest.warns(mv.DataWarning, match="without 100 missing values"):
        return mv.pca(iris).flip(1).add_variables(partial).flip(2), partial.dropna()


@pytest.mark.parametrize("axes", [["PC1", "PC2"], ["PC3", "PC1"]])
def test_a_variable_with_missing_values_is_regressed_on_the_axes_shown(axes):
    fit, partial = setosa_only()
    scores = fit.scores[axes]
    x = np.column_stack([np.ones(50), scores[:50]])
    (center, *slopes), (missed,) = np.linalg.lstsq(x, partial)[:2]
    r_squared = 1 - missed / partial.var() / 49

    vectors = space_of(solution_of(fit), axes, None).vectors
    assert_allclose(vectors.gradients[-1], slopes)
    assert vectors.center[-1] == pytest.approx(center)
    assert vectors.quality[-1] == pytest.approx(r_squared)

    picture = Picture(mv.correlation_circle(fit, components=axes))
    heading = slopes * scores.std()
    arrow = heading / np.linalg.norm(heading) * np.sqrt(r_squared)
    assert_allclose(picture.to_data(picture.arrowheads)[-1], arrow, atol=1e-3)


def test_a_variable_with_missing_values_is_reconstructed_by_that_regression():
    fit, partial = setosa_only()
    missed = fit.reconstruct(2)["w"][:50] - partial
    assert 1 - missed.var() / partial.var() == pytest.approx(0.997, abs=5e-4)
    assert_allclose(fit.reconstruct(0)["w"], partial.mean())


def test_arrows_on_correlated_axes_stay_in_the_circle():
    table = plain(30).assign(total=lambda table: table.a + table.b)
    fit = mv.ordination(table, components=["a", "b"]).add_variables("total")
    assert (fit.correlations[["a", "b"]] ** 2).to_numpy().sum() > 1.1
    picture = Picture(mv.correlation_circle(fit))
    assert np.linalg.norm(picture.to_data(picture.arrowheads)) == pytest.approx(1, abs=1e-3)
