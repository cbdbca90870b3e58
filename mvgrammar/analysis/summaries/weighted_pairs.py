"""Correlations under sampling weights, each on the rows that have both columns."""

from typing import Any

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.sampling import midranks
from mvgrammar.data.arrays import Floats
from mvgrammar.data.numeric.constants import are_alike

# Sums of fourth powers lose their digits where a pair's rows keep less of a column's spread.
_LEAST_KEPT = 1e-2


def weighted_pairs(values: Floats, weights: Floats, ranked: bool) -> Floats:
    """Square matrices of r, of the number of rows, and of the covariance over its standard error.

    They come from matrix products, but for pairs that need ranks or a centre of their own.
    """
    values, weights = values[weights > 0], weights[weights > 0] / weights.max(initial=0)
    present = np.isfinite(values)
    x = np.zeros(values.shape)
    for j, rows in enumerate(present.T):
        x[rows, j] = _deviations(values[rows, j], weights[rows], ranked)
    powers, w = (present.astype(float), x, x * x), weights[:, None]
    n, total = powers[0].T @ powers[0], (w * powers[0]).T @ powers[0]
    means, raw = (ratio((w * power).T @ powers[0], total) for power in powers[1:])
    cross, squares = ratio((w * x).T @ x, total) - means * means.T, raw - means**2

    # The coefficients of the powers of x in 1, in x − mean, and in its square.
    centered: tuple[list[Any], ...] = [1.0], [-means, 1.0], [means**2, -2 * means, 1.0]
    sums = [[(w * w * a).T @ b for b in powers] for a in powers]
    ones, products, fourths = (
        sum(a * np.transpose(b) * sums[i][j] for i, a in enumerate(own) for j, b in enumerate(own))
        for own in centered
    )
    variance = (fourths - 2 * cross * products + cross**2 * ones) * ratio(n, n - 1)
    lengths = np.sqrt(np.maximum(squares, 0))
    r = np.clip(ratio(cross, lengths * lengths.T), -1, 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        found = np.array([r, n, cross * total / np.sqrt(np.maximum(variance, 0))])
    apart = (n < np.diag(n)[:, None]) & (ranked | (squares < _LEAST_KEPT * raw))
    for i, j in np.argwhere(np.triu(apart | apart.T) & (n > 0)):
        both = present[:, i] & present[:, j]
        own = weighted_pairs(values[np.ix_(both, [i, j])], weights[both], ranked)
        found[:, i, j] = found[:, j, i] = own[:, 0, 1]
    np.fill_diagonal(found[0], np.sign(np.diag(r)))
    return np.asarray((found + found.transpose(0, 2, 1)) / 2)


def _deviations(values: Floats, weights: Floats, ranked: bool) -> Floats:
    """About their mean, in units of their range; a constant is 0."""
    if not len(values) or are_alike(values.min(), values.max()):
        return np.zeros(len(values))
    values = midranks(values, weights) if ranked else values
    shares = (values - values.min()) / np.ptp(values)
    return np.asarray(shares - np.average(shares, weights=weights))
