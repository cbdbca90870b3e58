"""Maps that would look like a result and be none."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from mvgrammar.analysis.ordinations.methods.lda_validation import accuracies
from tests import datasets
from tests.pictures import Picture

ITERATIVE = ["metric", "relative", "sammon", "nonmetric"]


def noise(rows, columns, seed=0):
    return pd.DataFrame(np.random.default_rng(seed).normal(size=(rows, columns)))


@pytest.mark.filterwarnings("ignore:The stress is")
@pytest.mark.parametrize(("rows", "step"), [(6, 2), (12, 3)])
@pytest.mark.parametrize("method", ITERATIVE)
def test_a_chain_of_zeros_is_a_line_of_distinct_points(method, rows, step):
    i = np.arange(rows)
    along, across = mv.mds(distances=abs(i[:, None] - i) // step, method=method).scores.T.to_numpy()
    assert (np.diff(along) * np.sign(along[-1]) > 0.1).all()
    assert_allclose(across, 0, atol=0.02)


@pytest.mark.parametrize("method", ITERATIVE)
def test_only_rows_alike_in_every_distance_share_a_spot(method):
    square = squareform(pdist(noise(12, 5).iloc[[0, *range(12), 0]]))
    square[2, 3] = square[3, 2] = 0
    square[1, 5] = square[5, 1] = np.nan
    apart = squareform(pdist(mv.mds(distances=square, method=method).scores))
    assert np.argwhere(np.triu(apart == 0, 1)).tolist() == [[0, 1], [0, 13], [1, 13]]


@pytest.mark.parametrize("rows", [[7], [7, 31]])
@pytest.mark.slow
def test_outliers_that_crush_a_nonmetric_map_are_named(rows):
    table = noise(60, 6)
    table.loc[rows, [0, 1]] += 30 * np.eye(2)[: len(rows)]
    named = r"\((7|7, 31|31, 7)\b.*one spot.*method='metric'"
    with pytest.warns(mv.DataWarning, match=named):
        fit = mv.mds(table, method="nonmetric", scale=False)
    assert "may be degenerate" in Picture(mv.biplot(fit)).prose
    assert mv.mds(table, scale=False).stress > 0.01


def with_a_lone_row():
    counts = pd.DataFrame(np.random.default_rng(0).poisson(5, (20, 8))).assign(rare=0)
    counts.loc[20] = [0] * 8 + [30]
    return counts


@pytest.mark.parametrize("metric", ["braycurtis", "jensenshannon"])
def test_a_row_that_shares_nothing_is_named(metric):
    with pytest.warns(mv.DataWarning, match="Row 20 shares nothing with the rest"):
        mv.mds(with_a_lone_row(), method="nonmetric", metric=metric)


def test_ca_names_the_rows_that_share_nothing():
    with pytest.warns(mv.DataWarning, match=r"the rows \(20\) share no column"):
        mv.ca(with_a_lone_row())


@pytest.mark.parametrize("table", [noise(4, 5), noise(30, 5).add(np.arange(30) % 2 * 20, axis=0)])
def test_next_to_no_stress_warns(table):
    with pytest.warns(mv.DataWarning, match="may be degenerate.*mv.shepard"):
        mv.mds(table, method="nonmetric")


@pytest.mark.parametrize("columns", [15, 27, 200])
def test_lda_of_wide_noise_warns_and_says_how_it_does_on_new_rows(columns):
    told = r"Leave-one-out accuracy is [1-4]?\d%, where chance is 33%"
    with pytest.warns(mv.DataWarning, match=told):
        fit = mv.lda(noise(30, columns).assign(g=np.arange(30) % 3), "g")
    assert "Leave-one-out" in Picture(mv.biplot(fit)).prose


def test_lda_of_wide_but_distinct_classes_is_quiet():
    classes = np.arange(30) % 3
    table = noise(30, 200) + 3 * noise(3, 200, seed=1).to_numpy()[classes]
    assert mv.lda(table.assign(g=classes), "g").components == ("LD1", "LD2")


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("columns", [5, 20, 37, 80])
def test_leave_one_out_accuracy_is_that_of_fitting_again(columns, seed):
    codes = np.repeat([0, 1, 2, 3], [1, 8, 12, 20])
    values = noise(41, columns, seed).to_numpy() + codes[:, None] / 4

    def fitted(kept):
        classes, own = np.unique(codes[kept], return_inverse=True)
        means = np.array([values[kept][own == k].mean(axis=0) for k in range(len(classes))])
        within = values[kept] - means[own]
        _, singular, right = np.linalg.svd(within / np.sqrt(len(own) - len(classes)), False)
        real = singular > 1e-8
        return classes, np.bincount(own), within, means, right[real].T / singular[real]

    def is_right(row, kept):
        classes, sizes, _, means, whiten = fitted(kept)
        distances = np.square((values[row] - means) @ whiten).sum(axis=1)
        return classes[np.argmin(distances - 2 * np.log(sizes))] == codes[row]

    rows = np.arange(41)
    *_, within, means, whiten = fitted(rows)
    ours = accuracies(within @ whiten, means @ whiten, codes, 1 / np.linalg.norm(whiten, axis=0))
    expected = np.mean([[is_right(row, rows), is_right(row, rows != row)] for row in rows], axis=0)
    assert_allclose(ours, expected)


def test_a_regression_on_nearly_as_many_predictors_as_rows_warns():
    with pytest.warns(mv.DataWarning, match="noise alone would give an R² of 69%"):
        mv.regression(noise(30, 23), [0, 1, 2], range(3, 23))


def percentages(parts=4, dtype="float32"):
    amounts = np.random.default_rng(0).gamma(2, size=(200, parts)).astype(np.float32)
    amounts = amounts.astype(float if dtype == "float64" else np.float32)
    shares = pd.DataFrame(100 * amounts / amounts.sum(axis=1, keepdims=True)).add_prefix("p")
    total = sum(shares[name] for name in shares)
    assert total.nunique() > 1
    return shares.assign(total=total).astype(dtype)


@pytest.mark.parametrize("parts", [4, 40])
@pytest.mark.parametrize("dtype", ["float32", "Float32", "float32[pyarrow]", "float64"])
def test_a_total_is_constant_at_its_own_precision(parts, dtype):
    with pytest.warns(mv.DataWarning, match=r"1 constant column \('total'\)"):
        fit = mv.pca(percentages(parts, dtype))
    assert len(fit.loadings) == parts
    assert len(fit.components) == parts - 1


@pytest.mark.parametrize(
    "call",
    [
        lambda table: mv.mds(table[:30]),
        lambda table: mv.lda(table.assign(g=np.arange(200) % 2), "g"),
        lambda table: mv.hclust(table, scale=True),
        lambda table: mv.heatmap_cells(table, scale=True),
        lambda table: mv.correlation(table),
        lambda table: mv.correlation(table, method="spearman"),
    ],
)
def test_no_analysis_scales_up_the_rounding_of_a_total(call):
    with pytest.warns(mv.DataWarning, match="(constant|no variation).*'total'"):
        call(percentages())


def test_rounding_is_neither_a_predictor_nor_an_added_variable():
    table = percentages().assign(y=noise(200, 1)[0])
    with pytest.raises(mv.DataError, match="no variation in 'total'"):
        mv.regression(table, "y", ["p0", "total"])
    with pytest.raises(mv.DataError, match="collinear"):
        mv.regression(table, "y", ["p0", "p1", "p2", "p3"])
    with pytest.raises(mv.DataError, match="'total' doesn't vary"):
        mv.pca(table, ["p0", "p1"]).add_variables("total")


def test_a_small_real_spread_in_single_precision_is_kept():
    table = datasets.mtcars()[["mpg", "wt"]].assign(far=noise(32, 1)[0].to_numpy() + 1e4)
    assert len(mv.pca(table.astype("float32")).components) == 3


@pytest.mark.parametrize("method", ["pearson", "spearman", "kendall"])
def test_there_is_no_correlation_below_three_rows(method):
    table = pd.DataFrame({"a": [1, 2, 4, None], "b": [None, 5, 3, 4], "c": [1, 3, 2, 7]})
    with pytest.warns(mv.DataWarning, match="fewer than 3 rows in common, such as 'a' and 'b'"):
        pairs = mv.correlation(table, method=method)
    assert pairs["r"].isna().tolist() == (pairs["n"] == 2).tolist()
    assert pairs["p_value"].isna().sum() == 2
    with pytest.warns(mv.DataWarning, match="too few values for a correlation in 'a', 'c'"):
        assert mv.correlation(table[:2], ["a", "c"], method=method)["r"].isna().all()


def test_correlation_is_no_distance_between_rows_of_two_values():
    with pytest.warns(mv.DataWarning, match="every correlation is 1 or −1"):
        mv.hclust(noise(5, 2), metric="correlation")


def test_rows_of_one_profile_are_no_jensen_shannon_distance_apart():
    heights = mv.hclust([[3, 6, 21], [7, 14, 49], [5, 1, 1]], metric="jensenshannon").merges.height
    assert heights.tolist() == [0, pytest.approx(0.48298848)]
    multiples = np.outer(np.arange(1, 40), [3, 0, 6, 21, 11])
    assert not mv.hclust(multiples, metric="jensenshannon").merges["height"].any()
