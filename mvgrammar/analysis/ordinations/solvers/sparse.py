"""The weighted SVD of a sparse table, whose centring is never carried out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from numbers import Integral
from typing import Any

import numpy as np

from mvgrammar.analysis.ordinations.solvers.decomposition import (
    Decomposition,
    check_components,
    components_kept,
    largest_positive,
)
from mvgrammar.analysis.ordinations.solvers.threads import ParallelMap, serial, thread_pool
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, quote
from mvgrammar.data.numeric.sparse import Sparse, row_blocks, transposed, with_values
from mvgrammar.data.progress import progress

# Up to this length of the shorter side, its whole table of cross-products is decomposed.
_SMALL_SIDE, _MOST_DENSE_SIDE = 300, 3000
# The eigenvalues' error is about the square of this.
_TOLERANCE = 1e-8


@dataclass(frozen=True, eq=False)
class SparseTable:
    """The table (values − center) / scale, with weights on its rows and columns."""

    values: Sparse
    center: Floats
    scale: Floats
    weights: Floats
    column_weights: Floats

    @cached_property
    def blocks(self) -> list[tuple[slice, Sparse, Sparse]]:
        """Some rows, their values, and the transpose of those."""
        return [(rows, block, transposed(block)) for rows, block in row_blocks(self.values)]

    def times(self, right: Floats, parallel: ParallelMap = serial) -> Floats:
        right = right / self.scale[:, None]
        products, shift = np.empty((len(self.weights), right.shape[1])), self.center @ right

        def multiply(chunk: Sequence[Any]) -> None:
            for rows, block, _ in chunk:
                products[rows] = block @ right - shift

        parallel(multiply, self.blocks)
        return products

    def transposed_times(self, left: Floats, parallel: ParallelMap = serial) -> Floats:
        def multiply(chunk: Sequence[Any]) -> Any:
            return sum(block @ left[rows] for rows, _, block in chunk)

        products = sum(parallel(multiply, self.blocks)) - np.outer(self.center, left.sum(axis=0))
        return np.asarray(products / self.scale[:, None])

    def norms(self) -> tuple[Floats, Floats]:
        """The weighted lengths of the rows and of the columns."""
        factors = self.column_weights / self.scale**2
        rows = np.full(len(self.weights), factors @ self.center**2)
        for span, block in row_blocks(self.values):
            changes = block.data * (block.data - 2 * self.center.take(block.indices))
            rows[span] += with_values(block, changes) @ factors
        squares = squares_about(self.values, self.center, self.weights)
        return np.sqrt(np.maximum(rows, 0)), np.sqrt(squares) / self.scale


def squares_about(values: Sparse, center: Floats, weights: Floats) -> Floats:
    """Each column's weighted sum of squares about its centre."""
    squares, stored = np.zeros((2, len(center)))
    for span, block in row_blocks(values):
        squares += weights[span] @ with_values(
            block, np.square(block.data - center.take(block.indices))
        )
        stored += weights[span] @ with_values(block, np.ones(block.nnz))
    zeros = weights.sum() - stored
    return np.asarray(squares + np.where(zeros > 1e-12 * weights.sum(), zeros, 0) * center**2)


def decompose_sparse(table: SparseTable, n_components: float | None) -> Decomposition:
    """As `decompose`, from the cross-products of the shorter side."""
    check_components(n_components)
    row_norms, column_norms = table.norms()
    total = float(table.column_weights @ column_norms**2)
    n, p = table.values.shape
    # Centring happens after the sums, so their rounding is that of the table as it stands.
    offset = table.weights.sum() * table.column_weights @ (table.center / table.scale) ** 2
    noise = np.finfo(float).eps * max(n, p, 100) * (total + offset)
    if not total > noise:
        raise DataError("There is no variation to analyse: all the rows are alike.")

    with thread_pool(len(table.blocks), 1) as parallel:
        variances, standard = _axes(table, n_components, total, noise, parallel)
        standard *= largest_positive(standard[table.column_weights > 0])
        scores = table.times(table.column_weights[:, None] * standard, parallel)
    singular, rest = np.split(np.sqrt(variances), [standard.shape[1]])
    next_singular = float(rest.max(initial=0))
    return Decomposition(scores, standard, singular, total, row_norms, column_norms, next_singular)


def _axes(
    table: SparseTable,
    n_components: float | None,
    total: float,
    noise: float,
    parallel: ParallelMap,
) -> tuple[Floats, Floats]:
    """The variances found, and the columns' standard coordinates on the components to keep."""
    rows, columns = table.weights[:, None], table.column_weights[:, None]
    times = partial(table.times, parallel=parallel)
    transposed_times = partial(table.transposed_times, parallel=parallel)
    tall = len(rows) >= len(columns)
    root = np.sqrt(columns if tall else rows)

    def product(v: Floats) -> Floats:
        return root * (
            transposed_times(rows * times(root * v))
            if tall
            else times(columns * transposed_times(root * v))
        )

    variances, vectors = _eigen(product, len(root), n_components)
    variances = variances[variances > noise]
    kept = components_kept(n_components, variances / total)
    vectors = vectors[:, :kept]
    if not tall:
        return variances, transposed_times(root * vectors) / np.sqrt(variances[:kept])
    if root.all():
        return variances, vectors / root
    # Columns of weight zero are placed from the rows.
    return variances, transposed_times(rows * times(root * vectors)) / variances[:kept]


def _eigen(
    product: Callable[[Floats], Floats], size: int, n_components: float | None
) -> tuple[Floats, Floats]:
    """The leading eigenvalues, falling, and vectors of the matrix that `product` multiplies by."""
    from scipy.sparse.linalg import LinearOperator, eigsh

    wanted = int(n_components) + 1 if isinstance(n_components, Integral) else size
    if size <= _SMALL_SIDE or wanted > size // 3:
        if size > _MOST_DENSE_SIDE:
            raise DataError(
                f"n_components={quote(n_components)} would take as much memory as the dense table. "
                "Give a small whole number, as in n_components=30."
            )
        parts = np.array_split(np.eye(size), size // 16 + 1, axis=1)
        values, vectors = np.linalg.eigh(np.hstack([product(part) for part in parts]))
    else:
        start = np.random.default_rng(0).normal(size=size)
        with progress("Sparse SVD") as advance:

            def step(vector: Any) -> Floats:
                advance(1)
                return product(vector.reshape(size, 1))

            operator = LinearOperator((size, size), step, dtype=float)
            values, vectors = eigsh(operator, wanted, which="LA", v0=start, tol=_TOLERANCE)
    return values[::-1], vectors[:, ::-1]
