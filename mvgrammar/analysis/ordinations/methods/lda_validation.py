"""How well an LDA classifies rows that it has not seen, without fitting it again for each."""

import numpy as np

from mvgrammar.data.arrays import Floats, Ints


def accuracies(within: Floats, means: Floats, codes: Ints, spread: Floats) -> tuple[float, float]:
    """The share of rows put in their own class: by the whole fit, and when each is left out.

    `within` and `means` are on the principal axes of the variation within classes, each divided
    by its standard deviation, `spread`. Leaving a row out takes one rank-one term from that
    variation. If the row alone spanned a direction, the direction goes, as it would in a new fit.
    """
    n, sizes = len(codes), np.bincount(codes)
    df, class_sizes = n - len(sizes), sizes[codes]
    inflation = class_sizes / np.maximum(class_sizes - 1, 1)
    remaining = 1 - inflation * np.square(within).sum(axis=1) / df
    spans_direction = remaining < 1e-8
    lost = within / spread
    lost /= np.maximum(np.linalg.norm(lost, axis=1, keepdims=True), 1e-300)

    training, left_out = np.empty((2, len(sizes), n))
    for k, mean in enumerate(means):
        offset, member = within + means[codes] - mean, codes == k
        training[k] = np.square(offset).sum(axis=1) - 2 * np.log(sizes[k])
        offset[member] *= inflation[member, None]
        along = np.sum(offset * spread * lost, axis=1, keepdims=True)
        projected = np.square(offset - along * lost / spread).sum(axis=1)
        added = (
            inflation
            * np.sum(offset * within, axis=1) ** 2
            / df
            / np.where(spans_direction, 1, remaining)
        )
        distances = np.where(spans_direction, projected, np.square(offset).sum(axis=1) + added)
        others = sizes[k] - member
        log_prior = np.log(others, out=np.full(n, -np.inf), where=others > 0)
        left_out[k] = distances * (df - 1) / df - 2 * log_prior
    return float(np.mean(training.argmin(0) == codes)), float(np.mean(left_out.argmin(0) == codes))
