"""Principal component analysis."""

from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import standardized, unbiased
from mvgrammar.analysis.ordinations.families.sparse_fits import linear
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import Standardizer
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import check_components, decompose
from mvgrammar.analysis.ordinations.solvers.gram import Centred, covariance_pca, quick_pca
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.numeric.matrix import Missing, NumericMatrix, numeric_matrix
from mvgrammar.data.numeric.sparse import SparseMatrix, is_sparse
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import in_memory
from mvgrammar.data.weights import as_counts

PCA = Method("pca", "PCA", "PC")


def pca(
    data: Table,
    columns: Any = None,
    *,
    scale: bool | None = None,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    n_components: float | None = None,
    weights: Any = None,
    column_weights: Any = None,
    missing: Missing = "drop",
) -> Ordination:
    """Principal component analysis, as R's ``prcomp`` and, with weights, ``cov.wt``.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table, or a 2-D array. A DuckDB relation, a Polars LazyFrame or
        a PySpark DataFrame stays in its engine, which computes the sums. A SciPy sparse matrix
        stays sparse; if it is large, give `n_components`.
    columns
        The columns to analyse; all the numeric ones by default. The others are supplementary.
    scale
        Divide each column by its standard deviation. Constant columns are then left out.
        It is on by default, except after ``"proportion"``, ``"hellinger"`` or ``"clr"``.
    transform
        What to do to the values first, as ``vegan::decostand``: ``"log"``, ``"log1p"``,
        ``"sqrt"``, ``"proportion"`` of the row's total, ``"hellinger"`` (its square root) or
        ``"clr"`` (the log, less the row's mean log). New rows get it too.
    pseudocount
        What to add to every value before ``"log"`` or ``"clr"``, which can't take zeros.
    n_components
        How many components to keep or, as a float up to 1, the fraction of the variance.
        By default, all up to the numerical rank.
    weights
        Row weights: a column's name or, for a table in memory, a vector.
    column_weights
        A vector, or a mapping from column to weight. A column of weight 0 is supplementary.
    missing
        ``"drop"`` leaves out incomplete rows and ``"mean"`` imputes the mean, each with a
        warning; ``"raise"`` refuses them.

    Returns
    -------
    Ordination
        With components ``PC1``, ``PC2``, ...

    Examples
    --------
    >>> mv.pca(iris, n_components=0.95)
    PCA: 150 rows, 4 variables, 2 components
    component variance proportion cumulative
          PC1    2.918      73.0%      73.0%
          PC2    0.914      22.9%      95.8%
    Columns: sepalLength, sepalWidth, petalLength, petalWidth
    """
    change = DataTransform(transform, pseudocount)
    scale = change.scales(scale)
    if is_sparse(data):
        sparse = SparseMatrix.of(data, columns, weights, column_weights)
        return Ordination(
            linear(PCA, sparse, change, n_components, missing, centered=True, scale=scale)
        )
    if change:
        data = in_memory(data, "transform")
    options: dict[str, Any] = {
        "missing": missing,
        "drop_constant": scale,
        "weights": weights,
        "column_weights": column_weights,
    }
    if is_lazy(data):
        return Ordination(_lazy_pca(data, columns, options, scale, n_components))
    matrix = numeric_matrix(data, columns, transform=change, **options)
    row_weights = unbiased(matrix.weights)
    found = _decomposed(matrix, row_weights, scale, n_components)
    read = Standardizer.of(matrix, found.center, found.scale, missing)
    solution = Solution.linear(
        PCA, matrix.rows, found.parts, row_weights, matrix.column_weights, read
    )
    return Ordination(replace(solution, standardized=scale, counts=as_counts(matrix.weights)))


def _lazy_pca(
    data: Table, columns: Any, options: dict[str, Any], scale: bool, n_components: float | None
) -> Solution:
    from mvgrammar.data.lazy.covariance import covariance_of

    check_components(n_components)
    sums = covariance_of(data, columns, **options)
    found = covariance_pca(
        sums.matrix, sums.unit, sums.center, sums.usable, sums.column_weights, scale, n_components
    )
    rows = Rows.of(sums.rows.table.header, analysed=sums.names)
    fill = found.center if options["missing"] == "mean" else None
    read = Standardizer(sums.names, found.center, found.scale, fill)
    solution = Solution.linear(PCA, rows, found.parts, np.empty(0), sums.column_weights, read)
    return replace(solution, standardized=scale, source=sums.rows)


def _decomposed(
    matrix: NumericMatrix, weights: Floats, scale: bool, n_components: float | None
) -> Centred:
    """From the cross-products where that is accurate and faster, and otherwise by SVD."""
    column_weights = matrix.column_weights
    if found := quick_pca(matrix.numbers, weights, column_weights, scale, n_components):
        return found
    table, center, deviations = standardized(matrix.numbers, weights, scale)
    offsets, precision = center / deviations, matrix.precision
    parts = decompose(
        table, weights, column_weights, n_components, offsets=offsets, precision=precision
    )
    return Centred(parts, center, deviations)
