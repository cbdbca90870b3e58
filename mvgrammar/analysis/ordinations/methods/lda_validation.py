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
    freedom, own = n - len(sizes), sizes[codes]
    gain = own / np.maximum(own - 1, 1)
    remaining = 1 - gain * np.square(within).sum(axis=1) / freedom
    alone = remaining < 1e-8
    lost = within / spread
    lost /= np.maximum(np.linalg.norm(lost, axis=1, keepdims=True), 1e-300)

    seen, unseen = np.empty((2, len(sizes), n))
    for k, mean in enumerate(means):
        gap, member = within + means[codes] - mean, codes == k
        seen[k] = np.square(gap).sum(axis=1) - 2 * np.log(sizes[k])
        gap[member] *= gain[member, None]
        along = np.sum(gap * spread * lost, axis=1, keepdims=True)
        projected = np.square(gap - along * lost / spread).sum(axis=1)
        added = gain * np.sum(gap * within, axis=1) ** 2 / freedom / np.where(alone, 1, remaining)
        distances = np.where(alone, projected, np.square(gap).sum(axis=1) + added)
        others = sizes[k] - member
        odds = np.log(others, out=np.full(n, -np.inf), where=others > 0)
        unseen[k] = distances * (freedom - 1) / freedom - 2 * odds
    return float(np.mean(seen.argmin(0) == codes)), float(np.mean(unseen.argmin(0) == codes))
