"""Local quadratic regression with tricube weights, as R's `loess(surface="direct")`.

Rows with one x are pooled, which changes nothing. Past a limit, rows with nearly one x are pooled
too, so that a million rows cost little more than sorting them.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from mvgrammar.data.arrays import Bools, Floats

MOST_EXACT_IN_CURVE = 2000
MOST_EXACT_IN_BAND = 500
_POOLS_IN_BAND = 120
_FEWEST_NEIGHBOURS = 4


@dataclass(frozen=True, eq=False)
class _Pools:
    """The mean x, mean y and number of the rows in each stretch of x."""

    x: Floats
    y: Floats
    counts: Floats

    @classmethod
    def of(cls, x: Floats, y: Floats, most_exact: int, about: int) -> Self:
        starts = np.flatnonzero(np.diff(x, prepend=-np.inf))
        if len(starts) > most_exact:
            # Even steps keep the tails narrow, and quantiles the crowded middle.
            edges = np.append(np.linspace(x[0], x[-1], about // 2), x[:: 2 * len(x) // about])
            starts = np.unique(np.searchsorted(x, edges))
        counts = np.diff(starts, append=len(x))
        shifts = np.add.reduceat(x - np.repeat(x[starts], counts), starts) / counts
        return cls(x[starts] + shifts, np.add.reduceat(y, starts) / counts, counts.astype(float))


class Loess:
    """A fit to finite values, of which `enough` holds."""

    def __init__(self, x: Floats, y: Floats, span: float) -> None:
        order = np.argsort(x)
        self.center = float(y.mean())
        self.x, self.y, self.span = x[order], y[order] - self.center, span
        self.pools = _Pools.of(self.x, self.y, MOST_EXACT_IN_CURVE, MOST_EXACT_IN_CURVE // 2)

    @staticmethod
    def enough(rows: int, span: float) -> bool:
        return _neighbours(rows, span) >= _FEWEST_NEIGHBOURS

    def grid(self, size: int) -> Floats:
        """Even steps along x; or its own values, where too few differ to fix a curve between."""
        even = np.linspace(self.x[0], self.x[-1], size)
        _, tricube = self._tricube(even, self.pools)
        determined = (np.count_nonzero(tricube, axis=1) > 2).all()
        return even if determined or len(self.pools.x) > size else self.pools.x

    def predict(self, at: Floats) -> Floats:
        return self.center + self._weights(at, self.pools) @ (self.pools.counts * self.pools.y)

    def errors(self, at: Floats) -> tuple[Floats, float]:
        """The standard errors of `predict`, and their degrees of freedom."""
        pools = _Pools.of(self.x, self.y, MOST_EXACT_IN_BAND, _POOLS_IN_BAND)
        root, size = np.sqrt(pools.counts), len(pools.x)
        residual_matrix = np.eye(size) - root[:, None] * self._weights(pools.x, pools) * root
        delta1 = len(self.x) - size + float(np.square(residual_matrix).sum())
        delta2 = len(self.x) - size + float(np.square(residual_matrix @ residual_matrix.T).sum())
        if delta1 < 1e-6:
            return np.full(len(at), np.nan), math.nan
        knots = self.pools.x if len(self.pools.x) <= MOST_EXACT_IN_BAND else pools.x
        residuals = self.y + self.center - np.interp(self.x, knots, self.predict(knots))
        leverage = np.square(self._weights(at, self.pools)) @ self.pools.counts
        return np.sqrt(leverage * (residuals @ residuals) / delta1), delta1**2 / delta2

    def _radius(self, at: Floats) -> Floats:
        """The distance to the furthest of each place's nearest rows."""
        taken = _neighbours(len(self.x), self.span)
        lows, highs = self.x[: len(self.x) - taken + 1], self.x[taken - 1 :]
        after = np.searchsorted((lows + highs) / 2, at)
        windows = np.clip([after - 1, after], 0, len(lows) - 1)
        radius = np.maximum(at - lows[windows], highs[windows] - at).min(axis=0)
        return np.asarray(radius * math.sqrt(max(self.span, 1)))

    def _tricube(self, at: Floats, pools: _Pools) -> tuple[Floats, Floats]:
        """Places × pools: the offsets in radii, and their tricube weights."""
        radius = self._radius(at)[:, None]
        offsets = pools.x - at[:, None]
        scaled = offsets / np.where(radius > 0, radius, np.ptp(self.x))
        distance = np.minimum(np.abs(scaled), 1)
        tricube = 1 - distance * distance * distance
        tricube *= tricube * tricube * (radius > 0)
        # Where all the neighbours tie at the radius, they count alike.
        tied: Bools = ~tricube.any(axis=1)
        tricube[tied] = np.abs(offsets[tied]) == np.abs(offsets[tied]).min(axis=1, keepdims=True)
        return scaled, tricube

    def _weights(self, at: Floats, pools: _Pools) -> Floats:
        """Places × pools: what one row of the pool adds to the fit, per unit of its y.

        Orthogonal polynomials stay accurate beside outliers, and let the degree fall to what the
        neighbours' different values can determine.
        """
        offsets, tricube = self._tricube(at, pools)
        mass, different = tricube * pools.counts, np.count_nonzero(tricube, axis=1)[:, None]

        def total(a: Floats, b: Floats) -> Floats:
            return np.asarray(np.einsum("ij,ij->i", a, b)[:, None])

        whole = mass.sum(axis=1, keepdims=True)
        middle = total(mass, offsets) / whole
        line = offsets - middle
        square = line * line
        spread = total(mass, square)
        line_norm = np.where(different > 1, spread, np.inf)
        skew = total(mass * line, square) / line_norm
        bend = square - skew * line - spread / whole
        bend_norm = np.where(different > 2, total(mass * bend, bend), np.inf)
        bend_here = middle * (middle + skew) - spread / whole
        return np.asarray(
            tricube * (1 / whole - line * (middle / line_norm) + bend * (bend_here / bend_norm))
        )


def _neighbours(rows: int, span: float) -> int:
    return min(rows, math.floor(rows * span + 1e-5))
