"""The one weighted SVD behind PCA, SVD, CA, MCA and regression."""

from dataclasses import dataclass
from numbers import Integral, Real

import numpy as np

from mvgrammar.analysis.moments import norms, ratio, triangular
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, count, quote, warn
from mvgrammar.data.numeric.blocks import Blocks, blocks

_EPSILON = float(np.finfo(float).eps)
# Past this ratio between columns' sizes, the usual SVD loses the small components.
_GRADED = 1e6
# The squares of numbers outside this range don't fit in a float.
_SMALLEST, _LARGEST = 1e-150, 1e150


@dataclass(frozen=True, eq=False)
class Decomposition:
    """table ≈ rows @ columns.T, with rows in principal and columns in standard coordinates.

    `next_singular` is that of the first component left out, or 0.
    """

    rows: Floats
    columns: Floats
    singular: Floats
    total: float
    row_norms: Floats
    column_norms: Floats
    next_singular: float = 0.0

    @property
    def column_cosines(self) -> Floats:
        """In a centred table, these are the columns' correlations with the components."""
        cosines = ratio(self.columns * self.singular, self.column_norms[:, None])
        return np.asarray(np.clip(cosines, -1, 1))


def decompose(
    table: Blocks,
    row_weights: Floats,
    column_weights: Floats,
    n_components: float | None = None,
    *,
    offsets: Floats | None = None,
    precision: Floats | None = None,
) -> Decomposition:
    """Decompose a prepared table, up to its numerical rank.

    Rows and columns of weight zero get coordinates but have no say in the axes. `offsets` is
    what centring took from each column: its rounding error must not pass for a component.
    Nor must that of columns that were stored with a coarse relative `precision`.
    """
    check_components(n_components)
    column_norms = norms(table, row_weights)
    root = np.sqrt(column_weights)
    sizes = column_norms * root
    if not sizes.any():
        raise DataError("There is no variation to analyse: all the rows are alike.")
    if not _SMALLEST < sizes.max() < _LARGEST:
        raise DataError(f"Values of size {sizes.max():.0e} can't be squared. Change their units.")

    r_factor = triangular(table, row_weights)
    singular, vectors, error_bound = _svd(r_factor * root, sizes, len(table))
    max_rank = np.count_nonzero(row_weights)
    if offsets is not None:
        rounding = _EPSILON * np.sqrt(len(root)) * np.abs(offsets) * root
        if precision is not None:
            rounding += precision * np.sqrt(len(root)) * np.hypot(offsets, column_norms) * root
        error_bound = error_bound + np.linalg.norm(vectors * rounding[:, None], axis=0)
        max_rank -= 1
    kept = np.flatnonzero((singular > error_bound) | (np.arange(len(singular)) == 0))[:max_rank]
    total = float(sizes @ sizes)
    kept, rest = np.split(kept, [components_kept(n_components, singular[kept] ** 2 / total)])
    next_singular = float(singular[rest].max(initial=0))
    singular, vectors = singular[kept], vectors[:, kept]

    to_rows, columns = vectors * root[:, None], ratio(vectors, root[:, None])
    if (supplementary := root == 0).any():
        columns[supplementary] = r_factor[:, supplementary].T @ (r_factor @ to_rows) / singular**2
    signs = largest_positive(columns[~supplementary])
    to_rows *= signs
    scores, row_norms = np.empty((len(table), len(singular))), np.empty(len(table))
    for rows, block in blocks(table):
        scores[rows] = block @ to_rows
        row_norms[rows] = np.sqrt(np.square(block) @ column_weights)
    return Decomposition(
        scores, columns * signs, singular, total, row_norms, column_norms, next_singular
    )


def _svd(weighted: Floats, sizes: Floats, n: int) -> tuple[Floats, Floats, Floats]:
    """Singular values, right singular vectors, and the error that each value may carry."""
    p = len(sizes)
    tolerance = _EPSILON * max(n, p, 10)
    if n >= p and sizes.max() > _GRADED * sizes[sizes > 0].min():
        from scipy.linalg import lapack

        # Jacobi's method is accurate relative to each column's own size.
        singular, _, vectors, work, _, failed = lapack.dgejsv(weighted, joba=0, jobu=3)
        if not failed:
            error_bound = tolerance * np.linalg.norm(vectors * sizes[:, None], axis=0)
            return singular * (work[0] / work[1]), vectors, error_bound
    _, singular, transposed = np.linalg.svd(weighted, full_matrices=False)
    return singular, transposed.T, np.full(len(singular), tolerance * singular[0])


def leading_eigen(products: Floats, wanted: int) -> tuple[Floats, Floats]:
    """The largest eigenvalues of a symmetric table, falling, and their vectors."""
    size = len(products)
    if size <= 300 or wanted > size // 40:
        values, vectors = np.linalg.eigh(products)
    else:
        from scipy.sparse.linalg import eigsh

        start = np.random.default_rng(0).normal(size=size)
        values, vectors = eigsh(products, wanted, which="LA", v0=start)
    return values[::-1][:wanted], vectors[:, ::-1][:, :wanted]


def check_components(n_components: object) -> None:
    """Refuse an `n_components` that is neither a count nor a fraction."""
    if n_components is None:
        return
    if isinstance(n_components, Real) and not isinstance(n_components, bool):
        number = float(n_components)
        if number >= 1 if isinstance(n_components, Integral) else 0 < number <= 1:
            return
    raise DataError(
        f"n_components={quote(n_components)} must be a whole number, 1 or more, "
        "or a fraction of the variance to keep, such as 0.9."
    )


def components_kept(n_components: float | None, proportions: Floats) -> int:
    """How many of the components to keep, given a count or a fraction of the variance."""
    rank = len(proportions)
    if n_components is None:
        return rank
    if not isinstance(n_components, Integral):
        enough = np.searchsorted(np.cumsum(proportions), n_components - 1e-12)
        return rank if n_components == 1 else min(rank, int(enough) + 1)
    if n_components > rank:
        warn(f"n_components={n_components}, but the table has only {count(rank, 'component')}.")
    return min(rank, int(n_components))


def largest_positive(coordinates: Floats) -> Floats:
    """The signs that make each column's largest entry positive; the first wins a near tie."""
    sizes = np.abs(coordinates)
    largest = np.argmax(sizes >= sizes.max(axis=0) * (1 - 1e-9), axis=0)
    return np.where(coordinates[largest, np.arange(len(largest))] < 0, -1.0, 1.0)
