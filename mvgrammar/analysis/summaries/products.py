"""Centred sums of squares and products for all pairs of columns, with gaps."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats

# A difference of sums that keeps less than this share of them has lost too many digits.
_LEAST_KEPT = 1e-5


@dataclass(frozen=True, eq=False)
class Products:
    """Square matrices. Entry [i, j] is over the rows that have both column i and column j.

    `cross` sums their products and `squares` the squares of column i, about those rows' means.
    Each column may be in any unit.
    """

    counts: Floats
    cross: Floats
    squares: Floats

    @property
    def correlations(self) -> Floats:
        lengths = np.sqrt(np.maximum(self.squares, 0))
        r = np.clip(ratio(self.cross, lengths * lengths.T), -1, 1)
        np.fill_diagonal(r, np.sign(np.diag(r)))
        return np.asarray(r)


def products_of(values: Floats) -> Products:
    """The sums, by matrix products. Whatever is not finite is a gap."""
    # Sums down a few long columns are far quicker when each is contiguous.
    values = np.asfortranarray(values)
    present = np.isfinite(values)
    deviations = _deviations(np.where(present, values, np.nan))
    cross = deviations.T @ deviations
    if present.all():
        counts = np.full(cross.shape, float(len(values)))
        return Products(counts, cross, np.broadcast_to(np.diag(cross)[:, None], cross.shape))
    held = present.astype(float)
    counts, sums, raw = held.T @ held, deviations.T @ held, np.square(deviations).T @ held
    means = sums / np.maximum(counts, 1)
    cross, squares = cross - means * sums.T, raw - means * sums
    squares[counts < 2] = 0
    doubtful = (squares < _LEAST_KEPT * raw) & (counts > 1)
    for i, j in np.argwhere(np.triu(doubtful | doubtful.T)):
        pair = _deviations(values[:, [i, j]][present[:, i] & present[:, j]])
        (squares[i, j], cross[i, j]), (cross[j, i], squares[j, i]) = pair.T @ pair
    return Products(counts, (cross + cross.T) / 2, squares)


def _deviations(values: Floats) -> Floats:
    """Columns about their means in units of their range, with 0 for NaN and for a constant."""
    low = np.fmin.reduce(values, axis=0, initial=np.nan)
    high = np.fmax.reduce(values, axis=0, initial=np.nan)
    varies = high - low > 2 * np.spacing(np.maximum(np.abs(low), np.abs(high)))
    shares = (values - low) / np.where(varies, high - low, np.inf)
    gaps = np.isnan(shares)
    shares[gaps] = 0
    shares -= shares.sum(axis=0) / np.maximum(len(values) - gaps.sum(axis=0), 1)
    shares[gaps] = 0
    return np.asarray(shares)
