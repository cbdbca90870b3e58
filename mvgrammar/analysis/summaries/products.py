"""Centred sums of squares and products for all pairs of columns, with missing values."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats
from mvgrammar.data.numeric.blocks import Blocks, blocks, mapped, whole
from mvgrammar.data.numeric.constants import are_alike, extremes

# A difference of sums that keeps less than this share of them has lost too many digits.
_LEAST_KEPT = 1e-5


@dataclass(frozen=True, eq=False)
class PairSums:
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


def products_of(values: Blocks) -> PairSums:
    """The sums, by matrix products. Whatever is not finite is missing."""
    values, p = mapped(values, _with_gaps), values.shape[1]
    counts, cross, sums, raw = np.zeros((4, p, p))
    for _, block in blocks(_deviations(values)):
        if (gaps := np.isnan(block)).any():
            block, present = np.where(gaps, 0, block), (~gaps).astype(float)
            counts += present.T @ present
            sums += block.T @ present
            raw += np.square(block).T @ present
        else:
            counts += len(block)
            sums += block.sum(axis=0)[:, None]
            raw += np.einsum("ij,ij->j", block, block)[:, None]
        cross += block.T @ block
    means = sums / np.maximum(counts, 1)
    cross, squares = cross - means * sums.T, raw - means * sums
    squares[counts < 2] = 0
    inaccurate = (squares < _LEAST_KEPT * raw) & (counts > 1)
    for i, j in np.argwhere(np.triu(inaccurate | inaccurate.T)):
        values = whole(values)
        both = values[:, [i, j]]
        pair = whole(_deviations(both[~np.isnan(both).any(axis=1)]))
        (squares[i, j], cross[i, j]), (cross[j, i], squares[j, i]) = pair.T @ pair
    return PairSums(counts, (cross + cross.T) / 2, squares)


def _with_gaps(block: Floats) -> Floats:
    block = np.asfortranarray(block)
    return np.where(infinite, np.nan, block) if (infinite := np.isinf(block)).any() else block


def _deviations(values: Blocks) -> Blocks:
    """Columns about their means in units of their range; a constant is 0. NaN stays NaN."""
    low, high = extremes(values)
    size = np.where(are_alike(low, high), np.inf, high - low)
    shares = mapped(values, lambda block: (block - low) / size)
    sums, counts = np.zeros((2, len(low)))
    for _, block in blocks(shares):
        present = ~np.isnan(block)
        sums += block.sum(axis=0, where=present)
        counts += np.count_nonzero(present, axis=0)
    means = sums / np.maximum(counts, 1)
    return mapped(shares, lambda block: block - means)
