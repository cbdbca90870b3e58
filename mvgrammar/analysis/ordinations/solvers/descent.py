"""Moving a map downhill on its stress, by L-BFGS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.spatial.distance import squareform

from mvgrammar.data.arrays import Floats, Ints

# The descent ends when this many steps together gain less than this share of the stress.
_STEPS, _GAIN = 5, 2e-5
_PERFECT = 1e-22
# In units of the largest distance, what rounding may put between copies of one row.
_ALIKE = 1e-9


@dataclass(frozen=True, eq=False)
class Freedom:
    """The free numbers that a map is made from.

    Rows that no distance tells apart share a spot. Where pairs differ in weight, the numbers are
    the spots times a root of the weights' Laplacian, so that all directions are about as steep.
    """

    spots: Ints
    root: Floats | None

    @classmethod
    def of(cls, distances: Floats, weights: Floats | None, n: int) -> Self:
        spots = _spots(distances, n)
        if weights is None:
            return cls(spots, None)
        members = sparse.csr_array((np.ones(n), (spots, np.arange(n))))
        laplacian = -np.asarray(members @ (members @ squareform(weights)).T)
        np.fill_diagonal(laplacian, 0)
        degrees = -laplacian.sum(axis=1)
        np.fill_diagonal(laplacian, degrees * (1 + 1e-9) + 1e-3 * np.median(degrees))
        return cls(spots, linalg.cholesky(laplacian, overwrite_a=True, check_finite=False))

    def _per_spot(self, rows: Floats) -> Floats:
        return np.column_stack([np.bincount(self.spots, column) for column in rows.T])

    def _solve(self, right: Floats, trans: Any) -> Floats:
        if self.root is None:
            return right
        return np.asarray(linalg.solve_triangular(self.root, right, trans, check_finite=False))

    def numbers(self, points: Floats) -> Floats:
        spots = self._per_spot(points) / np.bincount(self.spots)[:, None]
        return np.asarray(spots if self.root is None else self.root @ spots)

    def points(self, numbers: Floats) -> Floats:
        return self._solve(numbers, "N")[self.spots]

    def slope(self, gradient: Floats) -> Floats:
        return self._solve(self._per_spot(gradient), "T")


def _spots(distances: Floats, n: int) -> Ints:
    """A number for each row, shared by those that are 0 apart and equally far from all others.

    Zeros alone won't do: rounded distances may chain rows that are far apart.
    """
    rows = np.arange(n)
    starts = rows * n - rows * (rows + 1) // 2

    def from_row(row: int) -> Floats:
        before = distances[starts[:row] + row - rows[:row] - 1]
        return np.concatenate([before, [0], distances[starts[row] : starts[row] + n - row - 1]])

    leaders = rows.copy()
    for row in np.unique(np.searchsorted(starts, np.flatnonzero(distances == 0), "right") - 1):
        if leaders[row] == row:
            own = from_row(row)
            for other in np.flatnonzero((own == 0) & (leaders > row)).tolist():
                if not (np.abs(from_row(other) - own) > _ALIKE).any():
                    leaders[other] = row
    return np.unique(leaders, return_inverse=True)[1]


@dataclass(frozen=True, eq=False)
class Descent:
    points: Floats
    stress: float
    converged: bool


def descend(
    stress: Callable[[Floats], tuple[float, Floats]],
    freedom: Freedom,
    start: Floats,
    most_steps: int,
    step_done: Callable[[int], object],
) -> Descent:
    """The nearest low point of the stress."""
    first, history = freedom.numbers(start), [np.inf] * _STEPS

    def objective(numbers: Floats) -> tuple[float, Floats]:
        value, gradient = stress(freedom.points(numbers.reshape(first.shape)))
        return value, freedom.slope(gradient).ravel()

    def watch(intermediate_result: Any) -> None:
        step_done(1)
        history.append(now := intermediate_result.fun)
        if history[-1 - _STEPS] - now <= _GAIN * now or now < _PERFECT:
            raise StopIteration

    limits: Any = {"maxiter": most_steps, "maxfun": 50 * most_steps, "ftol": 0, "gtol": 0}
    result = optimize.minimize(
        objective, first.ravel(), jac=True, method="L-BFGS-B", callback=watch, options=limits
    )
    points = freedom.points(result.x.reshape(first.shape))
    return Descent(points, float(result.fun), converged=result.status != 1)
