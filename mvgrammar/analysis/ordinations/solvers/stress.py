"""The stress functions that MDS minimizes, with their gradients.

δ is a given distance and d the map's. Vectors over pairs are condensed, as SciPy's are.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Self

import numpy as np
from scipy.optimize import isotonic_regression
from scipy.spatial.distance import cdist, pdist, squareform

from mvgrammar.analysis.ordinations.solvers.threads import ParallelMap, serial
from mvgrammar.data.arrays import Floats, Ints

# A block of this many pairs stays in the processor's cache through all its steps.
_BLOCK_CELLS = 80_000
# Closer than this, in a map of unit size, two points have no direction between them.
_LEAST_DISTANCE = 1e-13


def pair_weights(method: str, distances: Floats) -> Floats | None:
    """Each pair's weight in Σ w (d − δ)², or None if all are 1. Missing pairs have none."""
    present = np.isfinite(distances)
    if method in ("sammon", "relative"):
        power = 1 if method == "sammon" else 2
        # Nothing can be divided by a distance of zero, so it weighs as the least other one.
        least = distances.min(where=distances > 0, initial=np.inf)
        return np.asarray(1 / np.where(present, np.maximum(distances, least), np.inf) ** power)
    return None if present.all() else present.astype(float)


@dataclass(frozen=True, eq=False)
class _Block:
    """Some rows against themselves and all later rows. `upper_triangle` masks repeated pairs."""

    rows: slice
    distances: Floats
    weights: Floats | None
    upper_triangle: Floats


@dataclass(frozen=True, eq=False)
class SquaredStress:
    """Σ w (d − δ)² / Σ w δ²."""

    blocks: list[_Block]
    total: float

    @classmethod
    def of(cls, distances: Floats, weights: Floats | None, n: int) -> Self:
        distances = distances if weights is None else np.nan_to_num(distances)
        total = float(distances @ (distances if weights is None else weights * distances))
        blocks = [
            _Block(
                rows,
                _rectangle(distances, rows, n),
                None if weights is None else _rectangle(weights, rows, n),
                np.triu(np.ones((rows.stop - rows.start,) * 2), 1),
            )
            for rows in _row_blocks(n)
        ]
        return cls(blocks, total)

    def __call__(self, points: Floats, parallel: ParallelMap = serial) -> tuple[float, Floats]:
        chunks = parallel(partial(_block_sums, points), self.blocks)
        stress, sums = (np.sum(parts, axis=0) for parts in zip(*chunks, strict=True))
        return stress / self.total, 2 * (points * sums[:, -1:] - sums[:, :-1]) / self.total


def _block_sums(points: Floats, blocks: Sequence[_Block]) -> tuple[float, Floats]:
    """These blocks' stress, and each point's Σ r × other point and Σ r, for r = w (d − δ) / d."""
    padded = np.column_stack([points, np.ones(len(points))])
    sums, stress = np.zeros_like(padded), 0.0
    for block in blocks:
        later = slice(block.rows.start, None)
        map_distances = cdist(points[block.rows], points[later])
        error = map_distances - block.distances
        error[:, : len(block.upper_triangle)] *= block.upper_triangle
        residual_ratio = error if block.weights is None else error * block.weights
        stress += float(np.einsum("ij,ij->", residual_ratio, error))
        map_distances[map_distances < _LEAST_DISTANCE] = np.inf
        residual_ratio /= map_distances
        sums[block.rows] += residual_ratio @ padded[later]
        sums[later] += residual_ratio.T @ padded[block.rows]
    return stress, sums


def _row_blocks(n: int) -> Iterator[slice]:
    start = 0
    while start < n:
        stop = min(n, start + max(8, _BLOCK_CELLS // (n - start)))
        yield slice(start, stop)
        start = stop


def _rectangle(condensed: Floats, rows: slice, n: int) -> Floats:
    block = np.zeros((rows.stop - rows.start, n - rows.start))
    for k, row in enumerate(range(rows.start, rows.stop)):
        first = row * n - row * (row + 1) // 2
        block[k, k + 1 :] = condensed[first : first + n - row - 1]
    return block


@dataclass(frozen=True, eq=False)
class KruskalStress:
    """The square of stress-1: Σ (d − d̂)² / Σ d², where d̂ is the best fit that rises with δ.

    `order` lists the pairs present by δ. Tied pairs share a number in `ties`, and may take any
    order among themselves: Kruskal's primary approach.
    """

    order: Ints
    ties: Ints | None

    @classmethod
    def of(cls, distances: Floats) -> Self:
        order = np.argsort(distances, kind="stable")[: np.isfinite(distances).sum()]
        rising = distances[order]
        steps = np.diff(rising) > 1e-12 * rising[1:]
        return cls(order, None if steps.all() else np.append(0, np.cumsum(steps)))

    def targets(self, map_distances: Floats) -> Floats:
        """d̂ for every pair; NaN for those missing."""
        order = self.order
        if self.ties is not None:
            order = order[
                np.argsort(
                    self.ties + map_distances[order] / (2 * map_distances.max()), kind="stable"
                )
            ]
        targets = np.full(len(map_distances), np.nan)
        targets[order] = isotonic_regression(map_distances[order]).x
        return targets

    def __call__(self, points: Floats) -> tuple[float, Floats]:
        map_distances = pdist(points)
        error = map_distances - self.targets(map_distances)
        map_distances[np.isnan(error)] = 0
        error = np.nan_to_num(error)
        total = map_distances @ map_distances
        stress = float(error @ error / total)
        residual_ratio = squareform(
            (error - stress * map_distances)
            / np.where(map_distances < _LEAST_DISTANCE, np.inf, map_distances)
        )
        return stress, 2 * (
            points * residual_ratio.sum(axis=1, keepdims=True) - residual_ratio @ points
        ) / total
