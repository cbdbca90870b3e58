"""Comparing with R, whose components may have other signs, and whose permutations are others."""

import numpy as np
from numpy.testing import assert_allclose


def numbers(table, fit):
    """The component columns of one of a fit's tables."""
    return table[list(fit.components)].to_numpy()


def signs(ours, theirs):
    """One sign per component that turns `theirs` our way, to use for rows and columns alike."""
    return np.sign((np.asarray(ours) * np.asarray(theirs)).sum(axis=0))


def assert_same_axes(ours, theirs):
    assert_allclose(ours, theirs * signs(ours, theirs), rtol=1e-6, atol=1e-8)


def assert_same_p_values(ours, theirs):
    """Within four standard errors, for 999 permutations here and 9,999 in R."""
    ours, theirs = np.asarray(ours), np.asarray(theirs)
    error = np.sqrt(theirs * (1 - theirs) * (1 / 999 + 1 / 9999))
    assert (np.abs(ours - theirs) <= 4 * error + 1 / 1000).all(), (ours, theirs)


def assert_same_terms(table, theirs, unit=1):
    """A test's table against vegan's, whose sums of squares are over `unit`."""
    rows = len(theirs["df"])
    assert table["df"].tolist()[:rows] == theirs["df"]
    assert_allclose(table["sum_of_squares"][:rows] / unit, theirs["sums"], rtol=1e-6)
    assert_allclose(table["f"].dropna(), theirs["f"], rtol=1e-6)
    assert_same_p_values(table["p_value"].dropna(), theirs["p"])
