"""Principal component analysis."""

from dataclasses import replace
from functools import partial
from numbers import Integral
from typing import Any, Literal

import numpy as np

from mvgrammar.analysis.moments import standardized, unbiased
from mvgrammar.analysis.ordinations.families.sparse_fits import linear
from mvgrammar.analysis.ordinations.results import tidy
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import Standardizer
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import check_components, decompose
from mvgrammar.analysis.ordinations.solvers.gram import (
    CenteredDecomposition,
    covariance_pca,
    gram_pca,
)
from mvgrammar.analysis.ordinations.solvers.imputation import imputed
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_choice
from mvgrammar.data.numeric.matrix import Missing, NumericMatrix, numeric_matrix
from mvgrammar.data.numeric.sparse import SparseMatrix, is_sparse
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.overlooked import is_named_as_counts
from mvgrammar.data.rows import Rows
from mvgrammar.data.suspicions import warn_if_distances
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
    missing: Missing | Literal["impute"] = "drop",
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
        warning; ``"raise"`` refuses them. ``"impute"`` fills each gap from `n_components`
        components, by regularized iterative PCA; see `Ordination.imputed`.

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
    Columns (centred, scaled): sepalLength, sepalWidth, petalLength, petalWidth
    """
    data_transform = DataTransform(transform, pseudocount)
    scale = data_transform.scales(scale)
    check_choice("missing", missing, ("drop", "mean", "impute", "raise"))
    impute = None
    if missing == "impute":
        _check_imputable(data, data_transform, n_components)
        impute = partial(imputed, k=int(n_components or 0), scale=scale)
        data, missing = in_memory(data, "missing='impute'"), "mean"
    if is_sparse(data):
        sparse = SparseMatrix.of(data, columns, weights, column_weights)
        return Ordination(
            linear(PCA, sparse, data_transform, n_components, missing, centered=True, scale=scale)
        )
    if data_transform:
        data = in_memory(data, "transform")
    options: dict[str, Any] = {
        "missing": missing,
        "drop_constant": scale,
        "weights": weights,
        "column_weights": column_weights,
    }
    if is_lazy(data):
        return Ordination(_lazy_pca(data, columns, options, scale, n_components))
    matrix = numeric_matrix(data, columns, transform=data_transform, impute=impute, **options)
    if len(matrix.rows) == len(matrix.names):
        warn_if_distances((matrix.raw or matrix).values, "to an MDS as distances=")
    row_weights = unbiased(matrix.weights)
    result = _decomposed(matrix, row_weights, scale, n_components)
    standardizer = Standardizer.of(
        matrix, result.center, result.scale, "drop" if impute else missing
    )
    solution = Solution.linear(
        PCA, matrix.rows, result.decomposition, row_weights, matrix.column_weights, standardizer
    )
    if impute:
        extras = {"imputed": partial(tidy.imputed, np.array(matrix.values))}
        solution = replace(solution, extras=extras, steps=("any gaps imputed", *solution.steps))
    counts = as_counts(matrix.weights)
    return Ordination(replace(solution, standardized=scale, counts=counts, base=matrix.base))


def _check_imputable(data: Table, transform: DataTransform, n_components: float | None) -> None:
    check_components(n_components)
    if not isinstance(n_components, Integral):
        raise DataError(
            "missing='impute' fills the gaps from a few components. Say how many, as in "
            "n_components=2."
        )
    if transform:
        raise DataError(
            f"missing='impute' may fill in values that transform={transform.name!r} can't take. "
            "Transform the table first, and leave out transform."
        )
    if is_sparse(data):
        raise DataError("missing='impute' needs a dense table. Pass data.toarray().")


def _lazy_pca(
    data: Table, columns: Any, options: dict[str, Any], scale: bool, n_components: float | None
) -> Solution:
    from mvgrammar.data.lazy.covariance import covariance_of

    check_components(n_components)
    sums = covariance_of(data, columns, **options)
    result = covariance_pca(
        sums.matrix, sums.unit, sums.center, sums.usable, sums.column_weights, scale, n_components
    )
    rows = Rows.of(sums.rows.table.header, analysed=sums.names)
    fill = result.center if options["missing"] == "mean" else None
    standardizer = Standardizer(sums.names, result.center, result.scale, fill)
    solution = Solution.linear(
        PCA, rows, result.decomposition, np.empty(0), sums.column_weights, standardizer
    )
    weights = options["weights"]
    base = None if weights is None or is_named_as_counts(weights) else sums.usable
    return replace(solution, standardized=scale, source=sums.rows, base=base)


def _decomposed(
    matrix: NumericMatrix, weights: Floats, scale: bool, n_components: float | None
) -> CenteredDecomposition:
    """From the cross-products where that is accurate and faster, and otherwise by SVD."""
    column_weights = matrix.column_weights
    if result := gram_pca(matrix.numbers, weights, column_weights, scale, n_components):
        return result
    table, center, deviations = standardized(matrix.numbers, weights, scale)
    offsets, precision = center / deviations, matrix.precision
    decomposition = decompose(
        table, weights, column_weights, n_components, offsets=offsets, precision=precision
    )
    return CenteredDecomposition(decomposition, center, deviations)
