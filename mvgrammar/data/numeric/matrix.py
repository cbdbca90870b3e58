"""A table as a matrix of floats, with its missing values and constant columns seen to."""

from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd
from pandas.api import types

from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.columns import is_ranked, kind_of, numbers_of
from mvgrammar.data.errors import DataError, check_choice, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import Blocks, mapped, picked, spans, whole
from mvgrammar.data.numeric.changes import Changes, check_rows, check_usable
from mvgrammar.data.numeric.constants import is_constant, leveled, warn_of_constants
from mvgrammar.data.numeric.missing import Missingness, filled
from mvgrammar.data.numeric.sharing import (
    is_large,
    numbers_in_place,
    shared_frame,
    supplementary_columns,
)
from mvgrammar.data.numeric.transforms import NO_TRANSFORM, DataTransform
from mvgrammar.data.rows import Rows
from mvgrammar.data.suspicions import is_row_numbers, warn_of_identifiers
from mvgrammar.data.tables import as_frame, names_in
from mvgrammar.data.weighted_base import base_of
from mvgrammar.data.weights import names_column, row_weights, variable_weights

Missing: TypeAlias = Literal["drop", "mean", "raise"]


@dataclass(frozen=True, eq=False)
class NumericMatrix:
    """Finite numbers, a row for each of `rows` and a column for each of `names`.

    `numbers` costs no memory of its own. `values` is the same as one array, which may.
    `precision` is as `precision_of` gives it. Numbers that came through a `transform` know the
    `raw` matrix, which may have more columns. Weighted rows have their unweighted `base`.
    """

    numbers: Blocks
    rows: Rows
    weights: Floats
    column_weights: Floats
    precision: Floats
    transform: DataTransform = NO_TRANSFORM
    raw: "NumericMatrix | None" = None
    base: int | None = None

    @property
    def names(self) -> tuple[Hashable, ...]:
        return self.rows.analysed

    @cached_property
    def values(self) -> Floats:
        return whole(self.numbers)

    def with_columns(self, keep: Bools) -> "NumericMatrix":
        if keep.all():
            return self
        rows = replace(self.rows, analysed=tuple(self.names[j] for j in np.flatnonzero(keep)))
        numbers = mapped(self.numbers, lambda block: block[:, keep])
        weights, precision = self.column_weights[keep], self.precision[keep]
        return replace(
            self, numbers=numbers, rows=rows, column_weights=weights, precision=precision
        )

    def with_rows(self, keep: Bools) -> "NumericMatrix":
        places = np.flatnonzero(keep)
        numbers, rows = picked(self.numbers, places), self.rows.take(places)
        return replace(self, numbers=numbers, rows=rows, weights=self.weights[places])

    def transformed(self, transform: DataTransform) -> "NumericMatrix":
        if not transform:
            return self
        transform.check_weights(self.column_weights)
        numbers = transform.applied(self.numbers, self.names, self.rows.identities)
        return replace(self, numbers=numbers, transform=transform, raw=self)


def numeric_names(
    frame: pd.DataFrame,
    columns: Any = None,
    argument: str = "columns",
    skip: Collection[Hashable] = (),
) -> list[Hashable]:
    """The columns named, or all the numeric ones but `skip`. Failing those, the booleans."""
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
    names = names or [n for n, series in frame.items() if n not in skip and _is_boolean(series)]
    if not names:
        found = f"it has {listing(frame.columns)}" if frame.shape[1] else "it is empty"
        ranked = any(is_ranked(series) for _, series in frame.items())
        hint = " Ordered categories count by their ranks if columns= names them." * ranked
        raise DataError(f"The table has no numeric columns to analyse: {found}.{hint}")
    warn_of_identifiers(frame, names)
    return names


def _is_boolean(series: "pd.Series[Any]") -> bool:
    """Booleans with missing values arrive from Polars and Arrow as objects."""
    kind = series.dtype.kind
    return kind == "b" or (series.dtype == object and types.infer_dtype(series) == "boolean")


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
    """These columns as floats, with NaN where missing. It may share the frame's memory."""
    chosen = frame.iloc[:, frame.columns.get_indexer(label_index(names))]
    if all(isinstance(dtype, np.dtype) and dtype.kind in "iufb" for dtype in set(chosen.dtypes)):
        return chosen.to_numpy(dtype=float)
    for _, series in chosen.items():
        _check_numeric(series)
    return np.column_stack([numbers_of(series) for _, series in chosen.items()])


def blocks_of(frame: pd.DataFrame, names: Sequence[Hashable]) -> Blocks:
    """As `values_of`, but a large, tall table is never copied."""
    if not is_large(frame) or len(frame) < 4 * len(names):
        return values_of(frame, names)
    for name in names:
        _check_numeric(frame[name])
    return numbers_in_place(frame, frame.columns.get_indexer(label_index(names)))


def measurements_of(frame: pd.DataFrame, names: Sequence[Hashable]) -> Blocks:
    """As `blocks_of`, but a column that is constant in its own precision is exactly so."""
    return leveled(blocks_of(frame, names), precision_of(frame, names))


def precision_of(frame: pd.DataFrame, names: Sequence[Hashable]) -> Floats:
    """The relative rounding error of each column that is coarser than a float64; else 0."""
    plain = {dtype: getattr(dtype, "numpy_dtype", dtype) for dtype in frame.dtypes.unique()}
    coarse = {k: np.finfo(v).eps for k, v in plain.items() if v in (np.float32, np.float16)}
    if not coarse:
        return np.zeros(len(names))
    dtypes = frame.dtypes.iloc[frame.columns.get_indexer(label_index(names))].tolist()
    return np.array([coarse.get(dtype, 0) for dtype in dtypes], dtype=float)


def _check_numeric(series: "pd.Series[Any]") -> None:
    numeric = kind_of(series) == "number" or _is_boolean(series) or is_ranked(series)
    if not numeric and series.notna().any():
        cause = _stray_words(series) or f"it has values like {quote(series.dropna().iloc[0])}"
        raise DataError(
            f"The column {quote(series.name)} is not numeric: {cause}. "
            "Convert it to numbers, or leave it out. An ordered categorical counts by its rank."
        )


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
    transform: DataTransform = NO_TRANSFORM,
    as_amounts: bool = False,
    may_be_none: bool = False,
    impute: Callable[[NumericMatrix], Floats] | None = None,
) -> NumericMatrix:
    """The numbers that a fit works on. One warning tells all that was left out or filled.

    `needs` names categorical columns in which a row must also have a value. Where rows may be
    compared `as_amounts`, a constant column is not harmless. If `columns` `may_be_none`, an empty
    list only chooses the rows. `impute` fills the gaps in place of the mean.
    """
    check_choice("missing", missing, ("drop", "mean", "raise"))
    shared = shared_frame(data)
    frame = as_frame(data if shared is None else shared)
    check_rows(len(frame), least_rows)
    given = row_weights(frame, weights)
    skip = [*needs, weights] if names_column(frame, weights) else needs
    names = () if may_be_none and not columns else tuple(numeric_names(frame, columns, skip=skip))
    matrix = NumericMatrix(
        measurements_of(frame, names),
        Rows.of(frame, analysed=names),
        np.ones(len(frame)) if given is None else given,
        variable_weights(names, column_weights),
        precision_of(frame, names),
    )
    changes = Changes()
    if needs or not _is_complete(matrix.numbers):
        matrix = _without_gaps(matrix, missing, needs, changes, impute)
    check_usable(int(np.count_nonzero(matrix.weights)), least_rows)
    if columns is None and (transform.of_rows or (as_amounts and not drop_constant)):
        warn_of_constants(matrix.numbers, matrix.names)
    matrix = matrix.transformed(transform)
    if drop_constant:
        numbers, weights = matrix.numbers, matrix.weights
        constant = is_constant(numbers if weights.all() else picked(numbers, weights.nonzero()[0]))
        changes.constant(matrix.names, constant)
        matrix = matrix.with_columns(~constant)
    changes.tell()
    matrix = replace(matrix, base=base_of(frame, [*names, *needs], given, matrix.rows.kept))
    if shared is not None:
        table = supplementary_columns(frame, matrix.names, data)
        matrix = replace(matrix, rows=replace(matrix.rows, table=table))
    return matrix


def _is_complete(numbers: Blocks) -> bool:
    """A sum is finite only if every value is, and needs no array of flags."""
    ones = np.ones(numbers.shape[1])
    parts = [numbers] if isinstance(numbers, np.ndarray) else (numbers[s] for s in spans(numbers))
    with np.errstate(all="ignore"):
        return all(np.isfinite((part @ ones).sum()) for part in parts)


def _without_gaps(
    matrix: NumericMatrix,
    missing: Missing,
    needs: Sequence[Hashable],
    changes: Changes,
    impute: Callable[[NumericMatrix], Floats] | None,
) -> NumericMatrix:
    frame, found = matrix.rows.table, Missingness.of(matrix.numbers, matrix.weights)
    lacking = frame[list(needs)].isna().to_numpy(dtype=bool)
    if missing == "raise" and (found.counts.any() or lacking.any()):
        values = np.hstack([matrix.values, np.where(lacking, np.nan, 0)])
        raise _first_gap(values, frame.index, [*matrix.names, *needs])
    if found.empty.any():
        changes.empty(matrix.names, found.empty)
        matrix = matrix.with_columns(~found.empty)
        found = Missingness.of(matrix.numbers, matrix.weights)

    where, incomplete = list(compress(matrix.names, found.counts)), found.incomplete
    if missing == "mean" and where:
        how = "by iterative PCA" if impute else "with the mean"
        changes.filled(int(found.counts.sum()), where, found.infinite, how)
        numbers = impute(matrix) if impute else filled(matrix.numbers, matrix.weights)
        matrix = replace(matrix, numbers=numbers)
        where, incomplete = [], np.zeros_like(incomplete)
    where += compress(needs, lacking.sum(axis=0))
    if not where:
        return matrix
    kept = np.flatnonzero(~(incomplete | lacking.any(axis=1)))
    changes.dropped(len(frame) - len(kept), len(frame), where, found.infinite)
    numbers, rows = picked(matrix.numbers, kept), replace(matrix.rows, kept=kept)
    return replace(matrix, numbers=numbers, rows=rows, weights=matrix.weights[kept])


def _first_gap(values: Floats, index: Any, names: Sequence[Hashable]) -> DataError:
    gaps = np.argwhere(~np.isfinite(values))
    row, column = gaps[0]
    what = "missing" if np.isnan(values[row, column]) else "infinite"
    return DataError(
        f"The column {quote(names[column])} is {what} in row {quote(index[row])} "
        f"({count(len(gaps), 'missing value')} in all). Pass missing='drop' or missing='mean'."
    )
