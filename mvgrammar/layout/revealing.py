"""At which zooms a label has room."""

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.layout.geometry import middles

_LEAST_ZOOM = 1.25


def hidden_zooms(anchors: Floats, boxes: Floats, shown: int) -> Floats:
    """For each label, the least zoom at which it shows, and a range above that in which it hides.

    It hides wherever it would cover an earlier label. Zooming spreads the `anchors`, and `boxes`
    keep their pixels from them. The first so many are `shown` at a zoom of 1. The rest wait until
    they are clear for good. Labels of one spot never part, so their least zoom is infinite.
    """
    centers, halves = middles(boxes), (boxes[:, 2:] - boxes[:, :2]) / 2
    zooms = np.zeros((len(anchors), 3))
    for k in range(len(anchors)):
        earlier = np.flatnonzero(np.isfinite(zooms[:k, 0]))
        apart, offset = anchors[earlier] - anchors[k], centers[earlier] - centers[k]
        reach = halves[earlier] + halves[k]
        # Along each side, they overlap while |zoom × apart + offset| < reach.
        with np.errstate(divide="ignore", invalid="ignore"):
            first, last = np.sort([(way * reach - offset) / apart for way in (-1, 1)], axis=0)
        starts, ends = np.fmax(*first.T), np.fmin(*last.T)
        starts, ends = starts[starts < ends], ends[starts < ends]
        if k >= shown:
            zooms[k, 0] = ends.max(initial=_LEAST_ZOOM)
            continue
        zooms[k, 0] = ends[ends <= 1].max(initial=0)
        if (later := starts >= 1).any():
            zooms[k, 1:] = starts[later].min(), ends[later].max()
    return zooms
