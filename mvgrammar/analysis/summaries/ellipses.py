"""Normal ellipses, which need only the points' mean and covariance."""

import math

import numpy as np

from mvgrammar.analysis.moments import mean
from mvgrammar.data.arrays import Floats
from mvgrammar.data.numeric.scatter import Scatter

_CORNERS = 72


def scatter_of(points: Floats, weights: Floats) -> Scatter:
    shares, center = weights / weights.sum(), mean(points, weights)
    centered = points - center
    moments = centered.T @ (shares[:, None] * centered)
    return Scatter(len(points), float(1 / (shares @ shares)), center, moments)


def ellipse(scatter: Scatter, level: float, of_mean: bool = False) -> Floats | None:
    """The normal ellipse that holds `level` of the points, or the confidence region of their mean.

    The first has the radius of ggplot2's ``stat_ellipse(type="norm")``; the second is
    Hotelling's. Fewer than three points have none.
    """
    n = scatter.effective
    if n <= 2.5:
        return None
    covariance = scatter.moments * n / (n - 1)
    # In units of each deviation, an axis that is far shorter than the other keeps its digits.
    deviations = np.sqrt(np.maximum(np.diag(covariance), 0))
    units = np.where(deviations > 0, deviations, 1.0)
    r = float(np.clip(covariance[0, 1] / units[0] / units[1], -1, 1))
    if of_mean:
        radius = math.sqrt(2 * (n - 1) / (n * (n - 2)) * _f_quantile(level, n - 2))
    else:
        radius = math.sqrt(2 * _f_quantile(level, n - 1))
    angles = np.linspace(0, 2 * np.pi, _CORNERS, endpoint=False)
    phase = math.acos(r) / 2
    outline = np.column_stack([np.cos(angles + phase), np.cos(angles - phase)])
    return np.asarray(scatter.center + radius * deviations * outline)


def _f_quantile(level: float, df: float) -> float:
    """The F distribution with two degrees of freedom on top has a closed form."""
    return df / 2 * math.expm1(-2 / df * math.log1p(-level))
