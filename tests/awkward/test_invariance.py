"""Row order, units and column names don't change results that shouldn't depend on them."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.awkward.calls import Given
from tests.awkward.tables import plain

seeded = pytest.mark.parametrize("seed", range(4))


def sample(seed):
    """Categoricals fix the order of their levels, which would otherwise follow the rows."""
    table, random = plain(30, seed), np.random.default_rng(seed)
    return table.assign(
        g=pd.Categorical(random.choice([*"pqrs"], 30)),
        h=pd.Categorical(random.choice([*"xyz"], 30)),
    )


def numbers(table):
    return table.select_dtypes("number").to_numpy(dtype=float).ravel()


def of_fit(fit):
    """Scores with their signs, row by row, and the shares of variance."""
    return [*numbers(fit.scores[list(fit.components)].sort_index()), *fit.variance["proportion"]]


def of_map(fit):
    return [*numbers(fit.scores[list(fit.components)].sort_index()), fit.stress]


def of_tree(tree):
    clusters = tree.cut(4)["cluster"].sort_index().to_numpy()
    return [*tree.merges["height"], *(clusters[:, None] == clusters).ravel()]


def of_regression(fit):
    slopes = fit.coefficients[fit.coefficients["predictor"] != "(intercept)"]
    return [*of_fit(fit), *slopes["standardized"], *slopes["p_value"], *fit.r_squared["r_squared"]]


def of_cells(cells):
    return np.sort(cells["shown"].to_numpy())


# Results that neither a column's unit nor its origin affects.
UNITLESS = {
    "pca": lambda t: of_fit(mv.pca(t.data)),
    "pca loadings": lambda t: numbers(mv.pca(t.data).loadings.iloc[:, 1:]),
    "lda": lambda t: np.abs(of_fit(mv.lda(t.data, t.g))),
    "regression": lambda t: of_regression(mv.regression(t.data, [t.b, t.c], [t.a, t.g])),
    "classical mds": lambda t: of_map(mv.mds(t.data, method="classical")),
    "metric mds": lambda t: of_map(mv.mds(t.data)),
    "hclust": lambda t: of_tree(mv.hclust(t.data, scale=True)),
    "ward": lambda t: of_tree(mv.hclust(t.data, scale=True, method="ward")),
    "heatmap_cells": lambda t: of_cells(mv.heatmap_cells(t.data, scale=True)),
} | {
    method: lambda t, method=method: numbers(mv.correlation(t.data, method=method).iloc[:, 2:])
    for method in ("pearson", "spearman", "kendall")
}
RESULTS = UNITLESS | {
    "unscaled pca": lambda t: of_fit(mv.pca(t.data, scale=False, weights=t.c)),
    "lda with signs": lambda t: of_fit(mv.lda(t.data, t.g)),
    "svd": lambda t: of_fit(mv.svd(t.data)),
    "ca": lambda t: of_fit(mv.ca(t.data)),
    "mca": lambda t: [*of_fit(fit := mv.mca(t.data)), *fit.variance["adjusted_proportion"]],
    "smooth": lambda t: numbers(mv.smooth(t.data, t.a, t.b)),
    "crosstab": lambda t: numbers(mv.crosstab(t.data, t.groups, weights=t.a, given=t.g)),
    "chi_square": lambda t: numbers(mv.chi_square(t.data, t.groups)),
    "flows": lambda t: numbers(mv.flows(t.data, t.groups)[["count", "start", "end"]]),
    "tiles": lambda t: numbers(mv.tiles(t.data, t.groups)),
}
NAMES = [["z.1", 'y "2"', "x\\3", "w\n4", "身長"], [4, 3, 2, 1, 0], [("m", n) for n in range(5)]]


def assert_same(result, table, changed):
    expected = RESULTS[result](Given(table))
    assert np.isfinite(expected).any()
    assert_allclose(RESULTS[result](Given(changed)), expected, rtol=1e-6, atol=1e-6)


@seeded
@pytest.mark.parametrize("result", RESULTS)
def test_row_order_changes_nothing(result, seed):
    table = sample(seed)
    assert_same(result, table, table.sample(frac=1, random_state=seed))


@seeded
@pytest.mark.parametrize("result", UNITLESS)
def test_each_columns_unit_and_origin_change_nothing(result, seed):
    table, random = sample(seed), np.random.default_rng(seed)
    units = dict(zip("abc", random.permutation([1e-9, 2.54, 1e12]), strict=True))
    changed = {name: (table[name] + random.normal(0, 1000)) * unit for name, unit in units.items()}
    assert_same(result, table, table.assign(**changed))


@pytest.mark.parametrize("names", NAMES, ids=["text", "integers", "tuples"])
@pytest.mark.parametrize("result", RESULTS)
def test_column_names_change_nothing(result, names):
    table = sample(0)
    assert_same(result, table, table.set_axis(pd.Index(names, tupleize_cols=False), axis=1))


@pytest.mark.parametrize("unit", [1e-9, 1e12])
@pytest.mark.parametrize(
    ("result", "power"),
    [
        (lambda table: mv.pca(table, scale=False).scores[["PC1", "PC2"]], 1),
        (lambda table: mv.svd(table).scores[["SV1", "SV2"]], 1),
        (lambda table: mv.ca(table).scores[["CA1", "CA2"]], 0),
        (lambda table: mv.mds(table, scale=False, method="sammon").scores, 1),
        (lambda table: mv.hclust(table).merges[["height"]], 1),
        (lambda table: mv.smooth(table, "a", "b"), 1),
        (lambda table: mv.tiles(table, ["g", "h"], weights="a")[["x", "x2", "y", "y2"]], 0),
    ],
    ids=["pca", "svd", "ca", "mds", "hclust", "smooth", "tiles"],
)
def test_one_unit_for_all_columns_only_scales_the_result(result, power, unit):
    table = sample(0)
    changed = table.assign(**{name: table[name] * unit for name in "abc"})
    assert_allclose(numbers(result(changed)) / unit**power, numbers(result(table)), atol=1e-6)


def test_tsne_ignores_column_names():
    table = sample(0)
    maps = (mv.tsne(t, perplexity=5).scores for t in (table, table.set_axis(NAMES[1], axis=1)))
    assert_allclose(*map(numbers, maps))
