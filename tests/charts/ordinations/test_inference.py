"""Tests, references and the newer fits, as they reach the picture."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests import datasets
from tests.datasets import SPECIES
from tests.pictures import Picture

sites, cars = datasets.sea_bed(), datasets.mtcars()
OUTSIDE = ["pollution", "depth", "temperature", "sediment"]
fit = mv.pca(sites, SPECIES, transform="sqrt", scale=False).add_variables(OUTSIDE)
FITS = {
    "levels": lambda: fit,
    "cca": lambda: mv.cca(sites, SPECIES, OUTSIDE),
    "dbrda": lambda: mv.regression(sites, SPECIES, OUTSIDE[:3], metric="cityblock"),
    "partial": lambda: mv.regression(sites, SPECIES, OUTSIDE[:3], given="sediment"),
    "famd": lambda: mv.famd(sites, OUTSIDE),
    "rotated": lambda: mv.pca(sites, SPECIES).rotate(3),
}


def test_arrows_keep_what_test_variables_finds():
    assert (fit.test_variables(OUTSIDE)["p_value"] <= 0.05).tolist() == [True, False, False, True]
    picture = Picture(mv.biplot(fit, mv.Arrows(p_max=0.05)))
    assert {"pollution", "sediment: S"} <= set(picture.words())
    assert not {"temperature", "a"} & set(picture.words())
    assert "Not drawn: depth, temperature." in picture.prose


@pytest.mark.parametrize("components", [1, (1, 2), (1, 2, 3)])
def test_a_map_with_nothing_significant_says_so(components):
    lone = mv.pca(sites, SPECIES).add_variables("temperature")
    chart = mv.biplot(lone, mv.Points(), mv.Arrows(p_max=0.001), components=components)
    assert "Not drawn: temperature." in Picture(chart).prose


def test_levels_are_not_stretched_with_the_arrows():
    picture = Picture(mv.biplot(fit, mv.Arrows(), stretch=3))
    diamonds = [item for item in picture.marks("symbol") if item.get("shape") == "diamond"]
    means = fit.scores.groupby("sediment", sort=False)[["PC1", "PC2"]].mean()
    assert_allclose(picture.to_data(diamonds), means, atol=0.02)


def test_a_map_reports_its_tests():
    tests = [test(sites, "sediment", SPECIES) for test in (mv.permanova, mv.dispersion)]
    prose, first = Picture(mv.biplot(fit, test=tests)).prose, tests[0].iloc[0]
    told = f"R² = {first['r_squared']:.2f}, F = {first['f']:.2f}, p = {first['p_value']}."
    assert f"PERMANOVA (999 permutations): sediment, {told}" in prose
    assert "Dispersion (999 permutations)" in prose
    assert "Transform: sqrt." in prose


def test_an_adjusted_p_value_is_the_one_reported():
    test = mv.permanova(sites, "sediment", SPECIES).assign(p_adjusted=[0.0123, None, None])
    assert ", adjusted p = 0.0123." in Picture(mv.biplot(fit, test=test)).prose


@pytest.mark.parametrize("name", FITS)
@pytest.mark.slow
def test_new_fits_work_in_every_kind_of_map(name):
    own, shared = FITS[name](), {"color": "sediment"}
    layers = [mv.Hulls(), mv.Ellipses(), mv.Points(), mv.Centroids(), mv.Labels(), mv.Arrows()]
    charts = [
        mv.biplot(own, *layers, **shared),
        mv.biplot(own, mv.Points(), mv.CalibratedAxes(), scaling="rows", facet="block"),
        mv.biplot(own, components=1),
        mv.biplot(own, components=(1, 2, 3)),
        mv.biplot(own, scaling=("rows", "columns")),
        mv.link(mv.biplot(own), mv.pairs(own, lower=[mv.Points(), mv.Arrows()], **shared)),
        mv.correlation_circle(own),
        mv.scree(own),
        mv.loadings(own),
    ]
    assert all(own.components[0] in chart.to_json(validate=False) for chart in charts)


def test_pairs_tell_of_tied_axes():
    table = pd.DataFrame(np.vstack([np.diag([3.0, 1, 1]), -np.diag([3.0, 1, 1])]))
    assert (
        "PC2 and PC3 have the same variance" in Picture(mv.pairs(mv.pca(table, scale=False))).prose
    )


def test_a_scree_draws_the_tables_reference():
    own = mv.pca(cars)
    picture = Picture(mv.scree(own, values="variance", reference="parallel"))
    unit, zero = picture.scale("y")
    heights = [(item["y"] - zero) / unit for item in picture.marks("symbol")]
    assert_allclose(heights, own.parallel_analysis()["upper"], atol=0.01)
    assert "the leading 2 components" in picture.prose


def test_contributions_have_the_line_of_equal_shares():
    picture = Picture(mv.loadings(fit, values="contribution", components=1))
    widths = sorted(item["width"] for item in picture.marks("rect"))
    shares = fit.diagnostics.query("side == 'column' and component == 'PC1'")["contribution"][:5]
    assert_allclose(np.divide(widths, sum(widths)), sorted(shares), atol=0.002)
    [line] = [item for item in picture.marks("rule") if item.get("strokeDash")]
    zero = picture.marks("rect")[0]["x"]
    assert_allclose(line["x"] - zero, sum(widths) / 5, atol=0.2)


def test_a_long_silhouette_keeps_its_worst_row():
    tree = mv.hclust(np.random.default_rng(0).normal(size=(900, 2)))
    picture, widths = Picture(mv.silhouette(tree, 3)), tree.silhouette(3)["width"]
    bars = picture.marks("rect")
    span = max(bar["x"] + bar["width"] for bar in bars) - min(bar["x"] for bar in bars)
    assert len(bars) < 510
    assert_allclose(span / max(bar["width"] for bar in bars), np.ptp(widths) / widths.max(), 0.01)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.biplot(mv.pca(cars), mv.Arrows(p_max=0.05)), "add_variables"),
        (lambda: mv.biplot(fit, mv.Arrows(["a"], p_max=0.05)), "can't test 'a'"),
        (lambda: mv.biplot(fit, test=cars), "test must be a table from"),
        (lambda: mv.scree(fit, reference="stick"), "reference='stick'"),
        (lambda: mv.loadings(FITS["dbrda"](), values="cos2"), "diagnostics"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
