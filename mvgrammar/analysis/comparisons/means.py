"""Tests of means. Each works on all columns at once, and skips missing values."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple, Self

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats

# A range of normal values is wider than this with a chance of less than 1e-290.
_WIDEST_RANGE = 52
_NODES = 160


class Moments(NamedTuple):
    """Each column's count of values, their mean, and their sum of squares about it."""

    n: Floats
    mean: Floats
    squares: Floats

    @classmethod
    def of(cls, values: Floats) -> Self:
        missing = np.isnan(values)
        if gaps := missing.any():
            values = np.where(missing, 0, values)
        n = np.full(values.shape[1], float(len(values))) - (missing.sum(axis=0) if gaps else 0)
        mean = ratio(values.sum(axis=0), n)
        deviations = values - mean
        if gaps:
            deviations[missing] = 0
        return cls(n, mean, np.einsum("ij,ij->j", deviations, deviations))

    @property
    def variance_of_mean(self) -> Floats:
        return ratio(self.squares, self.n * (self.n - 1))


def welch(a: Moments, b: Moments) -> tuple[Floats, Floats]:
    """Welch's t and its two-sided p-value."""
    variance = a.variance_of_mean + b.variance_of_mean
    shares = [ratio(ratio(each.variance_of_mean, variance) ** 2, each.n - 1) for each in (a, b)]
    t = _standardized(a.mean, b.mean, variance)
    return t, _t_tails(t, 1 / (shares[0] + shares[1]))


def paired_t(changes: Moments) -> tuple[Floats, Floats]:
    """Student's t of a mean change, and its two-sided p-value."""
    t = _standardized(np.zeros(1), changes.mean, changes.variance_of_mean)
    return t, _t_tails(t, changes.n - 1)


def tukey(a: Moments, b: Moments, pooled: tuple[Floats, Floats, Floats]) -> tuple[Floats, Floats]:
    """The studentized range, with the difference's sign, and its p-value."""
    variance, df, groups = pooled
    q = _standardized(a.mean, b.mean, variance * ratio(a.n + b.n, 2 * a.n * b.n))
    p = np.full(len(q), np.nan)
    for size in np.unique(groups[np.isfinite(q)]):
        chosen = np.isfinite(q) & (groups == size)
        p[chosen] = studentized_range_tail(np.abs(q[chosen]), int(size), df[chosen])
    return q, p


def pool(groups: list[Moments]) -> tuple[Floats, Floats, Floats]:
    """The variance within groups, its degrees of freedom, and the count of groups with values."""
    n = np.array([group.n for group in groups])
    df = np.maximum(n - 1, 0).sum(axis=0)
    return ratio(np.sum([group.squares for group in groups], axis=0), df), df, (n > 0).sum(axis=0)


def _standardized(a: Floats, b: Floats, variance: Floats) -> Floats:
    """A difference over its standard error; NaN where that is only the means' rounding."""
    error = np.sqrt(variance)
    return ratio(b - a, error * (error > 64 * np.spacing(np.maximum(np.abs(a), np.abs(b)))))


def _t_tails(t: Floats, df: Floats) -> Floats:
    from scipy.special import stdtr

    return np.asarray(2 * stdtr(df, -np.abs(t)))


def studentized_range_tail(q: Floats, groups: int, df: Floats) -> Floats:
    """The chance of a larger studentized range. SciPy integrates anew for each q, too slowly.

    It is the tail of the normal range at q × s, averaged over the estimated deviation s.
    """
    from scipy.special import gammaln

    # The nodes are even in log s, around the place where the integrand peaks.
    peak, reach = -0.5 * np.log1p(q**2 / (2 * df)), 7 / np.sqrt(df)
    step = (2 * reach + 20 / df) / _NODES
    constant = np.log(2) + df / 2 * np.log(df / 2) - gammaln(df / 2)
    log_tail, total = _log_range_tail(groups), np.zeros(len(q))
    for node in range(_NODES):
        log_s = peak + reach - node * step
        s = np.exp(log_s)
        log_density = constant + df * (log_s - s**2 / 2)
        total += np.exp(log_density + log_tail(np.minimum(q * s, _WIDEST_RANGE)))
    return np.minimum(total * step, 1)


@cache
def _log_range_tail(groups: int) -> Callable[[Floats], Floats]:
    """The log of the chance that so many standard normal values span more than a width."""
    from scipy.interpolate import CubicSpline
    from scipy.special import ndtr, xlog1py

    widths, step = np.linspace(0, _WIDEST_RANGE, 1041), 0.1
    largest = widths[:, None] / 2 + np.arange(-8, 8, step)
    density = groups * np.exp(-(largest**2) / 2) * ndtr(largest) ** (groups - 1)
    one_is_far = ndtr(largest - widths[:, None]) / ndtr(largest)
    any_is_far = -np.expm1(xlog1py(groups - 1, -one_is_far))
    tails = (density * any_is_far).sum(axis=1) * step / np.sqrt(2 * np.pi)
    return CubicSpline(widths, np.log(tails))
