"""Principal components, rotated so that each variable loads on few of them."""

from dataclasses import replace

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.results.projection import Projection
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import largest_positive
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_choice, check_whole, count, warn

# Distances between rotated scores are not the table's, so a map shows the loadings by default.
ROTATED = Method("pca", "Rotated PCA", "RC", ("columns", "rows", "balanced"), principal=False)

_MOST_SWEEPS, _ANGLE_TOLERANCE = 1000, 1e-11
# Thousands of variables get fewer starts, as each takes longer.
_MOST_STARTS, _MOST_CELLS = 30, 100_000


def rotated(fit: Solution, k: int, method: str) -> Solution:
    """Scores of unit variance are rotated, and then take the variance of their new loadings."""
    check_choice("method", method, ("varimax",))
    check_whole("k", k, 2)
    if fit.method.name != "pca" or not fit.method.principal:
        raise DataError(f"rotate applies to a fit of mv.pca, not to this {fit.method.title} fit.")
    if k > len(fit.components):
        raise DataError(f"k={k}, but the fit has {count(len(fit.components), 'component')}.")
    if fit.subsets:
        raise DataError("A supplementary variable has missing values. Rotate first, then add it.")
    assert fit.singular is not None
    assert isinstance(fit.place, Projection)
    variables, old_singular = fit.variables, fit.singular[:k]
    active, loadings = variables.weights > 0, variables.coordinates[:, :k] * old_singular
    rotation = _varimax(loadings[active])
    new_singular = np.sqrt(variables.weights @ (loadings @ rotation) ** 2)
    order = np.argsort(-new_singular, kind="stable")
    rotation, new_singular = rotation[:, order], new_singular[order]
    rotation = rotation * largest_positive(loadings[active] @ rotation)

    to_scores = rotation / old_singular[:, None] * new_singular
    correlations = variables.correlations[:, :k] @ rotation
    variables = replace(
        variables,
        coordinates=loadings @ rotation / new_singular,
        correlations=correlations,
        cos2=correlations**2,
        centroids=variables.centroids[:, :k] @ to_scores,
    )
    coefficients = (fit.place.coefficients * fit.signs)[:, :k] @ to_scores
    return replace(
        fit,
        method=ROTATED,
        components=ROTATED.components(k),
        scores=fit.scores[:, :k] @ to_scores,
        variables=variables,
        singular=new_singular,
        next_singular=0.0,
        place=replace(fit.place, coefficients=coefficients),
        signs=1.0,
    )


def _varimax(loadings: Floats) -> Floats:
    """Kaiser's method: each pair of axes is turned by its best angle, until none moves.

    Every variable is first given unit length, so that those of low communality count as much.
    """
    lengths = np.linalg.norm(loadings, axis=1, keepdims=True)
    points = ratio(loadings, lengths)[lengths[:, 0] > 1e-12 * lengths.max()]
    rotation = _best_start(points)
    for _ in range(_MOST_SWEEPS):
        largest = 0.0
        for pair in np.column_stack(np.triu_indices(len(rotation), 1)):
            squares = (points @ rotation[:, pair] @ [1, 1j]) ** 2
            spread = np.mean((squares - squares.mean()) ** 2)
            angle = float(np.angle(spread)) / 4 if abs(spread) > 1e-14 else 0.0
            cosine, sine = np.cos(angle), np.sin(angle)
            rotation[:, pair] = rotation[:, pair] @ [[cosine, -sine], [sine, cosine]]
            largest = max(largest, abs(angle))
        if largest < _ANGLE_TOLERANCE:
            return rotation
    warn(f"Varimax had not settled after {_MOST_SWEEPS:,} sweeps. Rotate fewer components.")
    return rotation


def _best_start(points: Floats) -> Floats:
    """The criterion has local optima, so it is climbed from several rotations, all at once.

    The first is none at all, where R's `varimax` starts, and the steps are also R's.
    """
    k, starts = points.shape[1], min(_MOST_STARTS, 1 + _MOST_CELLS // points.size)
    rotations = np.linalg.qr(np.random.default_rng(0).normal(size=(starts, k, k)))[0]
    rotations[0] = np.eye(k)
    criteria, active = np.full(starts, -np.inf), np.arange(starts)
    for _ in range(_MOST_SWEEPS):
        rotated_points = points @ rotations[active]
        spread = rotated_points**2
        spread -= spread.mean(axis=1, keepdims=True)
        left, _, right = np.linalg.svd(points.T @ (rotated_points * spread))
        reached = np.square(spread).sum(axis=(1, 2)) / len(points)
        rising = reached > criteria[active] + 1e-8
        criteria[active], active = reached, active[rising]
        rotations[active] = (left @ right)[rising]
        if not len(active):
            break
    return np.asarray(rotations[np.argmax(criteria >= criteria.max() - 1e-7)])
