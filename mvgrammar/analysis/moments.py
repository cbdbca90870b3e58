"""Weighted means, deviations and correlations that stay accurate far from zero."""

import numpy as np

from mvgrammar.data.arrays import Floats


def mean(values: Floats, weights: Floats) -> Floats:
    """Column means. Summing differences from one row keeps the digits of 1e9 + noise."""
    origin = values[np.argmax(weights)]
    means: Floats = origin + weights @ (values - origin) / weights.sum()
    return means


def unbiased(weights: Floats) -> Floats:
    """Weights whose sum of squares is a variance: 1 / (n − 1) each, when they are equal."""
    shares = weights / weights.sum()
    return np.asarray(shares / (1 - shares @ shares))


def norms(values: Floats, weights: Floats) -> Floats:
    """Each column's root of the weighted sum of squares, safe from overflow and underflow."""
    size = np.maximum(values.max(axis=0), -values.min(axis=0))
    size = np.where(size > 0, size, 1.0)
    lengths: Floats = size * np.sqrt(weights @ np.square(values / size))
    return lengths


def standardized(values: Floats, weights: Floats, scale: bool) -> tuple[Floats, Floats, Floats]:
    """The centred and, if asked, scaled table, with the centre and the scale that it took."""
    center = mean(values, weights)
    table = values - center
    deviations = norms(table, unbiased(weights)) if scale else np.ones(len(center))
    deviations[deviations == 0] = 1
    table /= deviations
    return table, center, deviations


def ratio(top: Floats, bottom: Floats) -> Floats:
    """A quotient that is NaN, quietly, where the divisor is zero."""
    quotient: Floats = top / np.where(bottom != 0, bottom, np.nan)
    return quotient


def cross_correlations(left: Floats, right: Floats, weights: Floats) -> Floats:
    """The correlation of each column of `left` with each column of `right`."""
    left, right = left - mean(left, weights), right - mean(right, weights)
    left, right = ratio(left, norms(left, weights)), ratio(right, norms(right, weights))
    return np.asarray(np.clip(left.T @ (weights[:, None] * right), -1, 1))
