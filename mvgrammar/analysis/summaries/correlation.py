"""Correlations between all pairs of columns, each on the rows that have both."""

import math
from collections.abc import Hashable, Sequence
from itertools import compress
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.comparisons.adjustment import ADJUSTMENTS, Adjustment, adjusted
from mvgrammar.analysis.summaries import ranks
from mvgrammar.analysis.summaries.products import PairSums, products_of
from mvgrammar.analysis.summaries.weighted_pairs import weighted_pairs
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_choice, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import Blocks, spans, whole
from mvgrammar.data.numeric.matrix import measurements_of, numeric_names
from mvgrammar.data.tables import as_frame, in_memory
from mvgrammar.data.weights import names_column, sampling_weights

CorrelationMethod: TypeAlias = Literal["pearson", "spearman", "kendall"]

METHODS = ("pearson", "spearman", "kendall")
MOST_COLUMNS = 5000
# Any two rows lie on a line, so their coefficient is ±1 whatever the variables.
LEAST_ROWS = 3


def correlation(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    method: CorrelationMethod = "pearson",
    adjust: Adjustment = None,
) -> pd.DataFrame:
    """The correlation of each pair of columns, on the rows that have both.

    Parameters
    ----------
    data
        A table or a 2-D array. Infinities count as missing. For Pearson's, a DuckDB relation, a
        Polars LazyFrame or a PySpark DataFrame stays in its engine.
    columns
        The columns to correlate. By default all the numeric ones.
    weights
        Sampling weights: a column's name, or a value per row. ``r`` is then as R's ``cov.wt``, for
        Spearman's of weighted ranks; ``n`` stays unweighted; and the p-value is a t test of the
        covariance, with the standard error of ``survey::svyvar``. Not for Kendall's.
    method
        ``"pearson"``, ``"spearman"``, or ``"kendall"`` for tau-b.
    adjust
        ``"holm"`` or ``"fdr"`` adds ``p_adjusted``, as R's ``p.adjust`` over the distinct pairs.

    Returns
    -------
    pandas.DataFrame
        A row per ordered pair: ``x``, ``y``, ``r``, the number of rows ``n``, and the two-sided
        ``p_value`` of R's ``cor.test(exact=FALSE)``. Where a column is constant, or fewer than
        three rows have both, ``r`` is NaN, with a warning.

    Examples
    --------
    >>> mv.correlation(iris, ["sepalLength", "sepalWidth"]).round(3)
                 x            y      r    n  p_value
    0  sepalLength  sepalLength  1.000  150    0.000
    1  sepalLength   sepalWidth -0.118  150    0.152
    2   sepalWidth  sepalLength -0.118  150    0.152
    3   sepalWidth   sepalWidth  1.000  150    0.000
    """
    check_choice("method", method, METHODS)
    check_choice("adjust", adjust, ADJUSTMENTS)
    in_engine = method == "pearson" and weights is None and is_lazy(data)
    table = _in_engine(data, columns) if in_engine else _in_memory(data, columns, method, weights)
    return (
        table
        if adjust is None
        else table.assign(p_adjusted=_adjusted(table["p_value"].to_numpy(), adjust))
    )


def _adjusted(p_values: Floats, adjust: Adjustment) -> Floats:
    """A square matrix's p-values, in which each pair counts once and the diagonal not at all."""
    square = p_values.reshape(math.isqrt(len(p_values)), -1)
    row, column = np.triu_indices(len(square), 1)
    result = np.full(square.shape, np.nan)
    result[row, column] = result[column, row] = adjusted(square[row, column], adjust)
    return result.ravel()


def _in_memory(data: Table, columns: Any, method: CorrelationMethod, weights: Any) -> pd.DataFrame:
    frame = as_frame(in_memory(data, f"method={method!r}" if weights is None else "weights="))
    given = sampling_weights(frame, weights)
    names = numeric_names(frame, columns, skip=[weights] * names_column(frame, weights))
    if len(names) > MOST_COLUMNS:
        raise DataError(
            f"{len(names):,} columns make {len(names) ** 2:,} pairs. "
            f"Choose up to {MOST_COLUMNS:,} of them with columns=[...]."
        )
    values = measurements_of(frame, names)
    _warn_of_infinities(names, sum(np.isinf(values[rows]).any(axis=0) for rows in spans(values)))
    return pair_table(names, *correlate(values, method, given))


def _in_engine(data: Table, columns: Any) -> pd.DataFrame:
    from mvgrammar.data.engines.table import LazyTable
    from mvgrammar.data.lazy.pairwise import pair_sums
    from mvgrammar.data.lazy.sums import first_pass

    table = LazyTable.of(data)
    names = numeric_names(table.header, columns)
    totals = first_pass(table, names)
    _warn_of_infinities(names, totals.infinite > 0)
    return pair_table(names, *from_products(PairSums(*pair_sums(table, names, totals))))


def _warn_of_infinities(names: Sequence[Hashable], flags: Any) -> None:
    if infinite := list(compress(names, flags)):
        warn(f"Took the infinite values in {listing(infinite)} as missing.")


def correlate(
    values: Blocks, method: CorrelationMethod, weights: Floats | None = None
) -> tuple[Floats, Floats, Floats]:
    """Square matrices of the columns' coefficients, counts of rows and p-values."""
    if weights is not None:
        return _weighted(whole(values), method, weights)
    if method == "kendall":
        r, n, p_value = ranks.kendall(whole(values))
        return np.where(n < LEAST_ROWS, np.nan, r), n, p_value
    return from_products(
        products_of(values) if method == "pearson" else ranks.products(whole(values))
    )


def _weighted(
    values: Floats, method: CorrelationMethod, weights: Floats
) -> tuple[Floats, Floats, Floats]:
    from scipy.special import stdtr

    if method == "kendall":
        raise DataError("method='kendall' takes no weights. For weighted ranks, use 'spearman'.")
    r, n, t = weighted_pairs(values, weights, ranked=method == "spearman")
    r = np.where(n < LEAST_ROWS, np.nan, r)
    np.fill_diagonal(t, np.inf)
    return r, n, np.where(np.isnan(r), np.nan, 2 * stdtr(np.maximum(n - 2, 1), -np.abs(t)))


def from_products(products: PairSums) -> tuple[Floats, Floats, Floats]:
    """As `correlate`, from sums that may have been taken elsewhere."""
    from scipy.special import betainc

    n = products.counts
    r = np.where(n < LEAST_ROWS, np.nan, products.correlations)
    df = np.where(n > 2, n - 2, np.nan)
    return r, n, np.asarray(betainc(df / 2, 0.5, (1 - r) * (1 + r)), dtype=float)


def pair_table(names: Sequence[Hashable], r: Floats, n: Floats, p_value: Floats) -> pd.DataFrame:
    """The matrices as a row per ordered pair."""
    labels, places = label_index(names), np.arange(len(names))
    _warn_of_undefined(labels, r, n)
    return pd.DataFrame(
        {
            "x": labels.take(np.repeat(places, len(names))),
            "y": labels.take(np.tile(places, len(names))),
            "r": r.ravel(),
            "n": n.ravel().astype(np.int64),
            "p_value": p_value.ravel(),
        }
    )


def _warn_of_undefined(labels: "pd.Index[Any]", r: Floats, n: Floats) -> None:
    short, undefined = np.diag(n) < LEAST_ROWS, np.isnan(np.diag(r))
    sentences = []
    if (constant := undefined & ~short).any():
        sentences.append(
            f"There is no variation, and so no correlation, in {listing(labels[constant])}."
        )
    if short.any():
        sentences.append(f"There are too few values for a correlation in {listing(labels[short])}.")
    if (few := np.triu(n < LEAST_ROWS) & ~undefined & ~undefined[:, None]).any():
        first, second = (quote(labels[k]) for k in divmod(int(few.argmax()), len(few)))
        sentences.append(
            f"There is no correlation for {count(int(few.sum()), 'pair')} of columns with fewer "
            f"than {LEAST_ROWS} rows in common, such as {first} and {second}."
        )
    if sentences:
        warn(" ".join(sentences))
