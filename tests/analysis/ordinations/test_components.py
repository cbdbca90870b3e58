"""How many components to keep, and their rotation."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.compare import assert_same_axes, numbers

R, cars = datasets.from_r("inference"), datasets.mtcars()
fit = mv.pca(cars)


def test_varimax_agrees_with_psych():
    turned = fit.rotate(3)
    assert turned.components == ("RC1", "RC2", "RC3")
    tables = turned.correlations, turned.coordinates("columns")[0]
    ours = np.vstack([numbers(table, turned) for table in tables])
    theirs = np.vstack(list(R["varimax"].values()))
    assert_allclose(ours, theirs * np.sign((ours * theirs).sum(axis=0)), atol=1e-6)
    assert_allclose(turned.variance["variance"], np.square(ours[:11]).sum(axis=0))


def test_rotation_keeps_the_fitted_table_whatever_the_signs():
    turned = fit.flip(2).rotate(3)
    assert_frame_equal(turned.reconstruct(), fit.reconstruct(3))
    assert_frame_equal(turned.transform(cars), fit.rotate(3).scores)


def test_varimax_leaves_a_start_that_is_its_worst():
    values = np.random.default_rng(0).normal(size=(50, 2)) @ [[1, 0.5], [0.5, 1]]
    loadings = mv.pca(values).rotate(2).correlations[["RC1", "RC2"]].abs()
    assert (loadings.max(axis=1) > 1.5 * loadings.min(axis=1)).all()


def test_parallel_analysis_agrees_with_psych():
    table = fit.parallel_analysis(499)
    assert list(table) == ["component", "variance", "expected", "upper", "keep"]
    assert_allclose(table["expected"], R["parallel"]["expected"], atol=0.04)
    assert table["keep"].sum() == R["parallel"]["keep"]


def test_references_ignore_the_order_of_rows_and_the_components_kept():
    other = mv.pca(cars.sample(frac=1, random_state=0), n_components=3)
    assert_frame_equal(other.parallel_analysis(), fit.parallel_analysis()[:3])
    assert_frame_equal(other.broken_stick(), fit.broken_stick()[:3])


def test_the_broken_stick_agrees_with_vegan():
    assert_allclose(fit.broken_stick()["expected"], R["broken_stick"], rtol=1e-6)


def test_contributions_agree_with_factominer():
    table = mv.pca(datasets.sea_bed(), datasets.SPECIES, scale=False).diagnostics
    table = table.query("side == 'column' and component in ('PC1', 'PC2')")
    ours = np.reshape([100 * table["contribution"], table["cos2"]], (10, 2))
    assert_same_axes(ours, np.vstack(list(R["contributions"].values())))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit.rotate(1), "k=1"),
        (lambda: fit.rotate(12), "has 11 components"),
        (lambda: fit.rotate(2, "promax"), "method='promax'"),
        (lambda: mv.ca(cars).rotate(2), "applies to a fit of mv.pca"),
        (lambda: fit.rotate(2).parallel_analysis(), "unrotated"),
        (lambda: mv.ca(cars, n_components=2).broken_stick(), "needs all the components"),
        (lambda: mv.regression(cars, "mpg", "wt").broken_stick(), "anova"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
