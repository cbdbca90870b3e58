import numpy as np
import pytest
from scipy.spatial.distance import cdist, pdist

import mvgrammar as mv
from tests import datasets
from tests.compare import numbers


def agreement(fit, placed):
    """How often a placed row's nearest other row on the map is of its own species."""
    apart = cdist(numbers(placed, fit), numbers(fit.scores, fit))
    nearest = np.where(apart == 0, np.inf, apart).argmin(axis=1)
    return (fit.scores["species"].to_numpy()[nearest] == placed["species"]).mean()


def test_neighbours_stay_together_and_new_rows_join_them():
    iris = datasets.iris()
    fit = mv.tsne(iris[iris.index % 5 > 0]).flip(2)
    assert agreement(fit, fit.scores) > 0.85
    assert 0 < fit.kl_divergence < 0.5
    placed = fit.transform(iris[::5])
    assert agreement(fit, placed) > 0.85
    assert placed.equals(fit.transform(iris[::5]))


def test_from_distances():
    iris = datasets.iris()
    fit = mv.tsne(iris, distances=pdist(iris.iloc[:, :4]) * 1e-9)
    assert agreement(fit, fit.scores) > 0.85
    with pytest.raises(mv.DataError, match="can't place new rows"):
        fit.transform(iris)


def test_the_seed_decides_the_map():
    one, again, other = (mv.tsne(datasets.mtcars(), perplexity=5, seed=s).scores for s in (1, 1, 2))
    assert one.equals(again)
    assert not one.equals(other)


@pytest.mark.parametrize("dimensions", [1, 2, 3])
def test_too_high_a_perplexity_is_lowered(dimensions, caplog):
    with pytest.warns(mv.DataWarning, match="from 30 to 3, for 10 rows"):
        fit = mv.tsne(datasets.mtcars().head(10), ["mpg", "hp"], n_components=dimensions)
    assert np.isfinite(numbers(fit.transform(datasets.mtcars()), fit)).all()
    assert not caplog.records
