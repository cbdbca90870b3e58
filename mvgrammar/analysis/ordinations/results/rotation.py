"""Principal components, rotated so that each variable loads on few of them."""

from dataclasses import replace

import numpy as np

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.projection import Projection
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import largest_positive
from mvgrammar.analysis.ordinations.solvers.oblique import oblimin, promax
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_choice, check_whole, count, warn

# Distances between rotated scores are not the table's, so a map shows the loadings by default.
ROTATED = Method("pca", "Rotated PCA", "RC", ("columns", "rows", "balanced"), principal=False)
# Its scores have unit variance, and its loadings are the pattern.
OBLIQUE = replace(ROTATED, scalings=("rows",), correlated=True)

_MOST_SWEEPS, _ANGLE_TOLERANCE = 1000, 1e-11
# Thousands of variables get fewer starts, as each takes longer.
_MOST_STARTS, _MOST_CELLS = 30, 100_000


def rotated(fit: Solution, k: int, method: str) -> Solution:
    """Scores of unit variance are rotated. After varimax they take their new loadings' variance."""
    check_choice("method", method, ("varimax", "oblimin", "promax"))
    check_whole("k", k, 2)
    if fit.method.name != "pca" or not fit.method.principal:
        raise DataError(f"rotate applies to a fit of mv.pca, not to this {fit.method.kind}.")
    if k > len(fit.components):
        raise DataError(f"k={k}, but the fit has {count(len(fit.components), 'component')}.")
    if fit.subsets:
        raise DataError("A supplementary variable has missing values. Rotate first, then add it.")
    if method != "varimax":
        fit = with_rows(fit, "An oblique rotation")
    assert fit.singular is not None
    assert isinstance(fit.place, Projection)
    variables, old_singular = fit.variables, fit.singular[:k]
    active, loadings = variables.weights > 0, variables.coordinates[:, :k] * old_singular
    axes = _varimax(loadings[active])
    kind, notes = ROTATED, fit.notes
    if method != "varimax":
        axes = {"oblimin": oblimin, "promax": promax}[method](loadings[active], axes)
        kind, notes = OBLIQUE, (*notes, f"Rotation: {method}. The components are correlated.")
    pattern, structure = loadings @ np.linalg.inv(axes).T, loadings @ axes
    new_singular = np.sqrt(variables.weights @ (pattern * structure))
    order = np.argsort(-new_singular, kind="stable")
    signs = largest_positive(pattern[active][:, order])
    axes, pattern, new_singular = (
        axes[:, order] * signs,
        pattern[:, order] * signs,
        new_singular[order],
    )

    spread = 1.0 if kind.correlated else new_singular
    to_scores = axes / old_singular[:, None] * spread
    correlations = variables.correlations[:, :k] @ axes
    variables = replace(
        variables,
        coordinates=pattern / spread,
        correlations=correlations,
        cos2=correlations * (correlations @ np.linalg.inv(axes.T @ axes)),
        centroids=variables.centroids[:, :k] @ to_scores,
    )
    coefficients = (fit.place.coefficients * fit.signs)[:, :k] @ to_scores
    return replace(
        fit,
        method=kind,
        notes=notes,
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
