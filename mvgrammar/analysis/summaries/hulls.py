"""The convex hull of a cloud of points."""

import numpy as np

from mvgrammar.data.arrays import Floats


def hull(points: Floats) -> Floats | None:
    """The corners of the convex hull in order: two if the points are in line, none for one."""
    from scipy.spatial import ConvexHull, QhullError

    spread = np.ptp(points, axis=0) if len(points) else np.zeros(2)
    if not spread.any():
        return None
    unit_square = (points - points.min(axis=0)) / np.where(spread > 0, spread, 1.0)
    try:
        return np.asarray(points[ConvexHull(unit_square).vertices])
    except QhullError:
        along = unit_square[:, np.argmax(spread > 0)]
        return np.asarray(points[[np.argmin(along), np.argmax(along)]])
