"""A table as a matrix of floats, with its gaps and constant columns dealt with."""

from collections.abc import Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from pandas.api import types

from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.changes import Changes, check_rows, check_usable
from mvgrammar.data.columns import kind_of, numbers_of
from mvgrammar.data.errors import DataError, check_choice, count, listing, quote, warn
from mvgrammar.data.rows import MOST_CELLS_COPIED, Rows
from mvgrammar.data.suspicions import is_row_numbers
from mvgrammar.data.tables import as_frame, label_index, names_in
from mvgrammar.data.weights import names_column, row_weights, variable_weights

Missing: TypeAlias = Literal["drop", "mean", "raise"]


@dataclass(frozen=True, eq=False)
class Matrix:
    """Finite numbers, a row for each of `rows` and a column for each of `names`."""

    values: Floats
    rows: Rows
    weights: Floats
    column_weights: Floats

    @property
    def names(self) -> tuple[Hashable, ...]:
        return self.rows.analysed

    def with_columns(self, keep: Bools) -> "Matrix":
        if keep.all():
            return self
        rows = replace(self.rows, analysed=tuple(self.names[j] for j in np.flatnonzero(keep)))
        return Matrix(self.values[:, keep], rows, self.weights, self.column_weights[keep])


def numeric_names(
    frame: pd.DataFrame,
    columns: Any = None,
    argument: str = "columns",
    skip: Collection[Hashable] = (),
) -> list[Hashable]:
    """The columns named, or all the numeric ones but `skip`."""
    if columns is not None:
        return names_in(frame, columns, argument)
    names: list[Hashable] = []
    for name, dtype in zip(frame.columns.tolist(), frame.dtypes.tolist(), strict=True):
        if name in skip:
            continue
        if dtype.kind in "iu" and is_row_numbers(frame, name):
            warn(f"Left out {quote(name)}, which numbers the rows. Name the columns to keep it.")
        elif dtype.kind in "iuf" or kind_of(frame[name]) == "number":
            names.append(name)
        elif stray := _stray_words(frame[name]):
            warn(f"Left out the column {quote(name)}: it holds numbers, but {stray}.")
    if not names:
        found = f"it has {listing(frame.columns)}" if frame.shape[1] else "it is empty"
        raise DataError(f"The table has no numeric columns to analyse: {found}.")
    return names


def _stray_words(series: "pd.Series[Any]") -> str | None:
    """The first bad cell of a text column that is mostly numbers."""
    if not (types.is_object_dtype(series.dtype) or types.is_string_dtype(series.dtype)):
        return None
    cells = series.dropna()
    if cells.empty:
        return None
    # A sample settles a column of plain words. It is random, since rows often come in cycles.
    if _is_word(cells.iloc[np.random.default_rng(0).integers(len(cells), size=200)]).mean() > 0.75:
        return None
    words = np.flatnonzero(_is_word(cells))
    if not 0 < len(words) < len(cells) / 2:
        return None
    return f"row {quote(cells.index[words[0]])} has {quote(cells.iloc[words[0]])}"


def _is_word(cells: "pd.Series[Any]") -> Bools:
    # pandas would decode bytes, and fail on those that are not text.
    texts = cells if isinstance(cells.dtype, pd.StringDtype) else cells.astype(object).map(str)
    return np.asarray(pd.to_numeric(texts, errors="coerce").isna())


def values_of(frame: pd.DataFrame, names: Sequence[Hashable]) -> Floats:
    """These columns as floats, with NaN in the gaps. It may share the frame's memory."""
    chosen = frame.iloc[:, frame.columns.get_indexer(label_index(names))]
    if all(isinstance(dtype, np.dtype) and dtype.kind in "iufb" for dtype in set(chosen.dtypes)):
        return chosen.to_numpy(dtype=float)
    for name, series in chosen.items():
        if kind_of(series) != "number" and series.dtype.kind != "b" and series.notna().any():
            cause = _stray_words(series) or f"it has values like {quote(series.dropna().iloc[0])}"
            raise DataError(
                f"The column {quote(name)} is not numeric: {cause}. "
                "Convert it to numbers, or leave it out."
            )
    return np.column_stack([numbers_of(series) for _, series in chosen.items()])


def numeric_matrix(
    data: Table,
    columns: Any = None,
    *,
    missing: Missing = "drop",
    drop_constant: bool = False,
    weights: Any = None,
    column_weights: Any = None,
    needs: Sequence[Hashable] = (),
    least_rows: int = 2,
) -> Matrix:
    """The numbers that a fit works on. One warning tells all that was left out or filled.

    `needs` names categorical columns in which a row must also have a value.
    """
    check_choice("missing", missing, ("drop", "mean", "raise"))
    borrowed = isinstance(data, np.ndarray) and data.ndim == 2 and data.size > MOST_CELLS_COPIED
    frame = as_frame(pd.DataFrame(data, copy=False) if borrowed else data)
    check_rows(len(frame), least_rows)
    given = row_weights(frame, weights)
    skip = [*needs, weights] if names_column(frame, weights) else needs
    names = tuple(numeric_names(frame, columns, skip=skip))
    matrix = Matrix(
        values_of(frame, names),
        Rows.of(frame, analysed=names),
        np.ones(len(frame)) if given is None else given,
        variable_weights(names, column_weights),
    )
    changes = Changes()
    # A sum is finite only if every value is, and needs no array of flags.
    with np.errstate(all="ignore"):
        complete = np.isfinite((matrix.values @ np.ones(len(names))).sum())
    if not complete or needs:
        matrix = _without_gaps(matrix, missing, needs, changes)
    check_usable(int(np.count_nonzero(matrix.weights)), least_rows)
    if drop_constant:
        weighty = matrix.weights > 0
        constant = is_constant(matrix.values if weighty.all() else matrix.values[weighty])
        changes.constant(matrix.names, constant)
        matrix = matrix.with_columns(~constant)
    changes.tell()
    if borrowed:
        # Nothing guards a bare array against edits, so the fit lets go of what it analysed.
        others = frame.drop(columns=list(matrix.names)).copy()
        matrix = replace(matrix, rows=replace(matrix.rows, table=others))
    return matrix


def _without_gaps(
    matrix: Matrix, missing: Missing, needs: Sequence[Hashable], changes: Changes
) -> Matrix:
    frame, gaps = matrix.rows.table, ~np.isfinite(matrix.values)
    lacking = frame[list(needs)].isna().to_numpy(dtype=bool)
    if missing == "raise" and (gaps.any() or lacking.any()):
        values = np.hstack([matrix.values, np.where(lacking, np.nan, 0)])
        raise _first_gap(values, frame.index, [*matrix.names, *needs])
    empty = np.asarray(gaps[matrix.weights > 0].all(axis=0))
    changes.empty(matrix.names, empty)
    matrix, gaps = matrix.with_columns(~empty), gaps[:, ~empty]

    infinite = bool(np.isinf(matrix.values[gaps]).any())
    if missing == "mean" and gaps.any():
        means = matrix.weights @ np.where(gaps, 0, matrix.values) / (matrix.weights @ ~gaps)
        matrix = replace(matrix, values=np.where(gaps, means, matrix.values))
        changes.filled(int(gaps.sum()), _flagged(matrix.names, gaps), infinite)
        gaps = np.zeros_like(gaps)
    gaps = np.hstack([gaps, lacking])
    if not gaps.any():
        return matrix
    kept = np.flatnonzero(~gaps.any(axis=1))
    where = _flagged([*matrix.names, *needs], gaps)
    changes.dropped(len(frame) - len(kept), len(frame), where, infinite)
    rows = replace(matrix.rows, kept=kept)
    return replace(matrix, values=matrix.values[kept], rows=rows, weights=matrix.weights[kept])


def is_constant(values: Floats) -> Bools:
    """Which columns vary by no more than rounding, as 0.1 + 0.2 does from 0.3."""
    # Most columns show in a few rows that they vary.
    flat = _is_flat(values[:: max(1, len(values) // 50)])
    flat[flat] = _is_flat(values[:, flat])
    return flat


def _is_flat(values: Floats) -> Bools:
    low, high = values.min(axis=0), values.max(axis=0)
    flat: Bools = high - low <= 2 * np.spacing(np.maximum(np.abs(low), np.abs(high)))
    return flat


def _flagged(names: Sequence[Hashable], flags: Bools) -> list[Hashable]:
    return [names[j] for j in np.flatnonzero(flags.any(axis=0)).tolist()]


def _first_gap(values: Floats, index: Any, names: Sequence[Hashable]) -> DataError:
    gaps = np.argwhere(~np.isfinite(values))
    row, column = gaps[0]
    what = "missing" if np.isnan(values[row, column]) else "infinite"
    return DataError(
        f"The column {quote(names[column])} is {what} in row {quote(index[row])} "
        f"({count(len(gaps), 'gap')} in all). Pass missing='drop' or missing='mean'."
    )
