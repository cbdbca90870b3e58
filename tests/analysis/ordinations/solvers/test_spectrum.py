"""Classical MDS by iteration, against the same from every eigenvalue."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import pdist

import mvgrammar as mv
from mvgrammar.analysis.ordinations.methods import mds, mds_classical

random = np.random.default_rng(0)
COUNTS = random.poisson(np.exp(random.normal(size=(1500, 3)) @ random.normal(size=(3, 60)) / 2))


@pytest.fixture
def iterated(monkeypatch):
    def fit(distances, **options):
        monkeypatch.setattr(mds_classical, "_MOST_EXACT", 1000)
        return mv.mds(distances=distances, method="classical", **options)

    return fit


def test_the_axes_are_exact_and_the_shares_nearly(iterated):
    distances = pdist(COUNTS, "braycurtis")
    exact, fit = mv.mds(distances=distances, method="classical"), iterated(distances)
    assert_allclose(fit.scores, exact.scores, atol=1e-6)
    assert_allclose(fit.variance["proportion"], exact.variance["proportion"], rtol=2e-3)
    assert fit.stress == pytest.approx(exact.stress, rel=1e-5)
    assert "three digits" in repr(fit)
    assert "three digits" not in repr(exact)


def test_rounding_makes_no_axis(iterated):
    with pytest.warns(mv.DataWarning, match="only 2 components"):
        fit = iterated(pdist(COUNTS[:, :2]), n_components=3)
    assert fit.variance["proportion"].sum() == pytest.approx(1, abs=1e-4)


def test_the_shepard_table_has_the_limit_of_the_other_methods(monkeypatch):
    monkeypatch.setattr(mds, "MOST_ROWS", 50)
    with pytest.raises(mv.DataError, match="Shepard table"):
        _ = mv.mds(COUNTS[:51], method="classical").shepard
