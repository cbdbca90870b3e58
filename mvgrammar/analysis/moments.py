"""Weighted means, deviations and correlations that stay accurate far from zero."""

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.numeric.blocks import Blocks, blocks, mapped


def mean(values: Blocks, weights: Floats) -> Floats:
    """Column means. Summing differences from one row keeps the digits of 1e9 + noise."""
    origin = values[np.argmax(weights, keepdims=True)][0]
    sums = sum(weights[rows] @ (block - origin) for rows, block in blocks(values))
    means: Floats = origin + sums / weights.sum()
    return means


def unbiased(weights: Floats) -> Floats:
    """Weights whose sum of squares is a variance: 1 / (n − 1) each, when they are equal."""
    shares = weights / weights.sum()
    shares /= 1 - shares @ shares
    return np.asarray(shares)


def norms(values: Blocks, weights: Floats) -> Floats:
    """Each column's root of the weighted sum of squares, safe from overflow and underflow."""
    lengths = np.zeros(values.shape[1])
    for rows, block in blocks(values):
        size = np.maximum(block.max(axis=0), -block.min(axis=0))
        size = np.where(size > 0, size, 1.0)
        lengths = np.hypot(lengths, size * np.sqrt(weights[rows] @ np.square(block / size)))
    return lengths


def standardized(values: Blocks, weights: Floats, scale: bool) -> tuple[Blocks, Floats, Floats]:
    """The centred and, if asked, scaled table, with the centre and the scale that it took."""
    center = mean(values, weights)
    table = mapped(values, lambda block: block - center)
    if not scale:
        return table, center, np.ones(len(center))
    deviations = norms(table, unbiased(weights))
    deviations[deviations == 0] = 1
    return mapped(table, lambda block: block / deviations), center, deviations


def triangular(table: Blocks, weights: Floats) -> Floats:
    """A table of no more rows than columns, with the same weighted cross-products.

    It is the R of a QR decomposition, which squares nothing, and so loses no small component.
    """
    rows_so_far = np.empty((0, table.shape[1]))
    for rows, block in blocks(table):
        rows_so_far = np.vstack([rows_so_far, block * np.sqrt(weights[rows, None])])
        if len(rows_so_far) > table.shape[1]:
            rows_so_far = np.asarray(np.linalg.qr(rows_so_far, mode="r"))
    return rows_so_far


def ratio(top: Floats, bottom: Floats) -> Floats:
    """A quotient that is NaN, quietly, where the divisor is zero."""
    quotient: Floats = top / np.where(bottom != 0, bottom, np.nan)
    return quotient


def cross_correlations(left: Blocks, right: Blocks, weights: Floats) -> Floats:
    """The correlation of each column of `left` with each column of `right`."""
    left, right = _of_unit_length(left, weights), _of_unit_length(right, weights)
    products = sum(block.T @ (weights[rows, None] * right[rows]) for rows, block in blocks(left))
    return np.asarray(np.clip(products, -1, 1))


def _of_unit_length(values: Blocks, weights: Floats) -> Blocks:
    centered = standardized(values, weights, scale=False)[0]
    lengths = norms(centered, weights)
    return mapped(centered, lambda block: ratio(block, lengths))
