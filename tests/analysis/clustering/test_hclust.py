import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.cluster import hierarchy
from scipy.spatial.distance import pdist, squareform

import mvgrammar as mv
from mvgrammar.analysis.distances import pairwise
from tests import datasets
from tests.analysis.test_distances import HARD, hard

R = datasets.from_r("hclust")
METHODS = list(R["trees"])


def gappy():
    values = datasets.mtcars().to_numpy(float)[:12].flatten("F")
    values[2::7] = np.nan
    return values.reshape(12, -1, order="F")


def partition(clusters):
    return pd.factorize(np.asarray(clusters).ravel())[0].tolist()


def assert_is_rs(tree, theirs):
    merge = np.array(theirs["merge"])
    assert_array_equal(tree.linkage[:, :2], np.where(merge < 0, -merge, merge + len(tree)) - 1)
    assert_allclose(tree.merges["height"], theirs["height"], rtol=1e-9, atol=1e-13)
    assert (tree.order["row"] + 1).tolist() == theirs["order"]
    assert partition(tree.cut(4)) == partition(theirs["cut"])


@pytest.mark.parametrize("method", METHODS)
def test_trees_are_rs(method):
    assert_is_rs(mv.hclust(datasets.mtcars(), method=method), R["trees"][method])


def test_scaling_correlation_and_heights_are_rs():
    cars = datasets.mtcars()
    assert_is_rs(mv.hclust(cars, scale=True), R["scaled"])
    assert_is_rs(mv.hclust(cars, metric="correlation", method="average"), R["correlation"])
    assert_is_rs(mv.hclust(gappy(), scale=True), R["gaps_scaled"])
    assert partition(mv.hclust(cars).cut(height=150)) == partition(R["cut_at_150"])


@pytest.mark.parametrize("metric", R["gaps"])
def test_rows_with_gaps_are_compared_as_in_r(metric):
    assert_allclose(pairwise(gappy(), metric), R["gaps"][metric], rtol=1e-9, atol=1e-13)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("kind", HARD)
def test_the_fast_path_gives_scipys_tree_on_hard_input(method, kind):
    values = hard(kind)
    ours, theirs = mv.hclust(values, method=method).linkage, hierarchy.linkage(values, method)
    assert_array_equal(ours[:, [0, 1, 3]], theirs[:, [0, 1, 3]])
    assert_allclose(ours[:, 2], theirs[:, 2], rtol=1e-10)


@pytest.mark.parametrize("method", METHODS)
def test_a_chain_longer_than_the_rows_held(method):
    values = (1.5 ** -np.arange(80.0))[:, None]
    assert_allclose(mv.hclust(values, method=method).linkage, hierarchy.linkage(values, method))


@pytest.mark.parametrize("method", ["single", "complete", "average"])
@pytest.mark.parametrize("seed", range(8))
def test_under_ties_every_merge_is_of_a_nearest_pair(method, seed):
    values = np.random.default_rng(seed).integers(0, 3, (24, 3))
    square = squareform(pdist(values, "cityblock"))
    between = {"single": np.min, "complete": np.max, "average": np.mean}[method]
    groups = {i: [i] for i in range(24)}
    merges = mv.hclust(values, method=method, metric="cityblock").merges
    for node, (left, right, height, size) in enumerate(merges.itertuples(index=False), 24):
        gaps = {
            (a, b): between(square[np.ix_(groups[a], groups[b])])
            for a in groups
            for b in groups
            if a < b
        }
        assert height == pytest.approx(gaps[left, right]) == min(gaps.values())
        groups[node] = groups.pop(left) + groups.pop(right)
        assert size == len(groups[node])


@pytest.mark.parametrize("values", [np.zeros((9, 2)), np.arange(9.0)[:, None]])
def test_a_cut_gives_exactly_k_in_leaf_order_when_heights_tie(values):
    tree = mv.hclust(values, method="single")
    for k in range(1, 10):
        along = tree.cut(k)["cluster"].iloc[tree.order["row"]].tolist()
        assert along == sorted(along)
        assert set(along) == set(range(1, k + 1))


def test_the_tables_describe_the_same_tree():
    cars = datasets.mtcars()
    tree = mv.hclust(cars, method="average")
    drawn = hierarchy.dendrogram(tree.linkage, no_plot=True, labels=list(cars.index))
    assert tree.order["label"].tolist() == drawn["ivl"]
    assert tree.order["position"].tolist() == list(range(32))
    bars = tree.segments.iloc[1::3]
    theirs = [
        [(x[1] - 5) / 10, (x[2] - 5) / 10, y[1]]
        for x, y in zip(drawn["icoord"], drawn["dcoord"], strict=True)
    ]
    assert_allclose(bars[["x", "x2", "y"]], sorted(theirs, key=lambda bar: bar[2]))
    assert bars["merge"].tolist() == list(range(31))


def test_given_distances_keep_their_labels_and_their_values():
    cars = datasets.mtcars()
    vector = pdist(cars)
    table = pd.DataFrame(squareform(vector), index=cars.index, columns=cars.index)
    assert_is_rs(mv.hclust(distances=vector, method="ward"), R["trees"]["ward"])
    assert_array_equal(vector, pdist(cars))
    pd.testing.assert_frame_equal(mv.hclust(distances=table).order, mv.hclust(cars).order)


def test_optimal_order_brings_neighbours_closer_and_keeps_the_clusters():
    cars = datasets.mtcars()
    plain, best = mv.hclust(cars), mv.hclust(cars, optimal_order=True)

    def path(tree):
        return np.linalg.norm(np.diff(cars.iloc[tree.order["row"]], axis=0), axis=1).sum()

    assert path(best) < 0.9 * path(plain)
    assert partition(best.cut(5)) == partition(plain.cut(5))
    assert best.cut(5)["cluster"].iloc[best.order["row"]].is_monotonic_increasing


def test_a_tree_is_a_snapshot_that_pickles():
    cars = datasets.mtcars()
    tree = mv.hclust(cars)
    cars.index, tree.linkage[:] = range(32), 0
    again = pickle.loads(pickle.dumps(tree))
    assert_is_rs(again, R["trees"]["complete"])
    assert again.cut(2).index[0] == "Mazda RX4"


def test_polars_rows_are_named_by_their_text_column():
    table = pl.from_pandas(datasets.mtcars().reset_index())
    assert list(mv.hclust(table).order["label"]) == list(
        mv.hclust(datasets.mtcars()).order["label"]
    )


def test_what_is_left_out_is_told():
    table = pd.DataFrame({"a": [1, np.nan, 2, 9], "b": [5, np.nan, 5, 5]}, index=list("wxyy"))
    with pytest.warns(mv.DataWarning, match=r"1 constant column \('b'\) and 1 empty row \('x'\)"):
        tree = mv.hclust(table, scale=True)
    assert table.assign(cluster=tree.cut(2))["cluster"].cat.codes.tolist() == [1, -1, 1, 0]
    assert tree.order["row"].tolist() == [3, 0, 2]


def test_rows_with_nothing_in_common_count_as_the_farthest():
    table = pd.DataFrame([[1, np.nan], [np.nan, 2], [1, 5]], index=list("abc"))
    with pytest.warns(mv.DataWarning, match="1 pair of rows, such as 'a' and 'b'"):
        assert_allclose(mv.hclust(table).merges["height"], [0, np.sqrt(18)])


def test_constant_rows_and_infinities_warn():
    table = pd.DataFrame([[1, 2, 3], [4, 4, 4], [2, 4, 7.0]], index=list("abc"))
    with pytest.warns(mv.DataWarning, match=r"1 row \('b'\): constant"):
        assert mv.hclust(table, metric="correlation").merges["height"].iloc[-1] == pytest.approx(1)
    with pytest.warns(mv.DataWarning, match="1 infinite value in 2"):
        assert np.isfinite(mv.hclust(table.replace(7, np.inf)).linkage).all()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.hclust(), "either data"),
        (lambda: mv.hclust(np.eye(3), distances=[1, 2, 3]), "either data"),
        (lambda: mv.hclust(distances=[1, 2, 3], scale=True), "don't apply"),
        (lambda: mv.hclust(np.eye(3), method="ward.D2"), "Did you mean 'ward'"),
        (lambda: mv.hclust([[1, 2]]), "1 row"),
        (lambda: mv.hclust(np.ones((3, 2)), scale=True), "no variation"),
        (lambda: mv.hclust(np.zeros((5001, 1)), optimal_order=True), "up to 5,000"),
        (lambda: mv.hclust(np.eye(3)).cut(), "either k"),
        (lambda: mv.hclust(np.eye(3)).cut(2, 1.0), "either k"),
        (lambda: mv.hclust(np.eye(3)).cut(4), "at most 3 clusters"),
        (lambda: mv.hclust(np.eye(3)).cut(1.5), "whole number"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
