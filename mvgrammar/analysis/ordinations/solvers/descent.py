"""Minimizing the stress of a map, by L-BFGS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from scipy import linalg, optimize, sparse
from scipy.spatial.distance import squareform

from mvgrammar.data.arrays import Floats, Ints

# The descent ends when this many steps together gain less than this share of the stress.
_WINDOW, _LEAST_GAIN = 5, 2e-5
_ZERO_STRESS = 1e-22
# In units of the largest distance, what rounding may put between copies of one row.
_DUPLICATE_TOLERANCE = 1e-9


@dataclass(frozen=True, eq=False)
class Parameterization:
    """The change of variables between a map's points and the optimizer's parameters.

    Duplicate rows form a group with one point. Where pairs differ in weight, the points are
    preconditioned by the Cholesky factor of the weights' Laplacian, which speeds up convergence.
    """

    groups: Ints
    cholesky: Floats | None

    @classmethod
    def of(cls, distances: Floats, weights: Floats | None, n: int) -> Self:
        groups = _duplicate_groups(distances, n)
        if weights is None:
            return cls(groups, None)
        members = sparse.csr_array((np.ones(n), (groups, np.arange(n))))
        laplacian = -np.asarray(members @ (members @ squareform(weights)).T)
        np.fill_diagonal(laplacian, 0)
        degrees = -laplacian.sum(axis=1)
        np.fill_diagonal(laplacian, degrees * (1 + 1e-9) + 1e-3 * np.median(degrees))
        return cls(groups, linalg.cholesky(laplacian, overwrite_a=True, check_finite=False))

    def _group_sums(self, rows: Floats) -> Floats:
        return np.column_stack([np.bincount(self.groups, column) for column in rows.T])

    def _solve(self, right: Floats, trans: Any) -> Floats:
        if self.cholesky is None:
            return right
        return np.asarray(linalg.solve_triangular(self.cholesky, right, trans, check_finite=False))

    def parameters(self, points: Floats) -> Floats:
        groups = self._group_sums(points) / np.bincount(self.groups)[:, None]
        return np.asarray(groups if self.cholesky is None else self.cholesky @ groups)

    def points(self, parameters: Floats) -> Floats:
        return self._solve(parameters, "N")[self.groups]

    def gradient_of_parameters(self, gradient: Floats) -> Floats:
        return self._solve(self._group_sums(gradient), "T")


def _duplicate_groups(distances: Floats, n: int) -> Ints:
    """Each row's group. Duplicates are 0 apart, and equally far from all other rows.

    Zeros alone won't do: rounded distances may chain rows that are far apart.
    """
    rows = np.arange(n)
    starts = rows * n - rows * (rows + 1) // 2

    def from_row(row: int) -> Floats:
        before = distances[starts[:row] + row - rows[:row] - 1]
        return np.concatenate([before, [0], distances[starts[row] : starts[row] + n - row - 1]])

    first_copy = rows.copy()
    for row in np.unique(np.searchsorted(starts, np.flatnonzero(distances == 0), "right") - 1):
        if first_copy[row] == row:
            row_distances = from_row(row)
            for other in np.flatnonzero((row_distances == 0) & (first_copy > row)).tolist():
                if not (np.abs(from_row(other) - row_distances) > _DUPLICATE_TOLERANCE).any():
                    first_copy[other] = row
    return np.unique(first_copy, return_inverse=True)[1]


@dataclass(frozen=True, eq=False)
class Minimum:
    points: Floats
    stress: float
    converged: bool


def minimize_stress(
    stress: Callable[[Floats], tuple[float, Floats]],
    parameterization: Parameterization,
    start: Floats,
    most_steps: int,
    step_done: Callable[[int], object],
) -> Minimum:
    """The local minimum that is reached from `start`."""
    first, history = parameterization.parameters(start), [np.inf] * _WINDOW

    def objective(parameters: Floats) -> tuple[float, Floats]:
        value, gradient = stress(parameterization.points(parameters.reshape(first.shape)))
        return value, parameterization.gradient_of_parameters(gradient).ravel()

    def stop_if_converged(intermediate_result: Any) -> None:
        step_done(1)
        history.append(current := intermediate_result.fun)
        if history[-1 - _WINDOW] - current <= _LEAST_GAIN * current or current < _ZERO_STRESS:
            raise StopIteration

    limits: Any = {"maxiter": most_steps, "maxfun": 50 * most_steps, "ftol": 0, "gtol": 0}
    result = optimize.minimize(
        objective,
        first.ravel(),
        jac=True,
        method="L-BFGS-B",
        callback=stop_if_converged,
        options=limits,
    )
    points = parameterization.points(result.x.reshape(first.shape))
    return Minimum(points, float(result.fun), converged=result.status != 1)
