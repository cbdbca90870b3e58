"""How many components count: their variances against those of chance."""

import warnings

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import standardized, unbiased
from mvgrammar.analysis.ordinations.results import tidy
from mvgrammar.analysis.ordinations.results.lazy_rows import projection_of, with_rows
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.errors import DataError, DataWarning, warn
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.weights import expanded

_UPPER = 0.95
# A larger tally is held to the stricter thresholds of one of this size.
_MOST_ROWS, _MOST_CELLS = 100_000, 5_000_000


def parallel_analysis(fit: Solution, permutations: Permutations) -> pd.DataFrame:
    """Each column is permuted on its own, which keeps its values and breaks its correlations."""
    if fit.method.name != "pca" or not fit.method.principal:
        raise DataError(
            f"Parallel analysis applies to an unrotated fit of mv.pca, not to this "
            f"{fit.method.kind}. Its other reference is the broken stick."
        )
    fit = with_rows(fit, "parallel_analysis")
    table, column_weights = _analysed(fit)
    rows, weights = _observations(fit, min(_MOST_ROWS, _MOST_CELLS // table.shape[1]))
    # Sorted, the columns are the same however the rows came.
    table, weights = np.sort(table[rows], axis=0), np.sort(weights)
    k, eigenvalues = len(fit.components), []
    for shuffled in permutations.of_columns(table, "Parallel analysis"):
        weighted = whole(standardized(shuffled, weights, fit.standardized)[0])
        weighted *= np.sqrt(np.outer(weights, column_weights))
        tall = weighted if len(weighted) >= weighted.shape[1] else weighted.T
        eigenvalues.append(np.linalg.eigvalsh(tall.T @ tall)[::-1][:k])
    upper = np.quantile(eigenvalues, _UPPER, axis=0).astype(float)
    return _retention_table(fit, upper, expected=np.mean(eigenvalues, axis=0), upper=upper)


def _observations(fit: Solution, most: int) -> tuple[Ints, Floats]:
    """The rows to permute, and their weights. A row that counts twice is there twice."""
    if fit.counts is None:
        return np.flatnonzero(fit.weights), fit.weights[fit.weights > 0]
    if fit.counts.mean() > 2 and not fit.is_tally:
        warn(
            f"The weights were taken to count {fit.counts.sum():,.0f} observations, though the "
            "table doesn't look like a tally. If they don't, divide them by their mean."
        )
    rows, weights = expanded(fit.counts, fit.weights, most)
    return rows, unbiased(weights) if fit.standardized else weights


def _analysed(fit: Solution) -> tuple[Floats, Floats]:
    """The active columns as they were decomposed, and their weights."""
    read, rows = projection_of(fit).standardize, fit.rows
    weights = fit.variables.weights[: len(read.names)]
    if len(rows.held) == len(rows.analysed):
        # The fit has told of its missing values and empty rows already.
        with warnings.catch_warnings(action="ignore", category=DataWarning):
            table = read(rows.table.iloc[rows.kept])
    elif _is_complete(fit):
        table = fit.scores @ fit.variables.coordinates[: len(weights)].T
    else:
        raise DataError(
            "Parallel analysis permutes the table, and a fit keeps no copy of a sparse matrix or "
            "a large array. Fit a pandas.DataFrame, or keep all the components."
        )
    return table[:, weights > 0], weights[weights > 0]


def broken_stick(fit: Solution) -> pd.DataFrame:
    """The mean lengths of the pieces of a stick that is broken at random, longest first."""
    tidy.variance(fit)
    if fit.predictors is not None or not fit.method.principal or fit.total is None:
        way_out = "Use the fit before its rotation." if fit.method.name == "pca" else "See mv.pca."
        raise DataError(
            f"The broken stick is no reference for the axes of this {fit.method.title} fit. "
            + (way_out if fit.predictors is None else "Use fit.anova().")
        )
    pieces = len(fit.components)
    if not _is_complete(fit):
        if fit.method.title != "PCA":
            raise DataError(
                f"The broken stick needs all the components, and this {fit.method.title} fit kept "
                f"{pieces:,}. Fit again with a larger n_components."
            )
        rows = np.count_nonzero(fit.weights) if fit.source is None else fit.row_count
        pieces = min(int(rows) - 1, int(np.count_nonzero(fit.variables.weights)))
    lengths = np.cumsum(1 / np.arange(pieces, 0, -1))[::-1][: len(fit.components)]
    expected = fit.total * lengths / pieces
    return _retention_table(fit, expected, expected=expected)


def _is_complete(fit: Solution) -> bool:
    return fit.proportions is not None and bool(fit.proportions.sum() > 1 - 1e-9)


def _retention_table(fit: Solution, threshold: Floats, **references: Floats) -> pd.DataFrame:
    """Components are kept up to the first that falls short."""
    table = tidy.variance(fit)[["component", "variance"]]
    above = table["variance"].to_numpy() > threshold * (1 + 1e-9)
    return table.assign(**references, keep=np.logical_and.accumulate(above))
