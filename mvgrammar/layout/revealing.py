"""How far a reader must zoom in for each further label to have room."""

import numpy as np

from mvgrammar.data.arrays import Floats

_LEAST_ZOOM = 1.25


def least_zooms(anchors: Floats, boxes: Floats, shown: int) -> Floats:
    """For each label after the first so many, the zoom past which it covers no earlier one.

    Zooming spreads the `anchors`, and `boxes` keep their pixels from them. Labels of one spot
    never part, and so get infinity.
    """
    middles, halves = (boxes[:, :2] + boxes[:, 2:]) / 2, (boxes[:, 2:] - boxes[:, :2]) / 2
    zooms = np.zeros(len(anchors))
    for k in range(shown, len(anchors)):
        earlier = np.flatnonzero(np.isfinite(zooms[:k]))
        apart, offset = anchors[earlier] - anchors[k], middles[earlier] - middles[k]
        reach = halves[earlier] + halves[k]
        # Along each side, they overlap while |zoom × apart + offset| < reach.
        with np.errstate(divide="ignore", invalid="ignore"):
            first, last = np.sort([(way * reach - offset) / apart for way in (-1, 1)], axis=0)
        ends = np.fmin(*last.T)
        meet = np.fmax(*first.T) < ends
        zooms[k] = ends[meet].max(initial=_LEAST_ZOOM)
    return zooms[shown:]
