import pickle

import numpy as np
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
