import numpy as np
from numpy.testing import assert_allclose

from mvgrammar.layout.spread import spread, thinned


def test_only_crowded_items_move_and_all_stay_inside():
    places = spread(np.array([0, 1, 50, 70, 70.0]), np.full(5, 10.0), 0, 100)
    assert_allclose(places, [5, 15, 50, 65, 75])


def test_items_that_cannot_fit_overhang_both_ends():
    assert_allclose(spread(np.zeros(3), np.full(3, 10.0), 0, 20), [0, 10, 20])


def test_thinning_keeps_the_most_important():
    assert thinned(np.array([0, 5, 10, 20.0]), np.array([1, 3, 2, 0.0]), 8).tolist() == [1, 3]
