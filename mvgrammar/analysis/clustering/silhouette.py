"""Rousseeuw's silhouette widths."""

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Ints


def silhouettes(distances: Floats, clusters: Ints) -> tuple[Ints, Floats]:
    """Each row's nearest other cluster and its width, from a condensed vector of distances."""
    n, sizes = len(clusters), np.bincount(clusters)
    sums, start = np.zeros((len(sizes), n)), 0
    for row in range(n - 1):
        later = distances[start : (start := start + n - 1 - row)]
        sums[:, row] += np.bincount(clusters[row + 1 :], later, len(sizes))
        sums[clusters[row], row + 1 :] += later
    own_cluster = clusters, np.arange(n)
    within = ratio(sums[own_cluster], sizes[clusters].astype(float) - 1)
    means = sums / sizes[:, None]
    means[own_cluster] = np.inf
    between = means.min(axis=0)
    # A row that is alone, or no distance from either cluster, leans neither way.
    return means.argmin(axis=0), np.nan_to_num(ratio(between - within, np.maximum(between, within)))
