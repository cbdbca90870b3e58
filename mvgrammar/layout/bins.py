"""A histogram's bins."""

import math

import numpy as np

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.grids import grid_step
from mvgrammar.data.numeric.constants import is_constant
from mvgrammar.layout import dates
from mvgrammar.layout.ticks import multiples, round_step

_FEWEST = 10
# A value on an edge, such as 0.3, may be stored a hair below it.
_FUZZ = 1e-7


def round_edges(values: Floats, most: int, dated: bool = False) -> Floats:
    """Round edges, about as far apart as Freedman and Diaconis advise, for up to `most` bins."""
    low, high = float(values.min()), float(values.max())
    if is_constant(values[:, None])[0]:
        half = 43_200_000 if dated else abs(low) / 20 or 0.5
        return np.array([low - half, high + half])
    quartiles = np.quantile(values, [0.25, 0.75])
    advised = 2 * float(quartiles[1] - quartiles[0]) / len(values) ** (1 / 3)
    least = max(min(advised, (high - low) / _FEWEST) / 1.8, (high - low) / most)
    if dated:
        step = next(dates.steps(max(least, dates.resolution(values))))
        edges = step.between(low - 1.2 * step.length, high + 1.2 * step.length)
    elif least <= 1 and (values == np.rint(values)).all() and grid_step(values) < 1.5:
        return np.arange(low - 0.5, high + 1)
    elif least < 1e-13 * max(abs(low), abs(high)):
        return np.array([low, high])
    else:
        width, grid = round_step(least), grid_step(values)
        if _beats(width, grid):
            width = grid * math.ceil(least / grid - 1e-9)
            return low - grid / 2 + width * np.arange((high - low + grid / 2) // width + 2)
        edges = multiples(low - width, high + width, width)
    first, last = np.searchsorted(_fuzzy(edges), [low, high], "right")
    return edges[max(first - 1, 0) : last + 1]


def _beats(width: float, grid: float) -> bool:
    """Whether round bins would visibly differ in how many of a grid's values they hold."""
    if not grid or width > 20 * grid:
        return False
    return width < 1.5 * grid or abs(width / grid - round(width / grid)) > 1e-6


def bins_of(values: Floats, edges: Floats) -> Ints:
    """Each value's bin. A bin holds its left edge, and the last its right one too."""
    return np.clip(np.searchsorted(_fuzzy(edges), values, "right") - 1, 0, len(edges) - 2)


def _fuzzy(edges: Floats) -> Floats:
    return np.asarray(edges - _FUZZ * (edges[1] - edges[0]))
