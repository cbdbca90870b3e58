"""How finite values are spread: box plot statistics and kernel densities."""

from dataclasses import dataclass

import numpy as np

from mvgrammar.analysis.sampling import quantiles
from mvgrammar.data.arrays import Floats
from mvgrammar.data.grids import grid_step
from mvgrammar.data.numeric.constants import is_constant

_FINE_STEPS = 2048
_PLANE_STEPS = 72
_TAIL = 3  # bandwidths
# Of a grid's step. A narrower kernel makes a bead of each value.
_LEAST_WIDTH = 0.65


def box_statistics(values: Floats, weights: Floats | None = None) -> Floats:
    """Lower whisker, lower hinge, median, upper hinge and upper whisker, as R's boxplot.stats.

    With `weights`, the box is of the weighted quartiles.
    """
    ordered, n = np.sort(values), len(values)
    hinge = (n + 3) // 2 / 2
    depths = np.array([hinge, (n + 1) / 2, n + 1 - hinge]) - 1
    low, median, high = (
        ordered[np.floor(depths).astype(int)] + ordered[np.ceil(depths).astype(int)]
    ) / 2
    if weights is not None:
        low, median, high = quantiles(values, weights, [0.25, 0.5, 0.75])
    reach = 1.5 * (high - low)
    inside = ordered[(ordered >= low - reach) & (ordered <= high + reach)]
    return np.array([inside[0], low, median, high, inside[-1]])


def robust_deviation(values: Floats) -> float:
    """The standard deviation or, if outliers inflate it, what the quartiles imply."""
    low, high = np.quantile(values, [0.25, 0.75])
    deviation = float(values.std(ddof=1))
    return min(deviation, float(high - low) / 1.34) or deviation


def _least_bandwidth(values: Floats) -> float:
    """The narrowest kernel that bridges the values' grid. Two values are no grid, but two peaks."""
    step = grid_step(values)
    return _LEAST_WIDTH * step if step == 1 or np.ptp(values) > 1.5 * step else 0.0


def density(
    values: Floats, size: int, adjust: float = 1.0, tails: bool = False
) -> tuple[Floats, Floats] | None:
    """A grid over the values' range and the Gaussian density there, with R's default bandwidth.

    With `tails`, the grid runs on until the density dies out. Values all alike have none.
    """
    if len(values) < 2 or is_constant(values[:, None])[0]:
        return None
    width = adjust * max(
        0.9 * robust_deviation(values) * len(values) ** -0.2, _least_bandwidth(values)
    )
    reach = _TAIL * width * tails
    grid = np.linspace(values.min() - reach, values.max() + reach, size)
    if width < grid[1] - grid[0]:
        # Even steps would stride over a narrow peak, so half of them follow the rows.
        grid = np.unique(
            np.append(
                grid[[0, *range(size - 1, 0, -2)]],
                np.quantile(values, np.linspace(0, 1, size // 2)),
            )
        )
    places, counts = values, np.ones(len(values))
    if len(values) > _FINE_STEPS:
        step = width / 8
        steps, repeats = np.unique(np.rint((values - grid[0]) / step), return_counts=True)
        places, counts = grid[0] + steps * step, repeats.astype(float)
    kernel = np.exp(-0.5 * np.square((grid[:, None] - places) / width))
    return grid, kernel @ counts / (len(values) * width * np.sqrt(2 * np.pi))


@dataclass(frozen=True, eq=False)
class Surface:
    """A density on a grid. The node [i, j] lies at `origin + (i, j) @ basis`.

    `at_rows` is its height at each of the points that it was made from.
    """

    heights: Floats
    origin: Floats
    basis: Floats
    at_rows: Floats


def surface(points: Floats, adjust: float = 1.0) -> Surface | None:
    """A Gaussian density whose kernel has the cloud's own tilt, and Scott's bandwidth.

    Points that lie in line have none.
    """
    from scipy.ndimage import gaussian_filter, map_coordinates

    if len(points) < 4 or is_constant(points).any():
        return None
    center = points.mean(axis=0)
    dx, dy = (points - center).T
    slope = dx @ dy / (dx @ dx)
    decorrelated = np.column_stack([dx, dy - slope * dx])
    if decorrelated[:, 1].std() < 1e-9 * dy.std():
        return None
    widths = np.array([robust_deviation(axis) for axis in decorrelated.T])
    widths = adjust * np.maximum(
        widths * len(points) ** (-1 / 6), [*map(_least_bandwidth, points.T)]
    )
    low, high = np.quantile(decorrelated, [0.002, 0.998], axis=0) + np.outer(
        [-_TAIL, _TAIL], widths
    )
    steps = (high - low) / (_PLANE_STEPS - 1)
    nodes = (decorrelated - low) / steps
    limits = [(-0.5, _PLANE_STEPS - 0.5)] * 2
    counts = np.histogram2d(nodes[:, 0], nodes[:, 1], _PLANE_STEPS, limits)[0]
    heights = gaussian_filter(counts, np.maximum(widths / steps, 0.8), mode="constant")
    shear = np.array([[1, slope], [0, 1]])
    at_rows = map_coordinates(heights, nodes.T, order=1)
    return Surface(heights, center + low @ shear, steps[:, None] * shear, at_rows)
