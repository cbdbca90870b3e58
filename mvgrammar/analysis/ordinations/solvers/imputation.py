"""Regularized iterative PCA (Josse and Husson, 2012)."""

import numpy as np

from mvgrammar.analysis.moments import standardized, unbiased
from mvgrammar.analysis.ordinations.solvers.decomposition import leading_eigen
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, count, warn
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.numeric.matrix import NumericMatrix
from mvgrammar.data.numeric.missing import filled
from mvgrammar.data.progress import progress

_MOST_STEPS, _TOLERANCE = 1000, 1e-6


def imputed(matrix: NumericMatrix, k: int, scale: bool) -> Floats:
    """From the means, the gaps take the values that k components give them, until they settle."""
    n, p = np.count_nonzero(matrix.weights), np.count_nonzero(matrix.column_weights)
    if k >= min(n - 1, p):
        raise DataError(
            f"n_components={k} fits {count(int(n), 'row')} of {count(int(p), 'column')} exactly, "
            "whatever fills the gaps. Ask for fewer, or pass missing='mean'."
        )
    gaps, weights = ~np.isfinite(matrix.values), unbiased(matrix.weights)
    values = np.array(whole(filled(matrix.numbers, matrix.weights)))
    with progress("Imputing") as advance:
        for _ in range(_MOST_STEPS):
            blocks, center, deviations = standardized(values, weights, scale)
            table = whole(blocks)
            fitted = _shrunken(table, weights, matrix.column_weights, k)
            values[gaps] = (center + deviations * fitted)[gaps]
            if np.abs(fitted - table)[gaps].max() <= _TOLERANCE * np.abs(table).max():
                return values
            advance(1)
    warn(f"The imputed values had not settled after {_MOST_STEPS:,} steps. Lower n_components.")
    return values


def _shrunken(table: Floats, weights: Floats, column_weights: Floats, k: int) -> Floats:
    """The table of rank k, with each component less the share of it that noise explains."""
    n, p = np.count_nonzero(weights), np.count_nonzero(column_weights)
    scaled = table * np.sqrt(column_weights)
    weighted = scaled * np.sqrt(weights)[:, None]
    wide = table.shape[1] > len(table)
    products = weighted @ weighted.T if wide else weighted.T @ weighted
    variances, vectors = leading_eigen(products, k + 1)
    rest = np.trace(products) - variances[:k].sum()
    noise = min(rest * n * p / (min(p, n - 1) * (n - 1 - k) * (p - k)), variances[k])
    real = np.flatnonzero(variances[:k] > 1e-12 * variances[0])
    variances, vectors = variances[real], vectors[:, real]
    scores = scaled @ (weighted.T @ vectors / np.sqrt(variances) if wide else vectors)
    slopes = (scores.T * weights) @ table / variances[:, None]
    return np.asarray(scores * (1 - noise / variances) @ slopes)
