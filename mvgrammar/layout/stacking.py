"""Brackets in tiers, each as low as the data and the brackets beneath it allow."""

import numpy as np

from mvgrammar.data.arrays import Bools, Floats


def clearances(spans: Floats, columns: Floats, step: float) -> Floats:
    """How far each bracket must be above each column of data; −inf where it needn't be above.

    `spans` and `columns` have a row of two ends for each. The result is in the units of `step`, so
    it holds whatever range the data's axis turns out to have.
    """
    meets = _overlaps(spans, spans)
    tiers = np.full(len(spans), -1)
    # Short ones go first, so that no bracket lies over a longer one that encloses it.
    for k in np.lexsort([spans[:, 0], np.diff(spans).ravel().round(3)]):
        tiers[k] = min(set(range(len(spans))) - set(tiers[meets[k]].tolist()))
    above = np.where(_overlaps(spans, columns), 0.0, -np.inf)
    for k in np.argsort(tiers, kind="stable"):
        beneath = above[meets[k] & (tiers < tiers[k])]
        above[k] = np.maximum(above[k], beneath.max(axis=0, initial=-np.inf) + step)
    return above


def _overlaps(a: Floats, b: Floats) -> Bools:
    return (a[:, :1] < b[:, 1]) & (b[:, 0] < a[:, 1:])
