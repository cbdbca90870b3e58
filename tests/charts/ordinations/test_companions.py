import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.pictures import Picture


@pytest.fixture(scope="module")
def fit():
    return mv.pca(datasets.mtcars().iloc[:, :7])


@pytest.mark.parametrize(
    ("values", "column", "factor"), [("percent", "proportion", 100), ("variance", "variance", 1)]
)
def test_scree_draws_bars_under_their_running_total(fit, values, column, factor):
    picture = Picture(mv.scree(fit, values=values))
    picture.assert_legible()
    unit, zero = picture.scale("y")
    expected = fit.variance[column] * factor
    close = {"atol": expected.sum() / 300}
    assert_allclose([bar["height"] / -unit for bar in picture.marks("rect")[:7]], expected, **close)
    assert_allclose([(p["y"] - zero) / unit for p in picture.points], expected.cumsum(), **close)


def test_a_wide_fit_stays_legible_and_says_what_is_left_out():
    wide = mv.pca(np.random.default_rng(0).normal(size=(60, 200)))
    for chart, note in [
        (mv.scree(wide), "The first 20 of 59 components."),
        (mv.loadings(wide), "The 30 of 200 variables"),
        (mv.loadings(wide, kind="heatmap", width=200, height=120), "The 9 of 200 variables"),
        (mv.correlation_circle(wide), "15 best represented of 200"),
    ]:
        picture = Picture(chart)
        picture.assert_legible()
        assert note in picture.prose


@pytest.mark.parametrize("values", ["raw", "scaled", "correlation"])
def test_loading_bars_read_true(values):
    fit = mv.pca(datasets.iris(), scale=False)
    tables = {"raw": fit.loadings, "scaled": fit.coordinates(0)[1], "correlation": fit.correlations}
    picture = Picture(mv.loadings(fit, components=1, values=values))
    unit, zero = picture.scale("x")
    ends = [(2 * bar["x"] + bar["width"] - 2 * zero) / unit for bar in picture.marks("rect")]
    assert_allclose(ends, tables[values]["PC1"], atol=0.03)


def test_the_loadings_heatmap_prints_its_values(fit):
    picture = Picture(mv.loadings(fit, components=range(1, 6), values="correlation"))
    printed = [float(word.replace("−", "-")) for word in picture.words("mark") if "." in word]
    assert_allclose(printed, fit.correlations.iloc[:, 1:6].to_numpy().ravel(), atol=0.005)


def test_the_circle_holds_correlations_and_dashes_supplementary_variables(fit):
    fit = fit.add_variables(datasets.mtcars()[["gear"]])
    picture = Picture(mv.correlation_circle(fit, components=(1, 3)))
    assert_allclose(
        picture.to_data(picture.arrowheads), fit.correlations[["PC1", "PC3"]], atol=0.01
    )
    assert_allclose(np.hypot(*picture.to_data(picture.marks("line")).T), 1, atol=0.01)
    assert [rule.get("strokeDash") for rule in picture.marks("rule")].count([4, 3]) == 1


def test_shepard_leaves_tied_distances_where_they_are():
    ratings = np.random.default_rng(0).integers(1, 6, size=(50, 4))
    fit = mv.mds(ratings, metric="cityblock", scale=False)
    picture = Picture(mv.shepard(fit))
    assert_allclose(picture.to_data(picture.points)[:, 0], fit.shepard["distance"], atol=0.02)
