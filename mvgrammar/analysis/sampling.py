"""Estimates from rows with sampling weights, as R's survey gives them with no strata or clusters.

Only the weights' ratios matter, and precision comes from the number of rows. All must be positive.
"""

import numpy as np

from mvgrammar.analysis.moments import mean, norms
from mvgrammar.data.arrays import Floats


def standard_errors(influences: Floats) -> Floats:
    """Of estimates that err by the sum of their column of `influences`, which has one per row."""
    n = len(influences)
    return norms(influences, np.full(n, n / (n - 1) if n > 1 else np.nan))


def mean_and_spread(values: Floats, weights: Floats) -> tuple[float, float, float]:
    """The mean, the standard deviation and the mean's standard error: `svymean` and `svyvar`."""
    shares = weights / weights.sum()
    [center] = mean(values[:, None], shares)
    parts = (values - center)[:, None] * np.column_stack([np.sqrt(shares), shares])
    deviation, error = standard_errors(parts)
    return center, deviation, error


def quantiles(values: Floats, weights: Floats, shares: list[float]) -> Floats:
    """The values at which these shares of the weight are passed, or midway where they are just met.

    That is ``svyquantile(qrule="school")``.
    """
    order = np.argsort(values)
    passed = np.cumsum(weights[order] / weights.sum())
    low, high = (np.searchsorted(passed, np.add(shares, slack)) for slack in (-1e-12, 1e-12))
    return np.asarray((values[order[low]] + values[order[high]]) / 2)


def midranks(values: Floats, weights: Floats) -> Floats:
    """The weight below each value, and half of that which ties with it."""
    places = np.unique(values, return_inverse=True)[1]
    tied = np.bincount(places, weights)
    return np.asarray((np.cumsum(tied) - tied / 2)[places])
