"""Interactions, marginal tests, repeated measures, pairs of groups and ready distances."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from tests import datasets
from tests.compare import assert_same_axes, assert_same_p_values, assert_same_terms, numbers
from tests.datasets import SPECIES
from tests.pictures import Picture

R, ROW = datasets.from_r("designs"), np.arange(30)
sites = datasets.sea_bed().astype({"depth": float, "sediment": "category"})
sites = sites.assign(
    half=ROW >= 12,
    subject=[f"s{row // 3}" for row in ROW],
    visit=list("xyz") * 10,
    arm=list("pppqqq") * 5,
)
BRAY = {"columns": SPECIES, "metric": "braycurtis"}
ROOTS = pd.DataFrame(
    squareform(pdist(sites[SPECIES], "braycurtis") ** 0.5), sites.index, sites.index
)
CROSSED, REPEATED = ["sediment", "depth", "sediment:depth"], ["arm", "visit", "arm:visit"]
COEFFICIENTS = ["estimate", "std_error", "p_value"]


@pytest.mark.parametrize("theirs", R["sequential"], ids=lambda theirs: theirs["by"])
def test_interactions_agree_with_adonis2(theirs):
    assert_same_terms(mv.permanova(sites, theirs["by"].split(), **BRAY), theirs)


def test_marginal_tests_agree_with_vegan():
    terms = ["temperature", *CROSSED]
    table = mv.permanova(sites, terms, terms="marginal", **BRAY)
    assert table["term"].tolist() == ["temperature", "sediment:depth", "Residual", "Total"]
    assert_same_terms(table, R["marginal"])
    linear = mv.regression(sites, SPECIES, terms, scale=False)
    assert_same_terms(linear.anova(terms="marginal"), R["rda"], 29)
    unimodal = mv.cca(sites, SPECIES, terms[:2]).anova(terms="marginal")
    assert_allclose(unimodal["sum_of_squares"][:3], R["cca"]["sums"], rtol=1e-6)
    assert_allclose(unimodal["f"][:2], R["cca"]["f"], rtol=1e-6)


@pytest.mark.filterwarnings("ignore:The rows have only 252 distinct")
def test_units_agree_with_permute_in_any_order_of_rows():
    table = mv.permanova(sites, REPEATED, unit="subject", **BRAY)
    assert_same_p_values(table["p_value"][:2], [R["whole"]["p"][0], R["inside"]["p"][1]])
    mixed = sites.sample(frac=1, random_state=0)
    assert_frame_equal(mv.permanova(mixed, REPEATED, unit="subject", **BRAY), table)
    fit = mv.regression(sites, predictors=REPEATED, distances=ROOTS)
    expected = mv.permanova(sites, REPEATED, distances=ROOTS, unit="subject")
    assert_frame_equal(fit.anova(unit="subject"), expected)


def null_trial(seed, lost):
    """20 subjects who differ, and change with time, in two arms that don't."""
    random, subject = np.random.default_rng(seed), np.repeat(np.arange(20), 4)
    day = np.tile(np.arange(4.0), 20)
    values = random.normal(size=(80, 3)) + 2 * random.normal(size=(20, 3))[subject]
    table = pd.DataFrame(values + 3 * day[:, None])
    table = table.assign(subject=subject, day=day, arm=np.where(subject % 2, "p", "q"))
    return table.drop(random.choice(80, lost, replace=False))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::mvgrammar.DataWarning")
def test_a_treatment_between_subjects_holds_its_level():
    def rejected(tables, **options):
        terms, options = ["arm", "day", "arm:day"], options | {"permutations": 39}
        tests = (
            mv.permanova(null_trial(k, 12), terms, [0, 1, 2], seed=k, **options)
            for k in range(tables)
        )
        return np.mean([test["p_value"][[0, 2]] <= 0.05 for test in tests], axis=0)

    assert_allclose(rejected(300, unit="subject"), 0.05, atol=0.03)
    assert rejected(20)[0] > 0.25


def test_units_of_unequal_size_warn():
    with pytest.warns(mv.DataWarning, match="from 3 to 4 rows"):
        mv.permanova(null_trial(0, 1), "arm", [0, 1, 2], unit="subject", permutations=9)


def test_pairs_agree_with_adonis2_and_stand_under_a_map():
    table, theirs = mv.pairwise_permanova(sites, "sediment", **BRAY), pd.DataFrame(R["pairs"])
    assert list(table) == ["a", "b", "df", "r_squared", "f", "p_value", "p_adjusted"]
    assert table[["a", "b"]].to_numpy().tolist() == theirs[["a", "b"]].to_numpy().tolist()
    assert_allclose(table[["r_squared", "f"]], theirs[["r_squared", "f"]], rtol=1e-6)
    assert_same_p_values(table["p_value"], theirs["p"])
    assert table["p_adjusted"].min() == pytest.approx(3 * table["p_value"].min())
    assert "C vs G, R² =" in Picture(mv.biplot(mv.pca(sites, SPECIES), test=table)).prose


def test_a_pair_is_the_test_of_its_rows():
    options = {"columns": SPECIES, "unit": "subject"}
    pair = mv.pairwise_permanova(sites, "visit", **options).iloc[1]
    alone = mv.permanova(sites[sites["visit"] != "y"], "visit", **options).iloc[0]
    assert_allclose([pair["f"], pair["p_value"]], [alone["f"], alone["p_value"]])
    with pytest.warns(mv.DataWarning, match="no p_adjusted can fall below 0.15"):
        mv.pairwise_permanova(sites, "sediment", SPECIES, permutations=19)


def test_centroid_distances_agree_with_betadisper():
    table = mv.centroid_distances(sites, "sediment", **BRAY)
    assert table["sediment"].equals(sites["sediment"])
    assert_allclose(table["distance"], R["centroids"], rtol=1e-6)


def test_a_regression_with_an_interaction_agrees_with_lm():
    fit = mv.regression(sites, SPECIES, CROSSED)
    first = fit.coefficients.query("response == 'a'")
    assert first["predictor"].tolist()[-2:] == ["sediment: G × depth", "sediment: S × depth"]
    assert_allclose(first[COEFFICIENTS], np.array(R["lm"])[:, [0, 1, 3]], rtol=1e-6)
    assert_allclose(numbers(fit.transform(sites[:3]), fit), numbers(fit.scores, fit)[:3])


def test_a_nested_predictor_is_fitted_as_by_lm():
    with pytest.warns(mv.DataWarning, match="'block' is partly aliased with 'half'"):
        fit = mv.regression(sites, "a", ["half", "block"])
    assert_allclose(fit.coefficients[COEFFICIENTS], np.array(R["nested"])[:, [0, 1, 3]], rtol=1e-6)
    with pytest.raises(mv.DataError, match="'half' is aliased"):
        fit.anova(terms="marginal")


def test_ready_distances_agree_with_dbrda():
    fit = mv.regression(sites[::-1], predictors=["sediment", "depth"], distances=ROOTS)
    assert_allclose(29 * fit.variance["variance"], R["ready"]["eigenvalues"], rtol=1e-6)
    scores = numbers(fit.scores, fit)
    assert_same_axes(scores / np.linalg.norm(scores, axis=0), np.array(R["ready"]["lc"]))
    assert "depth" in Picture(mv.biplot(fit)).prose


def test_ready_distances_lose_the_rows_that_lack_a_predictor():
    gappy = sites.assign(sediment=sites["sediment"].mask(ROW == 0))
    with pytest.warns(mv.DataWarning, match="1 of 30 rows"):
        fit = mv.regression(gappy, predictors="sediment", distances=ROOTS)
    rest = mv.regression(sites[1:], SPECIES, "sediment", distances=ROOTS.iloc[1:, 1:])
    assert_frame_equal(fit.variance, rest.variance)
    assert rest.loadings["variable"].tolist() == SPECIES


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.permanova(sites, "arm*visit"), r"\['arm', 'visit', 'arm:visit'\]"),
        (lambda: mv.permanova(sites, "arm:vist"), "'vist' is not a column"),
        (lambda: mv.permanova(sites, ["arm:visit", "arm"]), "put it first"),
        (lambda: mv.permanova(sites, "arm", terms="margin"), "terms='margin'"),
        (lambda: mv.permanova(sites, "subject", unit="subject"), "can't also be a term"),
        (lambda: mv.permanova(sites, "arm", unit="subject", strata="visit"), "in several of"),
        (lambda: mv.dispersion(sites, "arm:visit"), "only permanova tests"),
        (lambda: mv.pairwise_permanova(sites, ["arm", "visit"]), "one column's groups"),
        (lambda: mv.regression(sites, predictors="arm"), "responses= or distances="),
        (lambda: mv.regression(sites, None, "arm", distances=ROOTS, metric="cosine"), "are given"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
