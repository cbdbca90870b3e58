"""What must never change a result: the order of the rows, names, units, storage, the process."""

import os
import subprocess
import sys
from itertools import product

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mvgrammar as mv
from tests import datasets
from tests.awkward.calls import ANALYSES, Given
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
    "sammon": lambda t: of_map(mv.mds(t.data, method="sammon")),
    "observed scores": lambda t: numbers(
        mv.regression(t.data, [t.b, t.c], [t.a, t.g]).observed_scores.sort_index()
    ),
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
    "added variable": lambda t: numbers(
        mv.pca(t.data, [t.a, t.b]).add_variables(t.data[t.c]).loadings.iloc[:, 1:]
    ),
    "nonmetric mds": lambda t: of_map(mv.mds(t.data, method="nonmetric"))[-1:],
    "braycurtis": lambda t: of_tree(mv.hclust(t.data, metric="braycurtis")),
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


def assert_same(result, table, changed, tolerance=1e-6):
    expected = RESULTS[result](Given(table))
    assert np.isfinite(expected).any()
    assert_allclose(RESULTS[result](Given(changed)), expected, rtol=tolerance, atol=tolerance)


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


def subspaces(fit):
    """The distances between the rows within each set of tied axes."""
    scores = fit.scores[list(fit.components)].sort_index().to_numpy()
    variances = fit.variance["variance"].round(9).to_numpy()
    return [pdist(scores[:, variances == variance]) for variance in np.unique(variances)]


FACTORIAL = pd.DataFrame(product("pqr", "xyz", [1.0, 2.0]), columns=[*"gha"]).assign(
    b=lambda table: (table.g == "p") * 1.0, c=lambda table: (table.h == "x") * 1.0
)
TIED = {
    "mca": lambda table: mv.mca(table, ["g", "h"]),
    "pca": mv.pca,
    "classical mds": lambda table: mv.mds(table, method="classical", n_components=3),
    "regression": lambda table: mv.regression(table, ["b", "c"], ["g", "h"]),
}


@seeded
@pytest.mark.parametrize("fitted", TIED.values(), ids=TIED)
def test_row_order_only_turns_tied_axes_within_their_subspace(fitted, seed):
    first = fitted(FACTORIAL)
    assert len(subspaces(first)) < len(first.components)
    second = fitted(FACTORIAL.sample(frac=1, random_state=seed))
    assert_allclose(subspaces(second), subspaces(first), atol=1e-9)


@seeded
def test_row_order_keeps_the_neighbours_in_a_tsne_map(seed):
    table = sample(seed)[[*"abc"]] + 40 * (np.arange(30) % 3)[:, None]
    fit = mv.tsne(table.sample(frac=1, random_state=seed), perplexity=5)
    apart, same = pdist(fit.scores.sort_index()), pdist(np.arange(30)[:, None] % 3) == 0
    assert apart[same].max() < apart[~same].min()


INDEXES = {
    "offset": pd.Index(np.arange(30) * 3 + 100),
    "text": pd.Index([f"r{row:02}" for row in range(30)]),
    "floats": pd.Index(np.arange(30) / 7),
    "dates": pd.date_range("2020", periods=30, tz="UTC"),
    "categories": pd.CategoricalIndex([f"r{row:02}" for row in range(30)]),
    "two levels": pd.MultiIndex.from_product([[*"pqr"], range(10)]),
    "repeats": pd.Index([0] * 30),
}


@pytest.mark.parametrize("index", INDEXES)
@pytest.mark.parametrize("result", RESULTS)
def test_the_type_of_the_index_changes_nothing(result, index):
    table = sample(0)
    assert_same(result, table, table.set_axis(INDEXES[index]))


@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]"])
@pytest.mark.parametrize("result", RESULTS)
def test_single_precision_changes_nothing(result, dtype):
    single = sample(1).astype(dict.fromkeys("abc", dtype))
    assert_same(result, single.astype(dict.fromkeys("abc", float)), single)


COUNTED = {
    "crosstab": lambda table, **weights: numbers(mv.crosstab(table, given="g", **weights)),
    "lumped": lambda table, **weights: numbers(mv.crosstab(table, "g", max_levels=3, **weights)),
    "chi_square": lambda table, **weights: numbers(mv.chi_square(table, **weights)),
    "tiles": lambda table, **weights: numbers(mv.tiles(table, **weights)),
    "flows": lambda table, **weights: numbers(mv.flows(table, **weights)),
    "ca": lambda table, **weights: of_fit(mv.ca(table, ["g", "h"], **weights)),
    "mca": lambda table, **weights: [
        *numbers((fit := mv.mca(table, **weights)).loadings),
        *numbers(fit.variance),
    ],
    # Variances differ by their divisors, as weights need not be counts.
    "pca": lambda table, **weights: [
        *numbers((fit := mv.pca(_coded(table), ["g", "h"], **weights)).loadings),
        *fit.variance["proportion"],
    ],
    "svd": lambda table, **weights: numbers(mv.svd(_coded(table), ["g", "h"], **weights).variance),
}


def _coded(table):
    return table.assign(g=table["g"].cat.codes, h=table["h"].cat.codes)


@seeded
@pytest.mark.parametrize("result", COUNTED.values(), ids=COUNTED)
def test_a_tally_gives_what_its_rows_give(result, seed):
    rows = sample(seed)[["g", "h"]]
    tally = rows.value_counts().reset_index(name="n").sample(frac=1, random_state=seed)
    assert_allclose(result(tally, weights="n"), result(rows), atol=1e-9)


_DIGESTS = """
import hashlib, warnings
import mvgrammar as mv
from tests.awkward.calls import ANALYSES, CHARTS, Given
from tests.awkward.tables import TABLES

def show(name, text):
    print(name, hashlib.sha256(text.encode()).hexdigest())

given = Given(TABLES["gaps"]().assign(b=TABLES["plain"]().b))
with warnings.catch_warnings(record=True, action="always") as told:
    for name, call in ANALYSES.items():
        show(name, "".join(table.to_csv() for table in call(given)))
    for name, call in CHARTS.items():
        show(name, call(given).to_json(validate=False, sort_keys=False, indent=None))
    slider = mv.biplot(mv.pca(given.data), scaling=["rows", "columns"])
    show("slider", slider.to_json(validate=False, sort_keys=False, indent=None))
show("warnings", str([str(w.message) for w in told if w.category is mv.DataWarning]))
"""


@pytest.mark.slow
def test_numbers_specs_and_warnings_are_the_same_in_any_process():
    runs = [
        subprocess.Popen(
            [sys.executable, "-c", _DIGESTS],
            cwd=datasets.ROOT,
            env={**os.environ, "PYTHONHASHSEED": seed},
            stdout=subprocess.PIPE,
            text=True,
        )
        for seed in "12"
    ]
    first, second = (run.communicate()[0].splitlines() for run in runs)
    assert [run.returncode for run in runs] == [0, 0]
    assert len(first) > len(ANALYSES)
    assert first == second
