"""Rank correlations for all pairs of columns. Each pair is ranked anew on the rows it shares."""

from dataclasses import dataclass
from itertools import combinations
from typing import Self

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.summaries.products import PairSums
from mvgrammar.data.arrays import Bools, Floats, Ints

_SIGNS_AT_ONCE = 4_000_000


@dataclass(frozen=True, eq=False)
class _Order:
    """A row per column: its rows in rising order, and the stretch of it that ties with each row."""

    rows: Ints
    first: Ints
    after: Ints

    @classmethod
    def of(cls, values: Floats) -> Self:
        rows = np.argsort(values.T, axis=1)
        first, after = np.empty_like(rows), np.empty_like(rows)
        for k, column in enumerate(values.T):
            ordered = column[rows[k]]
            first[k, rows[k]] = np.searchsorted(ordered, ordered, "left")
            after[k, rows[k]] = np.searchsorted(ordered, ordered, "right")
        return cls(rows, first, after)

    def among(self, columns: slice, kept: Bools) -> tuple[Floats, Floats]:
        """Centred ranks among each set of kept rows, and how many pairs of those rows differ."""
        taken = np.take_along_axis(kept, self.rows[columns], axis=1)
        passed = np.pad(np.cumsum(taken, axis=1, dtype=float), ((0, 0), (1, 0)))
        below = np.take_along_axis(passed, self.first[columns], axis=1) * kept
        above = (passed[:, -1:] - np.take_along_axis(passed, self.after[columns], axis=1)) * kept
        return (below - above) / 2, below.sum(axis=1)


def _rank_sums(values: Floats) -> tuple[PairSums, Floats]:
    """The ranks' products and, at [i, j], the pairs of shared rows that differ in column i."""
    present, order = np.isfinite(values).T, _Order.of(values)
    ranks, differing = order.among(slice(None), present)
    cross = ranks @ ranks.T
    squares, untied = (np.tile(v[:, None], len(cross)) for v in (np.diag(cross), differing))
    for i in np.flatnonzero(~present.all(axis=1)):
        both = present & present[i]
        ranks_i, untied[i] = order.among(slice(i, i + 1), both)
        ranks_j, untied[:, i] = order.among(slice(None), both)
        cross[i] = cross[:, i] = np.einsum("ij,ij->i", ranks_i, ranks_j)
        squares[i], squares[:, i] = (
            np.einsum("ij,ij->i", part, part) for part in (ranks_i, ranks_j)
        )
    mask = present.astype(float)
    return PairSums(mask @ mask.T, cross, squares), untied


def products(values: Floats) -> PairSums:
    """The sums whose correlations are Spearman's."""
    return _rank_sums(values)[0]


def kendall(values: Floats) -> tuple[Floats, Floats, Floats]:
    """Tau-b, the counts of rows, and p-values from the normal approximation with ties."""
    from scipy.special import ndtr

    sums, untied = _rank_sums(values)
    n, scale = sums.counts, np.sqrt(untied * untied.T)
    # Comparing all pairs of rows is one matrix product, which beats sorting in a short table.
    short = len(values) < 100 + 10 * values.shape[1] and len(values) < 5000
    score = _score_by_signs(values) if short else _score_by_sorting(values, scale)
    # Daniels' variance of the score over all orders of the rows.
    triples = 4 * sums.squares - 2 * untied
    variance = ratio(triples * triples.T, n * (n - 1) * (n - 2)) + ratio(2 * scale**2, n * (n - 1))
    z = ratio(np.abs(score), np.sqrt(variance))
    return np.clip(ratio(score, scale), -1, 1), n, 2 * ndtr(-z)


def _score_by_signs(values: Floats) -> Floats:
    """Concordant pairs of rows, less discordant ones."""
    values = np.where(np.isfinite(values), values, np.nan)
    score = np.zeros((values.shape[1],) * 2)
    first, second = np.triu_indices(len(values), 1)
    step = max(_SIGNS_AT_ONCE // values.shape[1], 1)
    for start in range(0, len(first), step):
        a, b = values[first[start : start + step]], values[second[start : start + step]]
        signs = np.subtract(a > b, a < b, dtype=np.float32)
        score += signs.T @ signs
    return score


def _score_by_sorting(values: Floats, scale: Floats) -> Floats:
    from scipy.stats import kendalltau

    present, score = np.isfinite(values), np.diag(np.diag(scale))
    for i, j in combinations(range(values.shape[1]), 2):
        if scale[i, j]:
            both = present[:, i] & present[:, j]
            tau = kendalltau(values[both, i], values[both, j]).statistic
            score[i, j] = score[j, i] = tau * scale[i, j]
    return score
