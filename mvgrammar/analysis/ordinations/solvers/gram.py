"""PCA of a large table from the cross-products of its short side, block by block.

This never copies the table. Squaring costs the small components their digits, so it gives way to
the SVD whenever a component to be kept is too small to trust.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from numbers import Integral

import numpy as np

from mvgrammar.analysis.ordinations.solvers.decomposition import (
    Decomposition,
    check_components,
    components_kept,
    decompose,
    largest_positive,
    leading_eigen,
)
from mvgrammar.analysis.ordinations.solvers.threads import ParallelMap, thread_pool
from mvgrammar.data.arrays import Floats
from mvgrammar.data.numeric.blocks import Blocks, spans, whole

LEAST_CELLS = 500_000
_COLUMNS_AT_ONCE = 2000
# Down to this share of the first variance, a variance keeps ten digits.
_SMALLEST_TRUSTED = 1e-6
_SAFE_VARIANCES = 1e-250, 1e250


@dataclass(frozen=True, eq=False)
class CenteredDecomposition:
    """A decomposition, with the centre and the scale that were taken out first."""

    decomposition: Decomposition
    center: Floats
    scale: Floats


def gram_pca(
    values: Blocks, weights: Floats, column_weights: Floats, scale: bool, n_components: float | None
) -> CenteredDecomposition | None:
    """The PCA, or None where it would not be both faster than the SVD and as accurate."""
    check_components(n_components)
    n, p = values.shape
    if n * p < LEAST_CELLS or not column_weights.all():
        return None
    with np.errstate(all="ignore"):
        if n >= p:
            with thread_pool(len(spans(values)), p) as parallel:
                return _tall(values, weights, column_weights, scale, n_components, parallel)
        return _wide(whole(values), weights, column_weights, scale, n_components)


def covariance_pca(
    covariance: Floats,
    units: Floats,
    center: Floats,
    rows: int,
    column_weights: Floats,
    scale: bool,
    n_components: float | None,
) -> CenteredDecomposition:
    """The PCA of rows that are elsewhere, from their covariance in `units`. It has no scores.

    The SVD is of a small table that has the same cross-products.
    Taking that from the correlations lets a small column stand beside a large one.
    """
    lengths = np.sqrt(np.diag(covariance))
    varying = np.where(lengths > 0, lengths, 1)
    variances, vectors = np.linalg.eigh(covariance / np.outer(varying, varying))
    # Rounding in the sums must not pass for a component.
    variances[variances < np.finfo(float).eps * max(len(units), 10) * np.sqrt(rows)] = 0
    variances[: max(len(units) - (rows - 1), 0)] = 0
    deviations = lengths * units if scale else np.ones(len(units))
    root = (vectors * np.sqrt(variances)).T * (lengths * units / deviations)
    root = np.vstack([root, np.zeros(len(units))])  # a centred table has a row to spare
    weights, offsets = np.ones(len(root)), center / deviations
    decomposition = decompose(root, weights, column_weights, n_components, offsets=offsets)
    decomposition = replace(
        decomposition, rows=decomposition.rows[:0], row_norms=decomposition.row_norms[:0]
    )
    return CenteredDecomposition(decomposition, center, deviations)


def _tall(
    values: Blocks,
    weights: Floats,
    column_weights: Floats,
    scale: bool,
    n_components: float | None,
    parallel: ParallelMap,
) -> CenteredDecomposition | None:
    n, p = values.shape
    blocks = spans(values)
    # Any point near the centre will do as a shift, and a sample's saves a pass.
    shift = values[:: max(1, n // 1000)].mean(axis=0)
    equal = weights.min() == weights.max()

    def add_up(chunk: Sequence[slice]) -> Floats:
        """The cross-products, and below them the sums."""
        totals = np.zeros((p + 1, p))
        for rows in chunk:
            block = values[rows] - shift
            totals[p] += weights[rows] @ block
            if not equal:
                block *= np.sqrt(weights[rows, None])
            totals[:p] += block.T @ block
        return totals

    totals = np.sum(parallel(add_up, blocks), axis=0)
    products, sums = totals[:p] * (weights[0] if equal else 1), totals[p]
    mean_offset = sums / weights.sum()
    covariance = products - np.outer(sums, mean_offset)
    variances = np.diag(covariance)
    accurate = (variances > _SAFE_VARIANCES[0]) & (variances > np.diag(products) / 100)
    if not (accurate & (variances < _SAFE_VARIANCES[1])).all():
        return None

    center, deviations = shift + mean_offset, np.sqrt(variances) if scale else np.ones(p)
    factors = np.sqrt(column_weights) / deviations
    weighted = covariance * np.outer(factors, factors)
    most = min(p, int(np.count_nonzero(weights)) - 1)
    if (leading := _leading(weighted, n_components, most)) is None:
        return None
    singular, vectors, next_singular = leading
    columns = vectors / np.sqrt(column_weights)[:, None]
    signs = largest_positive(columns)
    to_scores = vectors * signs * factors[:, None]
    scores, squares = np.empty((n, len(singular))), np.empty(n)

    def score(chunk: Sequence[slice]) -> None:
        for rows in chunk:
            block = values[rows] - center
            scores[rows] = block @ to_scores
            squares[rows] = np.square(block, out=block) @ factors**2

    parallel(score, blocks)
    norms = np.sqrt(squares, out=squares), np.sqrt(variances) / deviations
    total = float(np.trace(weighted))
    decomposition = Decomposition(scores, columns * signs, singular, total, *norms, next_singular)
    return CenteredDecomposition(decomposition, center, deviations)


def _wide(
    values: Floats, weights: Floats, column_weights: Floats, scale: bool, n_components: float | None
) -> CenteredDecomposition | None:
    n, p = values.shape
    if not weights.all():
        return None
    blocks = [slice(start, start + _COLUMNS_AT_ONCE) for start in range(0, p, _COLUMNS_AT_ONCE)]
    center, variances = np.empty(p), np.empty(p)
    products = np.zeros((n, n))
    for span in blocks:
        block = values[:, span] - values[0, span]
        mean_offset = weights @ block / weights.sum()
        block -= mean_offset
        center[span] = values[0, span] + mean_offset
        variances[span] = np.einsum("i,ij,ij->j", weights, block, block)
        block *= np.sqrt(column_weights[span] / (variances[span] if scale else 1))
        products += block @ block.T
    # A constant column is harmless unless it is to be scaled.
    if (
        not _SAFE_VARIANCES[0]
        < (variances.min() if scale else variances.max())
        <= variances.max()
        < _SAFE_VARIANCES[1]
    ):
        return None
    deviations = np.sqrt(variances) if scale else np.ones(p)
    lengths = np.sqrt(variances) / deviations
    root = np.sqrt(weights)
    weighted = products * np.outer(root, root)
    total = float(np.trace(weighted))
    if (leading := _leading(weighted, n_components, n - 1)) is None:
        return None

    singular, vectors, next_singular = leading
    to_columns = vectors * root[:, None] / singular
    columns = np.vstack([(values[:, span] - center[span]).T @ to_columns for span in blocks])
    columns /= deviations[:, None]
    signs = largest_positive(columns)
    scores = vectors / root[:, None] * singular * signs
    decomposition = Decomposition(
        scores, columns * signs, singular, total, np.sqrt(np.diag(products)), lengths, next_singular
    )
    return CenteredDecomposition(decomposition, center, deviations)


def _leading(
    products: Floats, n_components: float | None, most: int
) -> tuple[Floats, Floats, float] | None:
    """The singular values and vectors to keep, if all can be trusted, and the next value."""
    if isinstance(n_components, Integral) and n_components > most:
        return None
    wanted = int(n_components) if isinstance(n_components, Integral) else most
    variances, vectors = leading_eigen(products, min(wanted + 1, most))
    kept = components_kept(n_components, variances / np.trace(products))
    if variances[kept - 1] < _SMALLEST_TRUSTED * variances[0]:
        return None
    return np.sqrt(variances[:kept]), vectors[:, :kept], variances[kept:].max(initial=0) ** 0.5
