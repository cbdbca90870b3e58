"""Rousseeuw's silhouette widths."""

from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import count, listing, warn
from mvgrammar.data.rows import Rows


def widths_table(
    distances: Floats, codes: Ints, clusters: "pd.Index[Any]", rows: Rows, cause: str
) -> pd.DataFrame:
    """`codes` gives each row's place among the `clusters`, which came of the argument `cause`."""
    if len(alone := clusters[np.bincount(codes) == 1]):
        warn(
            f"{cause} makes {count(len(alone), 'cluster')} of one row ({listing(alone)}), whose "
            "width is taken as 0."
        )
    members, neighbors = np.full((2, len(rows.table)), -1)
    widths = np.full(len(rows.table), np.nan)
    members[rows.kept] = codes
    neighbors[rows.kept], widths[rows.kept] = _silhouettes(distances, codes)
    table = {
        "cluster": pd.Categorical.from_codes(members, clusters),
        "neighbor": pd.Categorical.from_codes(neighbors, clusters),
        "width": widths,
    }
    return pd.DataFrame(table, index=rows.table.index)


def _silhouettes(distances: Floats, clusters: Ints) -> tuple[Ints, Floats]:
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
