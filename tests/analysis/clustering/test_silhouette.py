import pickle

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from pandas.testing import assert_frame_equal
from scipy.spatial.distance import pdist

import mvgrammar as mv
from tests import datasets

R, cars = datasets.from_r("inference")["silhouette"], datasets.mtcars()


def test_agrees_with_r():
    table = mv.hclust(cars, method="average", scale=True).silhouette(5)
    assert table.index.equals(cars.index)
    assert_allclose(table["width"], R["width"], rtol=1e-6)
    theirs = dict(zip(table["cluster"], R["cluster"], strict=True))
    assert [theirs[own] for own in table["neighbor"]] == R["neighbor"]


def test_given_distances_outlive_the_clustering_and_a_pickle():
    tree = pickle.loads(pickle.dumps(mv.hclust(distances=pdist(cars))))
    assert_frame_equal(tree.silhouette(2), mv.hclust(cars.to_numpy()).silhouette(2))


def test_a_lone_row_has_width_zero_and_an_empty_one_has_none():
    with pytest.warns(mv.DataWarning, match="empty row"):
        tree = mv.hclust({"x": [0, np.nan, 1, 10]})
    with pytest.warns(mv.DataWarning, match="1 cluster of one row"):
        assert_allclose(tree.silhouette(2)["width"], [0.9, np.nan, 8 / 9, 0])


@pytest.mark.parametrize("k", [1, 32, 2.5])
def test_an_impossible_number_of_clusters_is_refused(k):
    with pytest.raises(mv.DataError, match=f"k={k}"):
        mv.hclust(cars).silhouette(k)


GROUPS = np.array(R["cluster"])


@pytest.mark.parametrize(
    "call",
    [
        lambda: mv.silhouette_widths(cars, GROUPS, scale=True),
        lambda: mv.silhouette_widths(cars, R["cluster"], scale=True),
        lambda: mv.silhouette_widths(cars.assign(g=GROUPS), "g", scale=True),
        lambda: mv.silhouette_widths(cars, pd.Series(GROUPS, cars.index)[::-1], scale=True),
        lambda: mv.silhouette_widths(labels=GROUPS, distances=pdist(cars / cars.std())),
    ],
)
def test_any_labels_agree_with_r(call):
    table = call()
    assert_allclose(table["width"], R["width"], atol=1e-9)
    assert table["cluster"].tolist() == R["cluster"]
    assert table["neighbor"].tolist() == R["neighbor"]


def test_a_column_passed_as_labels_is_not_measured():
    assert_frame_equal(mv.silhouette_widths(cars, cars["cyl"]), mv.silhouette_widths(cars, "cyl"))


def test_a_row_with_no_label_has_no_width():
    with pytest.warns(mv.DataWarning, match="Left out 1 of 5 rows"):
        table = mv.silhouette_widths([[0], [1], [5], [9], [10]], ["a", "a", None, "b", "b"])
    assert_allclose(table["width"], [17 / 19, 15 / 17, np.nan, 15 / 17, 17 / 19])


def test_a_trees_clusters_as_labels_give_the_trees_chart():
    tree = mv.hclust(cars, method="ward")
    charts = mv.silhouette(tree=tree, k=3), mv.silhouette(cars, tree.cut(3))
    assert charts[0].to_dict() == charts[1].to_dict()


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: mv.silhouette(cars), "needs labels"),
        (lambda: mv.silhouette(cars, 3), "must be a Tree"),
        (lambda: mv.silhouette(cars, [1] * 32), "two clusters or more"),
        (lambda: mv.silhouette(cars, [1, 2]), "2 values for 32 rows"),
        (lambda: mv.silhouette(cars, "cyl", columns=["cyl", "hp"]), "both the labels and"),
        (lambda: mv.silhouette(mv.hclust(cars), 3, scale=True), "has its own distances"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(mv.DataError, match=message):
        call()
