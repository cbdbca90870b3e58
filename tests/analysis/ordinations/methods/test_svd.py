import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import mvgrammar as mv
from tests.compare import numbers, signs

TABLE = np.array([[8, 2, 2, -6], [5, 0, 3, -4], [-2, -3, 3, 1], [2, 3, -3, -1], [4, 6, -6, -2]])
LEFT = np.array([[2, 2], [1, 2], [-1, 1], [1, -1], [2, -2]])
RIGHT = np.array([[3, 1], [2, -1], [-1, 2], [-2, -1]])


def test_the_published_example():
    fit = mv.svd(TABLE)
    assert_allclose(np.sqrt(fit.variance["variance"]), [14.12505, 9.822577], atol=5e-6)
    rows, columns = (numbers(side, fit) for side in fit.coordinates("balanced"))
    published = [
        [-2.493, -1.434],
        [-1.369, -1.548],
        [1.003, -0.946],
        [-1.003, 0.946],
        [-2.006, 1.892],
    ]
    turn = signs(rows, published)
    assert_allclose(rows, published * turn, atol=5e-4)
    published = [[-2.749, -0.800], [-1.631, 1.442], [0.634, -2.498], [1.873, 0.928]]
    assert_allclose(columns, published * turn, atol=5e-4)


def test_the_quality_of_a_rank_is_its_share_of_the_weighted_sum_of_squares():
    values = np.random.default_rng(0).normal(3, size=(7, 4))
    w, q = np.arange(1, 8), np.array([1, 4, 0.5, 2])
    fit = mv.svd(values, weights=w, column_weights=q)
    singular = np.linalg.svd(values * np.sqrt(np.outer(w, q)), compute_uv=False)
    assert_allclose(fit.variance["variance"], singular**2)
    missed = w @ (values - fit.reconstruct(2).to_numpy()) ** 2 @ q / (w @ values**2 @ q)
    assert fit.variance["cumulative"][1] == pytest.approx(1 - missed)


def test_factor_matrices_are_kept_as_given():
    fit = mv.ordination(LEFT, RIGHT)
    assert fit.components == ("Dim1", "Dim2")
    assert_allclose(fit.scores, LEFT)
    assert_allclose(numbers(fit.loadings, fit), RIGHT)
    assert_allclose(fit.reconstruct(), TABLE)


def test_axes_are_matched_by_name_and_other_columns_ride_along():
    rows = pd.DataFrame(LEFT, columns=["u", "v"]).assign(age=range(5))
    columns = pd.DataFrame({"name": list("abcd"), "v": RIGHT[:, 1], "u": RIGHT[:, 0]})
    fit = mv.ordination(rows, columns)
    assert_allclose(fit.reconstruct()[list("abcd")], TABLE)
    assert fit.scores["age"].tolist() == [0, 1, 2, 3, 4]
    assert mv.ordination(rows, components=["v", "u"]).components == ("v", "u")


def test_factors_that_do_not_fit_together():
    with pytest.raises(mv.DataError, match=r"2 dimensions .* columns has 4"):
        mv.ordination(LEFT, RIGHT.T)
