"""Oblique rotations. Each gives the new axes as columns of unit length, on the old ones."""

import numpy as np

from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import warn

_MOST_STEPS, _TOLERANCE = 10_000, 1e-8


def promax(loadings: Floats, varimax: Floats) -> Floats:
    """The axes whose pattern comes nearest to the fourth powers of the varimax loadings."""
    turned = loadings @ varimax / np.abs(loadings).max()
    to_target = np.linalg.lstsq(turned, turned * np.abs(turned) ** 3, rcond=None)[0]
    return _of_unit_length(varimax @ np.linalg.inv(to_target).T)


def oblimin(loadings: Floats, varimax: Floats) -> Floats:
    """Direct oblimin with δ = 0: the better of the descents from no rotation and from varimax."""
    loadings = loadings / np.sum(np.square(loadings).sum(axis=1) ** 2) ** 0.25
    found = [_descend(loadings, start) for start in (np.eye(len(varimax)), varimax)]
    _, axes, settled = min(found, key=lambda minimum: minimum[0])
    if not settled:
        warn(f"Oblimin had not settled after {_MOST_STEPS:,} steps. Rotate fewer components.")
    return axes


def _descend(loadings: Floats, axes: Floats) -> tuple[float, Floats, bool]:
    """Jennrich's gradient projection, with a step that doubles, and halves until it gains."""
    (value, gradient), step = _overlap(loadings, axes), 1.0
    for _ in range(_MOST_STEPS):
        slope, step = float(np.linalg.norm(gradient)), 2 * step
        while step * slope > _TOLERANCE**2:
            tried = _of_unit_length(axes - step * gradient)
            reached, next_gradient = _overlap(loadings, tried)
            if value - reached > step * slope**2 / 2:
                break
            step /= 2
        else:
            return value, axes, True
        axes, value, gradient = tried, reached, next_gradient
        if slope < _TOLERANCE:
            return value, axes, True
    return value, axes, False


def _overlap(loadings: Floats, axes: Floats) -> tuple[float, Floats]:
    """How much variables load on several axes at once, and its gradient among unit axes."""
    inverse = np.linalg.inv(axes)
    pattern = loadings @ inverse.T
    squares = pattern**2
    elsewhere = squares.sum(axis=1, keepdims=True) - squares
    gradient = -(pattern.T @ (pattern * elsewhere) @ inverse).T
    return float(np.sum(squares * elsewhere)) / 4, gradient - axes * np.sum(axes * gradient, axis=0)


def _of_unit_length(axes: Floats) -> Floats:
    return np.asarray(axes / np.linalg.norm(axes, axis=0))
