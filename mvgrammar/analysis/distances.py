"""Distances between rows, computed or given, as a condensed vector.

A condensed vector holds the upper triangle of the square table, row by row.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis import metrics
from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.numeric.matrix import values_of
from mvgrammar.data.tables import as_frame
from mvgrammar.data.text import text_of

# Their distances take 3.6 GB.
MOST_ROWS = 30_000
# Relative to the largest distance, what counts as rounding in a table made elsewhere.
_ROUNDING = 1e-7


def pairwise(
    values: Floats, metric: str = "euclidean", *, labels: Any = None, noun: str = "row"
) -> Floats:
    """The distances between all rows, under one of SciPy's metrics.

    Incomplete rows are compared on the columns that they share, and sums are scaled up to all
    the columns, as in R's `dist`. Rows that share none are NaN apart. Messages call a row by
    `noun` and by its place in `labels`.
    """
    metrics.check(metric)
    size = len(values)
    if size > MOST_ROWS:
        raise DataError(
            f"The distances between {count(size, noun)} would take {size**2 * 4e-9:,.0f} GB; "
            f"the limit is {MOST_ROWS:,} {noun}s. Take a sample, or keep the most variable."
        )
    if size < 2:
        return np.empty(0)
    values = np.asarray(values, dtype=float)
    if np.isinf(values).any():
        values = np.where(np.isinf(values), np.nan, values)
    labels = range(size) if labels is None else labels
    if metric in metrics.ANGULAR:
        distances, undefined = metrics.angular(values, centered=metric == "correlation")
        if metric == "correlation" and values.shape[1] == 2:
            warn(
                f"metric='correlation' compares {noun}s on two values, so every correlation is 1 "
                "or −1. Choose another metric."
            )
        if undefined.any():
            what = "constant" if metric == "correlation" else "all zeros"
            warn(
                f"metric={metric!r} is undefined for {count(int(undefined.sum()), noun)} "
                f"({listing(labels[i] for i in np.flatnonzero(undefined))}): {what} on the values "
                "compared. Their distance to the others is 1, as if unrelated."
            )
        return distances
    distances = metrics.between_rows(values, metric)
    if metric not in metrics.ALWAYS_DEFINED and np.isinf(distances).any():
        i, j = pair_at(int(np.isinf(distances).argmax()), size)
        raise DataError(
            f"metric={metric!r} is undefined between the {noun}s {quote(labels[i])} and "
            f"{quote(labels[j])}. It suits counts or shares; choose another metric."
        )
    if metric in metrics.ABUNDANCE_METRICS:
        _warn_unless_amounts(values, metric, labels, noun)
    return distances


def _warn_unless_amounts(values: Floats, metric: str, labels: Any, noun: str) -> None:
    def named(flags: Any) -> str:
        places = np.flatnonzero(flags)
        return f"{count(len(places), noun)} ({listing(labels[i] for i in places)})"

    if (negative := (values < 0).any(axis=1)).any():
        warn(
            f"metric={metric!r} is for counts or shares, and means little for the negative values "
            f"in {named(negative)}. Logs, 'clr' and scaling give those: leave them out, or use "
            "metric='euclidean'."
        )
    # This one also counts shared absences, so a row of them is like any other.
    if metric != "rogerstanimoto" and (empty := ~(np.abs(values) > 0).any(axis=1)).any():
        warn(
            f"metric={metric!r} has nothing to compare in {named(empty)}, of all zeros. Such "
            f"{noun}s stand apart from the rest, and can take over a map or a test. Leave them out."
        )


def size_of(distances: Floats) -> int:
    """How many rows a condensed vector is between."""
    return (1 + math.isqrt(1 + 8 * len(distances))) // 2


def among(distances: Floats, rows: Ints) -> Floats:
    """The distances between some of the rows, which are in their order."""
    from scipy.spatial.distance import squareform

    if len(rows) == size_of(distances):
        return distances
    square = squareform(distances, checks=False)[np.ix_(rows, rows)]
    return np.asarray(squareform(square, checks=False))


def pair_at(place: int, size: int) -> tuple[int, int]:
    """The two rows whose distance stands at this place of a condensed vector."""
    starts: Ints = np.concatenate([[0], np.cumsum(np.arange(size - 1, 0, -1))])
    row = int(np.searchsorted(starts, place, side="right")) - 1
    return row, place - int(starts[row]) + row + 1


def given_distances(
    distances: Any, *, allow_missing: bool = False
) -> tuple[Floats, "pd.Index[Any]"]:
    """A square table or a condensed vector, checked, as a new condensed vector and row labels.

    With `allow_missing`, NaN stays, and a pair given on one side of the diagonal takes that value.
    """
    labels: pd.Index[Any]
    if hasattr(type(distances), "to_data_frame"):  # scikit-bio's DistanceMatrix
        distances = distances.to_data_frame()
    if _is_vector(distances):
        vector = values_of(pd.DataFrame({"distances": distances}), ["distances"])[:, 0].copy()
        labels = pd.RangeIndex(size_of(vector))
        if len(vector) != len(labels) * (len(labels) - 1) // 2:
            raise DataError(
                f"distances has {count(len(vector), 'value')}, but a condensed vector for n rows "
                "has n(n − 1)/2. Pass such a vector, or a square table."
            )
    else:
        square, labels = _square(distances)
        vector = _condensed(square, labels, allow_missing)
    if len(labels) < 2:
        raise DataError(f"distances is between {count(len(labels), 'row')}; at least 2 needed.")
    bad = np.isinf(vector) | (vector < 0) if allow_missing else ~np.isfinite(vector) | (vector < 0)
    if bad.any():
        place = int(bad.argmax())
        raise DataError(
            f"distances is {text_of(vector[place]).strip('()')} in "
            f"{_cell(labels, *pair_at(place, len(labels)))}. Distances must be "
            f"{'' if allow_missing else 'present, '}finite and not negative."
        )
    return vector, labels


def _is_vector(distances: Any) -> bool:
    if isinstance(distances, list | tuple):
        return not distances or np.ndim(distances[0]) == 0
    return len(getattr(distances, "shape", ())) == 1


def _square(distances: Any) -> tuple[Floats, "pd.Index[Any]"]:
    """The numbers, with columns in the order of the rows, and the rows' labels."""
    frame = as_frame(distances, "distances")
    size = len(frame)
    if frame.shape[1] == size + 1 and size and kind_of(frame.iloc[:, 0]) == "category":
        frame = frame.set_index([frame.columns[0]])  # as a file gives it
    if frame.shape[1] != size:
        raise DataError(
            f"distances has {count(size, 'row')} and {count(frame.shape[1], 'column')}, and must "
            "be square. To compute distances from a table of variables, pass it as data."
        )
    labels, names = frame.index, frame.columns
    if labels.equals(pd.RangeIndex(size)) and set(names) != set(labels):
        labels = names
    places = _places(list(map(text_of, labels)), list(map(text_of, names)))
    return values_of(frame, list(names[places])) if size else np.empty((0, 0)), labels


def _places(rows: Sequence[str], columns: Sequence[str]) -> list[int]:
    """Each row's column: by label where both sides have the same ones, or else by position."""
    found = {name: place for place, name in enumerate(columns)}
    if len(found) == len(rows) and set(found) == set(rows):
        return [found[name] for name in rows]
    return list(range(len(rows)))


def _condensed(square: Floats, labels: "pd.Index[Any]", allow_missing: bool) -> Floats:
    slack = _ROUNDING * np.max(np.abs(square), where=np.isfinite(square), initial=0)
    if (bad := np.flatnonzero(np.abs(np.diagonal(square)) > slack)).size:
        raise DataError(
            f"distances is {square[bad[0], bad[0]]:g} in {_cell(labels, bad[0], bad[0])}, but a "
            "row is 0 from itself. If these are similarities, subtract them from the largest."
        )
    parts = [np.empty(0)]
    for i in range(len(square) - 1):
        upper, lower = square[i, i + 1 :], square[i + 1 :, i]
        if allow_missing:
            upper = np.where(np.isnan(upper), lower, upper)
            lower = np.where(np.isnan(lower), upper, lower)
        agree = np.isclose(upper, lower, rtol=0, atol=slack, equal_nan=True)
        if not agree.all():
            j = i + 1 + int(agree.argmin())
            raise DataError(
                f"distances is {square[i, j]:.9g} in {_cell(labels, i, j)} but "
                f"{square[j, i]:.9g} in {_cell(labels, j, i)}. Make it symmetric, for instance "
                "by averaging it with its transpose."
            )
        parts.append(np.where((upper < 0) & (upper >= -slack), 0.0, upper))
    return np.concatenate(parts)


def _cell(labels: "pd.Index[Any]", row: int, column: int) -> str:
    return f"row {quote(labels[row])}, column {quote(labels[column])}"
