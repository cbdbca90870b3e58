"""Outlines around a cloud of points."""

import math

import numpy as np

from mvgrammar.analysis.moments import mean, unbiased
from mvgrammar.data.arrays import Floats

_CORNERS = 72


def ellipse(points: Floats, weights: Floats, level: float, of_mean: bool = False) -> Floats | None:
    """The normal ellipse that holds `level` of the points, or the confidence region of their mean.

    The first has the radius of ggplot2's ``stat_ellipse(type="norm")``; the second is
    Hotelling's. Fewer than three points have none.
    """
    n = weights.sum() ** 2 / (weights @ weights) if np.count_nonzero(weights) > 2 else 0
    if n <= 2.5:
        return None
    center = mean(points, weights)
    centered = points - center
    covariance = centered.T @ (unbiased(weights)[:, None] * centered)
    # In units of each deviation, an axis that is far shorter than the other keeps its digits.
    deviations = np.sqrt(np.diag(covariance))
    units = np.where(deviations > 0, deviations, 1.0)
    r = float(np.clip(covariance[0, 1] / units[0] / units[1], -1, 1))
    if of_mean:
        radius = math.sqrt(2 * (n - 1) / (n * (n - 2)) * _f_quantile(level, n - 2))
    else:
        radius = math.sqrt(2 * _f_quantile(level, n - 1))
    angles = np.linspace(0, 2 * np.pi, _CORNERS, endpoint=False)
    phase = math.acos(r) / 2
    outline = np.column_stack([np.cos(angles + phase), np.cos(angles - phase)])
    return np.asarray(center + radius * deviations * outline)


def _f_quantile(level: float, freedom: float) -> float:
    """The F distribution with two degrees of freedom on top has a closed form."""
    return float(freedom / 2 * ((1 - level) ** (-2 / freedom) - 1))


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
