"""A panel's frame: the range of data that it shows, and its size in pixels."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from numpy.typing import ArrayLike

from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.settings.theme import theme

SMALLEST_SIDE, LARGEST_SIDE = 40, 8000
# A map that finds its own shape stays within this ratio of its sides.
_FLATTEST = 0.55


@dataclass(frozen=True, eq=False)
class Extent:
    """Points that a frame must hold.

    Parameters
    ----------
    x, y
        The points, in data units. Gaps are ignored, so NaN leaves one axis free.
    dx, dy
        Pixels of room beside each point, rightwards and upwards, as for its label.

    Examples
    --------
    >>> origin = mv.Extent(0, 0)
    """

    x: ArrayLike
    y: ArrayLike
    dx: ArrayLike = 0.0
    dy: ArrayLike = 0.0

    # The most of a side that its room may claim.
    share: ClassVar[float] = 0.2


class Headroom(Extent):
    """Room for marks that can't give way, as labels can."""

    share = 0.7


@dataclass(frozen=True)
class Frame:
    """What a panel shows, and how large. Pixels count from its top left corner.

    Parameters
    ----------
    x, y
        The data values at the left and right edges, and at the bottom and top.
    width, height
        The size in pixels.

    Examples
    --------
    >>> frame = mv.Frame((0, 10), (0, 5), 200, 100)
    >>> [float(pixel) for pixel in frame.to_pixels(5, 5)]
    [100.0, 0.0]
    """

    x: tuple[float, float]
    y: tuple[float, float]
    width: int
    height: int

    @classmethod
    def of_pixels(cls, width: int, height: int) -> Self:
        """A frame whose data units are its pixels, for charts that lay themselves out."""
        return cls((0, width), (height, 0), width, height)

    @property
    def unit(self) -> tuple[float, float]:
        """Pixels per data unit, rightwards and upwards."""
        return self.width / (self.x[1] - self.x[0]), self.height / (self.y[1] - self.y[0])

    def side(self, channel: str) -> int:
        """The pixels along "x" or "y"."""
        return self.width if channel == "x" else self.height

    def holds(self, x: ArrayLike, y: ArrayLike) -> Bools:
        """Which points are in view."""
        across, down = self.to_pixels(x, y)
        return np.asarray(
            (np.abs(across - self.width / 2) <= self.width / 2 + 1e-6)
            & (np.abs(down - self.height / 2) <= self.height / 2 + 1e-6)
        )

    def to_pixels(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        """Data values as pixels."""
        across, up = self.unit
        return (_floats(x) - self.x[0]) * across, (self.y[1] - _floats(y)) * up

    def to_data(self, x: ArrayLike, y: ArrayLike) -> tuple[Floats, Floats]:
        """Pixels as data values."""
        across, up = self.unit
        return self.x[0] + _floats(x) / across, self.y[1] - _floats(y) / up


def _floats(values: ArrayLike) -> Floats:
    return np.asarray(values, dtype=float)


@dataclass(frozen=True, eq=False)
class Span:
    """What one axis must hold: values, each with some pixels of room beside it."""

    values: Floats
    room: Floats
    share: float = Extent.share

    @classmethod
    def of(cls, extents: Iterable[Extent], axis: str) -> Self:
        values, room, share = [np.empty(0)], [np.empty(0)], Extent.share
        for extent in extents:
            at, beside = np.atleast_1d(_floats(getattr(extent, axis)), getattr(extent, f"d{axis}"))
            if beside.size == 1 and at.size > 2:
                at = np.array([np.fmin.reduce(at, axis=None), np.fmax.reduce(at, axis=None)])
            at, beside = np.broadcast_arrays(at, beside)
            values.append(at[np.isfinite(at)])
            room.append(beside[np.isfinite(at)])
            share = max(share, extent.share)
        if not (found := np.concatenate(values)).size:
            return cls(np.zeros(1), np.zeros(1))
        return cls(found, np.concatenate(room), share)

    def _ends(self, unit: float, pixels: float) -> tuple[float, float]:
        """The outermost pixels, from the lowest value. Labels may claim only part of the side."""
        at = (self.values - self.values.min()) * unit
        reach = at + np.clip(self.room, -pixels * self.share, pixels * self.share)
        return min(at.min(), reach.min()), max(at.max(), reach.max())

    def pixels_needed(self, unit: float, pixels: float) -> float:
        low, high = self._ends(unit, pixels)
        return high - low + 2 * _margin(pixels)

    def largest_unit(self, pixels: float) -> float:
        """The most pixels per data unit at which all fits; infinite for a single value."""
        spread = float(np.ptp(self.values))
        if spread <= 1e-13 * np.abs(self.values).max():
            return math.inf
        low, high = 0.0, pixels / spread
        for _ in range(30):
            unit = (low + high) / 2
            low, high = (unit, high) if self.pixels_needed(unit, pixels) <= pixels else (low, unit)
        return low

    def domain(self, pixels: float, unit: float | None = None) -> tuple[float, float]:
        """The range that centres the values, at the given or else the largest unit."""
        unit = self.largest_unit(pixels) if unit is None else unit
        if math.isinf(unit):
            unit = pixels / (float(np.abs(self.values).max()) or 2.0)
        middle = self.values.min() + sum(self._ends(unit, pixels)) / 2 / unit
        return float(middle - pixels / 2 / unit), float(middle + pixels / 2 / unit)


def _margin(pixels: float) -> float:
    return theme.scaled(4) + 0.025 * pixels


def equal_frame(
    extents: Iterable[Extent],
    width: float | None = None,
    height: float | None = None,
    largest: tuple[int, int] = (560, 480),
) -> Frame:
    """A frame in which one unit is as many pixels on x as on y.

    A side that isn't given follows the data's shape, within `largest` if neither is given.
    """
    extents = list(extents)
    x, y = Span.of(extents, "x"), Span.of(extents, "y")
    across = round(width or (height / _FLATTEST if height else largest[0]))
    up = round(height or (width * 1.2 if width else largest[1]))
    unit = min(x.largest_unit(across), y.largest_unit(up))
    if math.isinf(unit):
        unit = up / (float(max(np.abs(x.values).max(), np.abs(y.values).max())) or 2.0)
    if width is None:
        across = min(across, math.ceil(max(x.pixels_needed(unit, across), up * _FLATTEST)))
    if height is None:
        up = min(up, math.ceil(max(y.pixels_needed(unit, up), across * _FLATTEST)))
    return Frame(x.domain(across, unit), y.domain(up, unit), across, up)
