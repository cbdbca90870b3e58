import numpy as np
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal

import mvgrammar as mv
from tests import datasets
from tests.compare import assert_same_axes, assert_same_terms, numbers
from tests.datasets import SPECIES

R, sites = datasets.from_r("inference"), datasets.sea_bed()
THREE, TWO = ["temperature", "sediment", "pollution"], ["temperature", "depth"]
FITS = {
    "rda": lambda t: mv.regression(t, SPECIES, THREE, transform="hellinger"),
    "partial_rda": lambda t: mv.regression(t, SPECIES, TWO, given="sediment"),
    "dbrda": lambda t: mv.regression(t, SPECIES, THREE, metric="braycurtis"),
    "partial_dbrda": lambda t: mv.regression(
        t, SPECIES, ["depth", "pollution"], given="sediment", metric="braycurtis"
    ),
    "cca": lambda t: mv.cca(t, SPECIES, THREE),
    "partial_cca": lambda t: mv.cca(t, SPECIES, TWO, given="sediment"),
}
each_fit = pytest.mark.parametrize("name", FITS)
quietly = pytest.mark.filterwarnings("ignore:.*negative eigenvalue")


@each_fit
@quietly
def test_agrees_with_vegan(name):
    fit, theirs = FITS[name](sites), R["constrained"][name]
    # vegan's eigenvalues of Bray-Curtis distances are sums of squares, and ours are variances.
    unit = 29 if "dbrda" in name else 1
    eigenvalues = fit.variance["variance"].to_numpy() * unit
    assert_allclose(eigenvalues, [own for own in theirs["eigenvalues"] if own > 0], rtol=1e-6)
    assert_allclose(fit.overall_r_squared, sum(theirs["eigenvalues"]) / theirs["total"], rtol=1e-6)
    sizes = np.sqrt(eigenvalues[:2] * (29 if name in ("rda", "partial_rda") else 1))
    ours = np.vstack([numbers(fit.scores, fit), numbers(fit.observed_scores, fit)])[:, :2]
    assert_same_axes(ours / sizes, np.vstack([theirs["lc"], theirs["wa"]]))
    assert_same_terms(fit.anova(), theirs["anova"], 29 if name in ("rda", "partial_rda") else 1)


@each_fit
@quietly
def test_places_its_own_rows_and_ignores_their_order(name):
    fit, mixed = FITS[name](sites), FITS[name](sites.sample(frac=1, random_state=2))
    assert_allclose(numbers(fit.transform(sites), fit), numbers(fit.scores, fit), atol=1e-10)
    assert_frame_equal(mixed.scores.loc[sites.index], fit.scores)
    assert_frame_equal(mixed.anova(permutations=99), fit.anova(permutations=99))


def test_the_species_of_a_cca_agree_with_vegan():
    fit = FITS["cca"](sites)
    assert_same_axes(numbers(fit.loadings, fit)[:, :2], np.array(R["cca_species"]))


def test_anova_of_an_unscaled_regression_is_permanova():
    fit = mv.regression(sites, SPECIES, THREE, scale=False)
    assert_frame_equal(
        fit.anova(strata="block"), mv.permanova(sites, THREE, SPECIES, strata="block")
    )


def test_negative_eigenvalues_warn():
    with pytest.warns(mv.DataWarning, match="negative eigenvalue"):
        mv.regression(sites, SPECIES, [*THREE, "block"], metric="braycurtis")


def test_cca_leaves_out_empty_rows_and_species():
    empty = sites.assign(f=0)
    empty.loc["s2", SPECIES] = 0
    with pytest.warns(mv.DataWarning, match=r"1 empty row \('s2'\) and 1 empty column \('f'\)"):
        fit = mv.cca(empty, [*SPECIES, "f"], THREE)
    assert_frame_equal(fit.scores, FITS["cca"](sites.drop("s2")).scores)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.cca(sites, SPECIES, TWO, given="depth"), "both given and"),
        (lambda: mv.cca(sites.assign(x=sites["depth"] * 2), SPECIES, TWO, given="x"), "collinear"),
        (lambda: mv.cca(sites.assign(a=-1), SPECIES, TWO), "can't be negative"),
        (lambda: mv.regression(sites, SPECIES, TWO, metric="bray"), "metric='bray'"),
        (lambda: mv.pca(sites).anova(), "no predictors"),
        (lambda: mv.biplot(mv.cca(sites, SPECIES, TWO), components=TWO), "plain regression only"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
