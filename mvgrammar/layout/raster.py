"""Many points as a grid of shaded cells. Positions are pixels from a panel's top left corner."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mvgrammar.analysis.moments import ratio
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.settings.theme import theme

Colors: TypeAlias = NDArray[np.uint8]

# Even the densest cell lets a curve of its own colour show.
FAINTEST, BOLDEST = 0.24, 0.9
# More shades than the eye can tell apart would only make the image larger.
_SHADES = 51
# Cells of this many pixels are 300 to the inch, and still far smaller than a point's spot.
_FINEST = 0.32
_NEIGHBOURHOOD = 5  # pixels, to each side
_MOST_NEIGHBOURS = 6


@dataclass(frozen=True, eq=False)
class BinnedPoints:
    """The cell of each point, on a grid of `shape` that fills the panel."""

    shape: tuple[int, int]
    places: Ints

    @classmethod
    def of(cls, x: Floats, y: Floats, width: int, height: int, side: float) -> Self:
        rows, columns = grid_shape(width, height, side)
        down = np.clip(y * (rows / height), 0, rows - 1).astype(np.intp)
        across = np.clip(x * (columns / width), 0, columns - 1).astype(np.intp)
        return cls((rows, columns), down * columns + across)

    def totals(self, points: Ints | slice = slice(None), values: Floats | None = None) -> Floats:
        """How many of these points each cell holds, or the sum of their values."""
        places = self.places[points]
        # With weights it counts in floats, and a large grid needn't be copied.
        weights = np.ones(len(places)) if values is None else values
        sums = np.bincount(places, weights, self.shape[0] * self.shape[1])
        return sums.reshape(self.shape).astype(float, copy=False)

    def highest(self, points: Ints, values: Floats) -> Floats:
        """The highest of these points' values in each cell; −∞ where it has none."""
        most = np.full(self.shape[0] * self.shape[1], -np.inf)
        np.maximum.at(most, self.places[points], values)
        return most.reshape(self.shape)


def grid_shape(width: int, height: int, side: float) -> tuple[int, int]:
    return max(round(height / side), 1), max(round(width / side), 1)


@dataclass(frozen=True)
class Grain:
    """A raster's cells are `side` pixels wide, and a point is a spot of this `spread`."""

    side: float
    spread: float

    @classmethod
    def of(cls, width: int, height: int, points: int, images: int) -> Self:
        """Coarser for few points, which would be specks, and to keep many images small."""
        area = width * height
        side = max(1.4, math.sqrt(area * images / 200_000))
        spread = max(1.7 if area > 12 * points else 0.9, side / 2)
        if theme.resolution > 1:
            # Print has one image for all groups, and only their counts to keep small.
            side = max(1.4, math.sqrt(area * math.sqrt(images) / 200_000))
        return cls(max(side / theme.resolution, _FINEST), spread)

    @classmethod
    def of_lines(cls, width: int, height: int, images: int) -> Self:
        """A line is one cell wide."""
        side = max(1, math.sqrt(width * height * images / 500_000)) / theme.resolution
        return cls(side, 0.4 * side)

    @property
    def is_fine(self) -> bool:
        """Whether cells are too small to see, and a spot has several, so none needs smoothing."""
        return self.side < min(0.6, self.spread / 1.5)

    def overlaps(self, counts: Floats, times: float = 1) -> Floats:
        """How many points' spots cover each cell, were they so many `times` as wide."""
        sigma = times * self.spread / self.side
        kernel = np.exp(
            -0.5 * np.square(np.arange(-round(2.5 * sigma), round(2.5 * sigma) + 1) / sigma)
        )
        reach, blurred = len(kernel) // 2, counts.astype(np.float32)
        for _ in range(2):
            padded = np.pad(blurred, ((reach, reach), (0, 0)))
            windows = np.lib.stride_tricks.sliding_window_view(padded, len(kernel), axis=0)
            blurred = np.einsum("ijk,k->ji", windows, kernel.astype(np.float32))
        return blurred.astype(float)

    def mixed(self, colors: Colors, counts: Sequence[Floats], times: float) -> Colors:
        """The colour that the `blended` groups come to in each cell, by spots `times` as wide."""
        # Hues change slowly, so a coarser grid holds them.
        step, (rows, columns) = max(int(times * self.spread / self.side / 2), 1), counts[0].shape
        coarse = replace(self, side=step * self.side)
        weights = np.square([coarse.overlaps(_pooled(own, step), times) for own in counts])
        weights /= np.maximum(weights.sum(axis=0), 1e-30)
        mix = np.rint(np.tensordot(weights, colors, (0, 0))).astype(np.uint8)
        return np.asarray(mix.repeat(step, axis=0).repeat(step, axis=1)[:rows, :columns])

    def means(self, sums: Floats, counts: Floats) -> Floats:
        """The mean value of the spots that cover each cell; NaN where none does."""
        return ratio(self.overlaps(sums), self.overlaps(counts))

    def highest(self, values: Floats) -> Floats:
        """The highest value of the spots that cover each cell; NaN where none does."""
        from scipy.ndimage import maximum_filter

        def within(spreads: float) -> Floats:
            reach = max(round(spreads * self.spread / self.side), 1)
            across, down = np.ogrid[-reach : reach + 1, -reach : reach + 1]
            return np.asarray(
                maximum_filter(values, footprint=np.hypot(across, down) <= reach + 0.3)
            )

        # A spot's faint rim takes its colour only where no other spot's core is.
        most = np.where(np.isfinite(core := within(1)), core, within(3.6))
        return np.where(np.isfinite(most), most, np.nan)


def _pooled(counts: Floats, step: int) -> Floats:
    """The totals of squares of `step` cells a side."""
    sums = np.zeros([math.ceil(side / step) for side in counts.shape])
    for down, across in np.ndindex(step, step):
        part = counts[down::step, across::step]
        sums[: part.shape[0], : part.shape[1]] += part
    return sums


def crossings(
    x: Floats, y: Floats, weights: Floats | None, width: int, height: int, side: float
) -> Floats:
    """How many lines cross each cell, or the sum of their weights.

    Each row of `y` is a line through those heights at `x`, with a gap at NaN.
    """
    rows, columns = grid_shape(width, height, side)
    order = np.argsort(x)[: np.isfinite(x).sum()]
    x, heights = x[order] * (columns / width), y.T[order] * (rows / height)
    # Within a column of cells a line covers a run of them. We mark the runs' ends, and add up.
    changes = np.zeros((columns, rows + 1))
    for k in np.flatnonzero(np.diff(x) > 0):
        known = np.isfinite(heights[k] + heights[k + 1])
        start, rise = heights[k, known], (heights[k + 1] - heights[k])[known] / (x[k + 1] - x[k])
        each = None if weights is None else weights[known]
        edges = np.unique([x[k], *range(math.ceil(x[k]), math.ceil(x[k + 1])), x[k + 1]])
        for left, right in pairwise(np.unique(edges.clip(0, columns))):
            a, b = start + rise * (left - x[k]), start + rise * (right - x[k])
            first, stop = (
                np.bincount(end.clip(0, rows).astype(np.intp), each, rows + 1)
                for end in (np.minimum(a, b), np.maximum(a, b) + 1)
            )
            changes[int(left)] += (first - stop) * (right - left)
    return np.asarray(changes.cumsum(axis=1)[:, :-1].T.round(9))


def opacities(overlaps: Floats, most: float, faintest: float = FAINTEST) -> Floats:
    """From faint for one point to bold for the `most`, by the logarithm of their number."""
    shares = np.minimum(np.log(np.maximum(overlaps, 1)) / np.log(most), 1)
    return np.asarray(faintest * np.minimum(overlaps, 1) + (BOLDEST - faintest) * shares)


def blended(opacity: Floats, nearby: Sequence[Floats]) -> list[Floats]:
    """An opacity for each group, such that together, one over another, they mix their colours.

    The mix leans to the group that has most points `nearby`, so that it keeps a hue.
    """
    weights = np.square(nearby)
    parts = opacity * weights / np.maximum(weights.sum(axis=0), 1e-30)
    above = parts[::-1].cumsum(axis=0)[::-1] - parts
    return list(parts / (1 - above))


def shades(opacity: Floats) -> Floats:
    return np.asarray(np.rint(opacity * _SHADES) / _SHADES)


def pixels(rgb: Colors, opacity: Floats) -> Colors:
    """RGBA, from one colour or a colour for each cell."""
    rgba = np.empty((*opacity.shape, 4), np.uint8)
    rgba[..., :3], rgba[..., 3] = rgb, np.rint(255 * shades(opacity))
    return rgba


def isolated(
    x: Floats,
    y: Floats,
    groups: Sequence[Ints],
    width: int,
    height: int,
    most: int,
    counts: Floats | None = None,
) -> Ints:
    """Up to `most` points with the fewest of their own group nearby, the outermost first.

    With `counts`, each point stands for so many.
    """
    cells = BinnedPoints.of(x, y, width, height, _NEIGHBOURHOOD)
    rows, columns = cells.shape
    company = np.zeros(len(x))
    for group in groups:
        padded = np.pad(cells.totals(group, None if counts is None else counts[group]), 1)
        near = np.sum([padded[i : i + rows, j : j + columns] for i, j in np.ndindex(3, 3)], axis=0)
        company[group] = near.ravel()[cells.places[group]]
    lone = np.flatnonzero(company <= _MOST_NEIGHBOURS)
    middle = np.average(x, weights=counts), np.average(y, weights=counts)
    remoteness = np.hypot(x[lone] - middle[0], y[lone] - middle[1])
    lone = lone[np.lexsort((-remoteness, company[lone]))]
    return np.sort(lone[:most] if counts is None else lone[np.cumsum(counts[lone]) <= most])
