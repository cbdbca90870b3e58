import numpy as np
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers, signs

R = datasets.from_r("ordinations")
SPECIES, SITE = list("abcde"), ["pollution", "depth"]


@pytest.fixture
def bioenv():
    return datasets.published("bioenv", index_col=0)


def test_the_published_regression(bioenv):
    fit = mv.regression(bioenv, SPECIES, SITE)
    d = fit.coefficients.query("response == 'd'")
    assert d["predictor"].tolist() == ["(intercept)", *SITE]
    assert_allclose(d["estimate"], [6.13518, -1.38766, 0.14822], atol=5e-6)
    assert_allclose(d["std_error"], [6.25721, 0.48745, 0.06684], atol=5e-6)
    assert_allclose(d["p_value"][1:], [0.00834, 0.03520], atol=5e-6)
    assert_allclose(d["standardized"][1:], [-0.4457286, 0.3471993], atol=5e-8)
    assert_allclose(fit.r_squared["r_squared"], [0.529, 0.391, 0.218, 0.442, 0.235], atol=5e-4)
    assert fit.variance["proportion"][0] == pytest.approx(0.311, abs=5e-4)


@pytest.mark.parametrize(
    ("predictors", "scale", "published"),
    [(SITE, True, 0.363), (SITE, False, 0.415), ([*SITE, "temperature"], True, 0.371)],
)
def test_the_published_overall_fit(bioenv, predictors, scale, published):
    fit = mv.regression(bioenv, SPECIES, predictors, scale=scale)
    assert fit.overall_r_squared == pytest.approx(published, abs=5e-4)
    assert fit.variance["proportion"].sum() == pytest.approx(fit.overall_r_squared)


def test_a_categorical_predictor_agrees_with_lm_and_rda(bioenv):
    fit, r = mv.regression(bioenv, SPECIES, ["pollution", "sediment", "depth"]), R["rda"]
    terms = ["(intercept)", "pollution", "sediment: C", "sediment: G", "depth"]
    assert fit.coefficients["predictor"].tolist() == terms * 5
    ours = fit.coefficients[["estimate", "std_error", "p_value"]]
    assert_allclose(ours, np.array(R["lm"])[:, [0, 1, 3]], atol=1e-8)
    assert_allclose(fit.variance["proportion"], np.array(r["eig"]) / r["total"], atol=1e-9)
    turn = signs(numbers(fit.loadings, fit), r["v"])
    assert_allclose(numbers(fit.loadings, fit), r["v"] * turn, atol=1e-8)
    assert_allclose(numbers(fit.coordinates(0)[0], fit) / np.sqrt(29), r["u"] * turn, atol=1e-8)


def test_a_gap_in_a_categorical_predictor_drops_the_row(bioenv):
    bioenv.loc["s3", "sediment"] = None
    with pytest.warns(mv.DataWarning, match="1 of 30 rows.*'sediment'"):
        assert len(mv.regression(bioenv, SPECIES, "sediment").scores) == 29


@pytest.mark.parametrize(
    ("predictors", "message"),
    [
        ([*SITE, "temperature", "both"], "'pollution', 'depth', 'both' are collinear"),
        (["depth", "flat"], "no variation in 'flat'"),
        (["a"], "both a response and a predictor"),
        (["id"], "29 terms"),
    ],
)
def test_predictors_that_cannot_work(bioenv, predictors, message):
    table = bioenv.assign(both=bioenv["pollution"] - 2 * bioenv["depth"], flat=1, id=bioenv.index)
    with pytest.raises(mv.DataError, match=message):
        mv.regression(table, SPECIES, predictors)
