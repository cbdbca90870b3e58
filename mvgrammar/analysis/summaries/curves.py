"""Curves and straight lines through a cloud of points."""

import math
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from mvgrammar.analysis.summaries.loess import Loess
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import check_choice, check_level, check_number
from mvgrammar.data.numeric.constants import is_constant

CurveMethod: TypeAlias = Literal["loess", "linear", "inverse", "orthogonal"]

GRID_SIZE = 80
# A few values, such as 4, 6 and 8 cylinders, are steps and not gaps.
_FEW_VALUES = 12
_TAIL, _LEAST_ROWS_WITH_TAILS = 0.005, 1000


@dataclass(frozen=True, eq=False)
class Curve:
    """Points along a fit. `margin` is half its confidence band's height, or NaN."""

    x: Floats
    y: Floats
    margin: Floats


def check_options(method: CurveMethod, span: float, level: float | None) -> None:
    check_choice("method", method, ("loess", "linear", "inverse", "orthogonal"))
    check_number("span", span, 0.01, 100)
    if level is not None:
        check_level(level)


def curve(
    x: Floats,
    y: Floats,
    method: CurveMethod,
    span: float,
    level: float | None,
    size: int = GRID_SIZE,
    places: Floats | None = None,
) -> Curve | None:
    """The fit to finite values, from left to right; None where they don't determine one.

    A loess is evaluated at `places`, if given.
    """
    if method == "loess":
        return _loess(x, y, span, level, size, places)
    if (ends := feet(x, y, method)) is None:
        return None
    along = ends[0] if np.ptp(ends[0]) else ends[1]
    first, last = np.argmin(along), np.argmax(along)
    grid_x, grid_y = (np.linspace(values[first], values[last], size) for values in ends)
    margin = np.full(size, np.nan)
    if method == "linear" and level is not None and len(x) > 2:
        leverage = 1 / len(x) + np.square((grid_x - x.mean()) / x.std()) / len(x)
        variance = np.square(y - ends[1]).sum() / (len(x) - 2)
        margin = _t_quantile(level, len(x) - 2) * np.sqrt(variance * leverage)
    return Curve(grid_x, grid_y, margin)


def trusted_places(x: Floats, size: int) -> Floats | None:
    """Where to draw a loess, if even steps over the whole range would mislead.

    Between a few values, nothing is known. In a long, thin tail, the nearest rows are nearly all
    far off to one side, so the curve extrapolates them and ignores the few that are there.
    """
    if len(known := np.unique(x)) <= _FEW_VALUES:
        return known
    if len(x) < _LEAST_ROWS_WITH_TAILS:
        return None
    low, high = np.quantile(x, [_TAIL, 1 - _TAIL])
    return np.linspace(low, high, size) if 0 < high - low < 0.9 * np.ptp(known) else None


def unsupported(grid: Floats, x: Floats) -> Bools:
    """The grid points inside a gap of over a quarter of the range, where a local fit runs wild."""
    known = np.unique(x)
    after = np.clip(np.searchsorted(known, grid), 1, len(known) - 1)
    left, right = known[after - 1], known[after]
    return np.asarray((right - left > np.ptp(known) / 4) & (left < grid) & (grid < right))


def feet(
    x: Floats, y: Floats, method: CurveMethod, span: float = 0.75
) -> tuple[Floats, Floats] | None:
    """Where each point's residual meets the fit: straight down, across, or at a right angle."""
    if len(x) < 2:
        return None
    flat_x, flat_y = is_constant(x[:, None])[0], is_constant(y[:, None])[0]
    if {"inverse": flat_y, "orthogonal": flat_x and flat_y}.get(method, flat_x):
        return None
    if method == "loess":
        return (x, Loess(x, y, span).predict(x)) if Loess.enough(len(x), span) else None
    dx, dy = x - x.mean(), y - y.mean()
    if method == "linear":
        return x, y.mean() + dx * (dx @ dy) / (dx @ dx)
    if method == "inverse":
        return x.mean() + dy * (dx @ dy) / (dy @ dy), y
    angle = math.atan2(2 * dx @ dy, dx @ dx - dy @ dy) / 2
    scores = dx * math.cos(angle) + dy * math.sin(angle)
    return x.mean() + scores * math.cos(angle), y.mean() + scores * math.sin(angle)


def _loess(
    x: Floats, y: Floats, span: float, level: float | None, size: int, places: Floats | None
) -> Curve | None:
    if not Loess.enough(len(x), span) or is_constant(x[:, None])[0]:
        return None
    fit = Loess(x, y, span)
    grid = fit.grid(size) if places is None else places
    margin = np.full(len(grid), np.nan)
    if level is not None:
        errors, df = fit.errors(grid)
        margin = _t_quantile(level, df) * errors
    return Curve(grid, fit.predict(grid), margin)


def _t_quantile(level: float, df: float) -> float:
    from scipy.special import stdtrit

    return float(stdtrit(df, (1 + level) / 2))
