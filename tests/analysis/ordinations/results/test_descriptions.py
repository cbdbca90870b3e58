"""Profiles, weighted averages, imputation, outliers, oblique rotations, and what a fit tells."""

import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.compare import assert_same_axes, numbers, signs
from tests.datasets import SPECIES
from tests.pictures import Picture

R, sites, cars = datasets.from_r("descriptions"), datasets.sea_bed(), datasets.mtcars()
pcoa = mv.mds(sites, SPECIES, method="classical", metric="braycurtis")


def of_rank_two(rows, columns, noise, seed=0):
    random = np.random.default_rng(seed)
    signal = random.normal(size=(rows, 2)) @ random.normal(size=(2, columns))
    return pd.DataFrame(5 + signal + noise * random.normal(size=signal.shape))


@pytest.mark.parametrize(("name", "weights"), [("profiles", None), ("weighted", "carb")])
def test_profiles_agree_with_catdes(name, weights):
    table = mv.profiles(cars.astype({"gear": str}), "cyl", ["mpg", "wt", "gear"], weights=weights)
    for group, theirs in zip([4, 6, 8], R[name], strict=True):
        ours = table[table["group"] == group].set_index("variable").drop(columns="group")
        assert ours["v_test"].is_monotonic_decreasing
        assert_allclose(ours.loc[["mpg", "wt", "gear: 3", "gear: 4", "gear: 5"]], theirs, rtol=1e-6)


def test_a_profile_uses_the_rows_that_have_its_number():
    gappy = cars.assign(mpg=cars["mpg"].mask(np.arange(32) < 3))
    assert_frame_equal(mv.profiles(gappy, "am", "mpg"), mv.profiles(cars[3:], "am", "mpg"))


def test_averages_agree_with_wascores():
    fit = pcoa.add_variables(SPECIES, how="average")
    assert_same_axes(numbers(fit.loadings, fit), np.array(R["averages"]))
    assert "Weighted averages" in Picture(mv.biplot(fit)).prose
    with pytest.raises(mv.DataError, match="negative values"):
        pcoa.add_variables(sites[["depth"]] - 70, how="average")


@pytest.mark.parametrize("shape", [(200, 12), (15, 60)])
def test_imputation_recovers_a_table_of_low_rank(shape):
    whole = of_rank_two(*shape, noise=0)
    gappy = whole.mask(np.random.default_rng(1).random(shape) < 0.1).assign(kind="x")
    with pytest.warns(mv.DataWarning, match="by iterative PCA"):
        fit = pickle.loads(pickle.dumps(mv.pca(gappy, n_components=2, missing="impute")))
    assert_frame_equal(fit.imputed, whole.assign(kind="x"), atol=1e-3)


def test_imputed_values_are_those_of_the_published_formula():
    gaps = np.random.default_rng(1).random((40, 6)) < 0.1
    with pytest.warns(mv.DataWarning):
        fit = mv.pca(of_rank_two(40, 6, noise=0.7).mask(gaps), n_components=2, missing="impute")
    table = ((fit.imputed - fit.imputed.mean()) / fit.imputed.std()).to_numpy()
    left, d, right = np.linalg.svd(table, full_matrices=False)
    noise = 40 * np.sum(d[2:] ** 2) / (40 * 6 - 6 - 40 * 2 - 6 * 2 + 2**2 + 2)
    shrunken = left[:, :2] * (d - noise / d)[:2] @ right[:2]
    assert_allclose(table[gaps], shrunken[gaps], atol=1e-4)
    assert_allclose(fit.outliers(2)["q"], np.sum((left[:, 2:] * d[2:]) ** 2, axis=1))


@pytest.mark.parametrize("level", [0.9, 0.99])
def test_the_limits_flag_their_share_of_clean_rows(level):
    table = of_rank_two(40_000, 10, noise=0.5)
    fit = mv.pca(table[:20_000])
    for found in (fit.outliers(2, level), fit.outliers(2, level, new=table[20_000:])):
        shares = [(found[name] > found[f"{name}_limit"]).mean() for name in ("t2", "q")]
        assert_allclose(shares, 1 - level, rtol=0.25)


def test_t2_has_the_limits_of_few_rows():
    fit = mv.pca(of_rank_two(13, 4, noise=1))
    f = 4.1028  # the 95th percentile of F(2, 10), and 3.9823 is that of F(2, 11)
    assert fit.outliers(2)["t2_limit"][0] == pytest.approx(144 / 13 * f / (5 + f), rel=1e-4)
    new = fit.outliers(2, new=np.zeros((1, 4)))
    assert new["t2_limit"][0] == pytest.approx(2 * 168 / (13 * 11) * 3.9823, rel=1e-4)


def test_outliers_need_no_other_components_and_no_signs():
    options = {"transform": "sqrt", "column_weights": np.arange(11)}
    expected, few = mv.pca(cars, **options).outliers(3), mv.pca(cars, n_components=3, **options)
    assert_frame_equal(few.flip(2).outliers(3), expected)
    assert_frame_equal(few.flip(2).outliers(3, new=cars)[["t2", "q"]], expected[["t2", "q"]])


@pytest.mark.parametrize(("method", "tolerance"), [("oblimin", 1e-6), ("promax", 5e-3)])
def test_oblique_rotations_agree_with_psych(method, tolerance):
    fit, theirs = mv.pca(cars).rotate(3, method), R[method]
    pattern, phi = numbers(fit.loadings, fit), numbers(fit.component_correlations, fit)
    turned = signs(pattern, np.array(theirs["pattern"]))
    assert_allclose(pattern * turned, theirs["pattern"], atol=tolerance)
    assert_allclose(phi * np.outer(turned, turned), theirs["phi"], atol=tolerance)
    assert_allclose(fit.variance["variance"], theirs["variance"], rtol=tolerance)
    assert_allclose(numbers(fit.correlations, fit), pattern @ phi)
    assert_frame_equal(fit.reconstruct(), mv.pca(cars).reconstruct(3))
    assert_frame_equal(fit.transform(cars), fit.scores)
    assert "The components are correlated" in Picture(mv.biplot(fit)).prose


def test_promax_agrees_with_r_from_a_settled_varimax():
    fit, theirs = mv.pca(cars).rotate(3, "promax"), np.array(R["settled_promax"])
    ours = np.sort(np.abs(numbers(fit.loadings, fit)), axis=1)
    assert_allclose(ours, np.sort(np.abs(theirs), axis=1), atol=1e-6)


@pytest.mark.parametrize("chart", [mv.biplot, mv.scree])
def test_a_pcoa_says_so(chart):
    prose = Picture(chart(pcoa)).prose
    assert "PCoA1" in prose
    assert "MDS" not in prose
    assert "stress" not in prose + repr(pcoa)
    assert pcoa.components == ("MDS1", "MDS2")


def test_a_repr_says_what_was_done():
    logs = mv.pca(sites, SPECIES, transform="log", pseudocount=1)
    assert "Columns (plus 1, log, centred, scaled): a, b" in repr(logs)
    assert "Columns (centred): a" in mv.pca(sites, SPECIES, scale=False)._repr_html_()
    assert "Columns (braycurtis distances): a" in repr(pcoa)
    assert "(responses scaled)" in repr(mv.regression(sites, SPECIES, "depth"))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.pca(cars, missing="impute"), "Say how many"),
        (lambda: mv.pca(cars, missing="impute", n_components=2, transform="sqrt"), "table first"),
        (lambda: mv.pca(cars[cars > 0], missing="impute", n_components=11), "Ask for fewer"),
        (lambda: mv.pca(cars).imputed, "missing='impute'"),
        (lambda: mv.pca(cars).outliers(11), "leaves no q"),
        (lambda: mv.pca(cars).outliers(2, level=1), "between 0 and 1"),
        (lambda: pcoa.outliers(1), "fit of mv.pca"),
        (lambda: pcoa.add_variables("a", how="mean"), "how='mean'"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
