"""Row and column weights, checked."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import kind_of, numbers_of
from mvgrammar.data.errors import DataError, count, listing, quote, suggest, warn
from mvgrammar.data.matching import matched
from mvgrammar.data.overlooked import is_named_as_counts
from mvgrammar.data.tables import is_label, series_of


def names_column(frame: pd.DataFrame, weights: Any) -> bool:
    """Whether `weights` is meant as a column's name, and not as a vector."""
    if isinstance(weights, str) or not isinstance(weights, Iterable):
        return weights is not None
    return isinstance(weights, tuple) and is_label(weights, frame.columns)


def row_weights(frame: pd.DataFrame, weights: Any) -> Floats | None:
    """One weight per row, from a column's name or a vector. A Series is matched by label."""
    if weights is None:
        return None
    if names_column(frame, weights):
        series = series_of(frame, weights, "weights")
        return _checked(series, f"weights={quote(weights)}", frame.index, "row")
    if isinstance(weights, pd.Series | Mapping):
        series = matched(weights, frame, "weights", lacking="refuse").columns()[0]
    else:
        series = _vector(weights, len(frame), "weights", "row")
    return _checked(series, "weights", frame.index, "row")


def sampling_weights(frame: pd.DataFrame, weights: Any) -> Floats | None:
    """As `row_weights`, for an analysis that takes its precision from the number of rows."""
    given = row_weights(frame, weights)
    named = names_column(frame, weights) and is_named_as_counts(weights)
    if named and given is not None and given.size and as_counts(given) is not None:
        warn(
            f"weights={quote(weights)} is taken for sampling weights, so intervals and p-values "
            "rest on the number of rows. If it counts cases, repeat each row that often instead."
        )
    return given


def are_counts(weights: Floats | None) -> bool:
    """Whether weights are whole numbers, but for rounding. Survey weights and shares are not."""
    return weights is None or np.allclose(weights, weights.round(), rtol=1e-12, atol=0)


def as_counts(weights: Floats) -> Floats | None:
    """The weights, if they can be numbers of observations and some row has several."""
    return weights if weights.max() > 1 and are_counts(weights) else None


def expanded(counts: Floats, weights: Floats, most: int) -> tuple[Ints, Floats]:
    """Each row's position as often as it counts, and its weight shared among those copies.

    Past about `most` copies in all, every row gets fewer in proportion.
    """
    copies = np.ceil(counts.round() * min(1, most / counts.sum())).astype(np.intp)
    rows = np.repeat(np.arange(len(counts)), copies)
    return rows, weights[rows] / copies[rows]


def variable_weights(names: Sequence[Hashable], weights: Any) -> Floats:
    """One weight per column, from a vector or from a mapping, in which 1 is the default."""
    if weights is None:
        return np.ones(len(names))
    if isinstance(weights, Mapping | pd.Series):
        if isinstance(weights, pd.Series) and weights.index.has_duplicates:
            repeated = listing(weights.index[weights.index.duplicated()].unique())
            raise DataError(f"column_weights has {repeated} more than once. Give each one weight.")
        given, known = dict(weights.items()), set(names)
        if unknown := [name for name in given if name not in known]:
            raise DataError(
                f"column_weights names {listing(unknown)}, which is not analysed. "
                + suggest(unknown[0], names)
            )
        weights = [given.get(name, 1.0) for name in names]
    series = _vector(weights, len(names), "column_weights", "column")
    return _checked(series, "column_weights", names, "column")


def _vector(weights: Any, size: int, argument: str, noun: str) -> "pd.Series[Any]":
    if np.ndim(weights) != 1 or len(weights) != size:
        raise DataError(
            f"{argument} has shape {np.shape(weights)}, and the table has {count(size, noun)}. "
            f"Give one weight per {noun}."
        )
    return pd.Series(np.asarray(weights))


def _checked(series: "pd.Series[Any]", argument: str, labels: Any, noun: str) -> Floats:
    if len(series) and kind_of(series) != "number" and series.dtype.kind != "b":
        raise DataError(f"{argument} must be numbers, not values like {quote(series.iloc[0])}.")
    values = numbers_of(series)
    bad = np.flatnonzero(~np.isfinite(values) | (values < 0))
    if bad.size:
        raise DataError(
            f"{argument} is {values[bad[0]]:g} in {noun} {quote(labels[bad[0]])}. "
            "Weights must be present, finite and not negative."
        )
    if values.size and not values.any():
        raise DataError(f"{argument} is zero in every {noun}. At least one must be positive.")
    return values.copy()
