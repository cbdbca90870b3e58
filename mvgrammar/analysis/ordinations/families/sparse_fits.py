"""PCA, SVD and CA of a sparse matrix: each one's preparation for `decompose_sparse`."""

from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import norms, ratio, standardized, unbiased
from mvgrammar.analysis.ordinations.families.counts import CountReader, negative_count, usable
from mvgrammar.analysis.ordinations.families.profiles import solution_of_profiles
from mvgrammar.analysis.ordinations.results.projection import Standardizer
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.analysis.ordinations.solvers.sparse import (
    SparseTable,
    decompose_sparse,
    squares_about,
)
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_choice, listing
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.matrix import Missing
from mvgrammar.data.numeric.sparse import SparseMatrix, rows_over
from mvgrammar.data.numeric.transforms import DataTransform
from mvgrammar.data.tables import as_list
from mvgrammar.data.weights import as_counts


def linear(
    method: Method,
    raw: SparseMatrix,
    transform: DataTransform,
    n_components: float | None,
    missing: Missing,
    *,
    centered: bool,
    scale: bool = False,
) -> Solution:
    """PCA if it is `centered`, and otherwise SVD."""
    check_choice("missing", missing, ("drop", "mean", "raise"))
    matrix = raw.transformed(transform)
    matrix = matrix.varying() if scale else matrix
    values, names = matrix.values, matrix.rows.analysed
    weights = unbiased(matrix.weights) if centered else matrix.weights
    means = weights @ values / weights.sum()
    center, units = means if centered else np.zeros(len(names)), np.ones(len(names))
    if scale:
        units = np.sqrt(squares_about(values, means, weights))
    table = SparseTable(values, center, units, weights, matrix.column_weights)
    decomposition = decompose_sparse(table, n_components)
    correlations = None if centered else _correlations(table, means, decomposition.rows)
    fill = weights @ raw.values / weights.sum() if missing == "mean" else None
    standardizer = Standardizer(names, center, units, fill, transform, raw.rows.analysed)
    solution = Solution.linear(
        method,
        matrix.rows,
        decomposition,
        weights,
        matrix.column_weights,
        standardizer,
        correlations,
    )
    base = int(np.count_nonzero(matrix.weights)) if np.ptp(matrix.weights) else None
    return replace(solution, standardized=scale, counts=as_counts(matrix.weights), base=base)


def _correlations(table: SparseTable, means: Floats, scores: Floats) -> Floats:
    axes = standardized(scores, table.weights, False)[0][:]
    products = table.transposed_times(table.weights[:, None] * axes)
    lengths = np.sqrt(squares_about(table.values, means, table.weights))
    return np.asarray(
        np.clip(ratio(products, np.outer(lengths, norms(axes, table.weights))), -1, 1)
    )


def correspondence(
    method: Method, matrix: SparseMatrix, n_components: float | None, rows: Any, columns: Any
) -> Solution:
    """`rows` and `columns` are the supplementary ones."""
    if (negative := matrix.values.data < 0).any():
        raise negative_count(*matrix.first(negative))
    row_weights, names = np.ones(len(matrix.rows)), label_index(matrix.rows.analysed)
    if rows is not None:
        row_weights[matrix.rows.find(rows, "supplementary_rows")] = 0
    added = [] if columns is None else as_list(columns, names)
    if unknown := [name for name in added if name not in names]:
        raise DataError(
            f"supplementary_columns has {listing(unknown)}, which is not a column. "
            "Those of a sparse matrix are numbered from 0."
        )
    active = ~names.isin(added)
    nonempty_rows, nonempty_columns = usable(
        matrix.values, row_weights, active, matrix.rows.identities, names
    )

    matrix = matrix.with_columns(nonempty_columns)
    active = active[nonempty_columns]
    row_weights = row_weights[nonempty_rows]
    values = matrix.values if nonempty_rows.all() else matrix.values[nonempty_rows]
    totals = values @ active.astype(float)
    row_mass = row_weights * totals / (row_weights @ totals)
    mass = row_weights @ values / (row_weights @ totals)
    table = SparseTable(rows_over(values, totals), mass, mass, row_mass, mass * active)
    kept, kept_names = matrix.rows.take(np.flatnonzero(nonempty_rows)), matrix.rows.analysed
    read = CountReader(tuple(kept_names[j] for j in np.flatnonzero(active)))
    decomposition = decompose_sparse(table, n_components)
    return solution_of_profiles(
        method, kept, kept_names, decomposition, row_mass, mass, active, totals, read
    )
