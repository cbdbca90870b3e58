"""The generalized singular value decomposition."""

from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import cross_correlations
from mvgrammar.analysis.ordinations.decomposition import decompose
from mvgrammar.analysis.ordinations.ordination import Ordination
from mvgrammar.analysis.ordinations.placing import Projection, Standardizer
from mvgrammar.analysis.ordinations.solution import Method, Solution, Variables
from mvgrammar.data.arrays import Table
from mvgrammar.data.numeric.matrix import Missing, numeric_matrix
from mvgrammar.data.numeric.sparse import SparseMatrix, is_sparse
from mvgrammar.data.numeric.transforms import Transform, TransformName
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
    change = Transform(transform, pseudocount)
    if is_sparse(data):
        from mvgrammar.analysis.ordinations.sparse_fits import linear

        sparse = SparseMatrix.of(data, columns, weights, column_weights)
        return Ordination(linear(SVD, sparse, change, n_components, missing, centered=False))
    matrix = numeric_matrix(
        data,
        columns,
        missing=missing,
        weights=weights,
        column_weights=column_weights,
        transform=change,
    )
    values, names, weights = matrix.numbers, matrix.names, matrix.weights
    parts = decompose(values, weights, matrix.column_weights, n_components)
    zeros, ones = np.zeros(len(names)), np.ones(len(names))
    variables = replace(
        Variables.of(names, parts, zeros, ones, matrix.column_weights),
        correlations=cross_correlations(values, parts.rows, weights),
    )
    place = Projection(
        Standardizer.of(matrix, zeros, ones, missing),
        parts.columns * matrix.column_weights[:, None],
    )
    more: dict[str, Any] = {"place": place, "standardized": False, "notes": change.notes}
    more["counts"] = as_counts(weights)
    return Ordination(Solution.of(SVD, matrix.rows, parts, weights, variables, **more))
