"""Wilcoxon's two tests, for all columns at once. As in R, small untied samples are exact."""

from collections.abc import Callable
from functools import cache

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Bools, Floats

_EXACT_BELOW = 50


def rank_sum(a: Floats, b: Floats) -> tuple[Floats, Floats]:
    """Mann and Whitney's count of the pairs in which b is the larger, and its p-value."""
    m, n = (np.isfinite(sample).sum(axis=0).astype(float) for sample in (a, b))
    values = np.vstack([a, b])
    in_b = np.broadcast_to(np.arange(len(values))[:, None] >= len(a), values.shape)
    total, ties = _sum_of_ranks(values, in_b)
    w = np.where(m * n > 0, total - n * (n + 1) / 2, np.nan)
    variance = m * n / 12 * (m + n + 1 - ratio(ties, (m + n) * (m + n - 1)))
    return w, _p_value(w, m * n, variance, ties == 0, np.array([m, n]), _rank_sum_ways)


def signed_rank(changes: Floats) -> tuple[Floats, Floats]:
    """The sum of the rises' ranks among all changes but zeros, and its p-value."""
    sizes = np.where(changes == 0, np.nan, np.abs(changes))
    n = np.isfinite(sizes).sum(axis=0).astype(float)
    total, ties = _sum_of_ranks(sizes, changes > 0)
    v, most = np.where(n > 0, total, np.nan), n * (n + 1) / 2
    variance = most * (2 * n + 1) / 12 - ties / 48
    untied = (ties == 0) & (changes != 0).all(axis=0)
    return v, _p_value(v, most, variance, untied, n[None], _signed_rank_ways)


def _sum_of_ranks(values: Floats, counted: Bools) -> tuple[Floats, Floats]:
    """Each column's sum of the counted values' midranks, and the sum of t³ − t over its ties."""
    order = np.argsort(values.T, axis=1)
    rising = np.take_along_axis(values.T, order, axis=1)
    starts = np.ones(rising.shape, dtype=bool)
    starts[:, 1:] = rising[:, 1:] != rising[:, :-1]
    places = np.arange(len(values), dtype=float)
    tied_before = places - np.maximum.accumulate(np.where(starts, places, 0), axis=1)
    ends = np.where(np.roll(starts, -1, axis=1), places, np.inf)
    tied_after = np.minimum.accumulate(ends[:, ::-1], axis=1)[:, ::-1] - places
    ranks = places + 1 + (tied_after - tied_before) / 2
    chosen = np.take_along_axis(counted.T, order, axis=1) & ~np.isnan(rising)
    return (ranks * chosen).sum(axis=1), ((tied_before + tied_after + 1) ** 2 - 1).sum(axis=1)


def _p_value(
    statistic: Floats,
    most: Floats,
    variance: Floats,
    untied: Bools,
    sizes: Floats,
    ways: Callable[..., Floats],
) -> Floats:
    """Two-sided, of a statistic from 0 to `most`. `ways` counts the orders that give each value."""
    from scipy.special import ndtr

    lesser = np.minimum(statistic, most - statistic)
    tail = ndtr(ratio(lesser + 0.5 - most / 2, np.sqrt(np.maximum(variance, 0))))
    exact = untied & (sizes < _EXACT_BELOW).all(axis=0) & np.isfinite(statistic)
    for size in np.unique(sizes[:, exact].astype(int), axis=1).T:
        chosen = exact & (sizes == size[:, None]).all(axis=0)
        counts = np.cumsum(ways(*size.tolist()))
        tail[chosen] = counts[lesser[chosen].astype(int)] / counts[-1]
    return np.minimum(2 * tail, 1)


@cache
def _rank_sum_ways(m: int, n: int) -> Floats:
    """The largest value is either an a, which adds nothing, or a b, which passes every a."""
    if not (m and n):
        return np.ones(1)
    return np.pad(_rank_sum_ways(m - 1, n), (0, n)) + np.pad(_rank_sum_ways(m, n - 1), (m, 0))


@cache
def _signed_rank_ways(n: int) -> Floats:
    """The largest change is either a fall, which adds nothing, or a rise, which adds n."""
    if not n:
        return np.ones(1)
    return np.pad(_signed_rank_ways(n - 1), (0, n)) + np.pad(_signed_rank_ways(n - 1), (n, 0))
