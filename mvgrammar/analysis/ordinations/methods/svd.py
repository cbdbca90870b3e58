"""The generalized singular value decomposition."""

from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import cross_correlations
from mvgrammar.analysis.ordinations.families.sparse_fits import linear
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import Standardizer
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import decompose
from mvgrammar.data.arrays import Table
from mvgrammar.data.numeric.matrix import Missing, numeric_matrix
from mvgrammar.data.numeric.sparse import SparseMatrix, is_sparse
from mvgrammar.data.numeric.transforms import DataTransform, TransformName
from mvgrammar.data.weights import as_counts

SVD = Method("svd", "SVD", "SV", quantity="sum of squares", correlated=True)


def svd(
    data: Table,
    columns: Any = None,
    *,
    transform: TransformName | None = None,
    pseudocount: float | None = None,
    n_components: float | None = None,
    weights: Any = None,
    column_weights: Any = None,
    missing: Missing = "drop",
) -> Ordination:
    """The best low-rank fits to a table as it stands, neither centred nor scaled, as R's ``svd``.

    In `Ordination.variance`, ``variance`` is the squared singular value, and ``cumulative`` is
    the quality of each rank: the share of the sum of squares that it fits.

    Parameters
    ----------
    data, columns, transform, pseudocount, n_components, missing
        As in `pca`.
    weights, column_weights
        As in `pca`, but used as they are: each squared error counts by its row's weight times
        its column's.

    Returns
    -------
    Ordination
        With components ``SV1``, ``SV2``, ...

    Examples
    --------
    >>> mv.svd([[3, 0], [0, 4]]).variance["cumulative"].tolist()
    [0.64, 1.0]
    """
    data_transform = DataTransform(transform, pseudocount)
    if is_sparse(data):
        sparse = SparseMatrix.of(data, columns, weights, column_weights)
        return Ordination(
            linear(SVD, sparse, data_transform, n_components, missing, centered=False)
        )
    matrix = numeric_matrix(
        data,
        columns,
        missing=missing,
        weights=weights,
        column_weights=column_weights,
        transform=data_transform,
    )
    values, weights, p = matrix.numbers, matrix.weights, len(matrix.names)
    decomposition = decompose(values, weights, matrix.column_weights, n_components)
    standardizer = Standardizer.of(matrix, np.zeros(p), np.ones(p), missing)
    correlations = cross_correlations(values, decomposition.rows, weights)
    solution = Solution.linear(
        SVD, matrix.rows, decomposition, weights, matrix.column_weights, standardizer, correlations
    )
    counts = as_counts(weights)
    return Ordination(replace(solution, standardized=False, counts=counts, base=matrix.base))
