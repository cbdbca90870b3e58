"""Reading a large table's numbers where they lie, in place of a copy."""

import math
from collections.abc import Collection, Hashable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.columns import numbers_of
from mvgrammar.data.foreign import from_arrow, from_polars
from mvgrammar.data.numeric.blocks import Blocks, Deferred, Some, mapped, size_of
from mvgrammar.data.snapshots import MOST_CELLS_COPIED
from mvgrammar.data.tables import as_frame

# Polars' numbers that Arrow has too. It has no integers of 128 bits.
_IN_ARROW = {f"{kind}{bits}" for kind in ("Int", "UInt", "Float") for bits in (8, 16, 32, 64)}


def is_large(data: Table) -> bool:
    shape: tuple[int, ...] = getattr(data, "shape", ())
    return len(shape) == 2 and math.prod(shape) > MOST_CELLS_COPIED


def shared_frame(data: Table) -> pd.DataFrame | None:
    """A large array, Arrow table or Polars table as a DataFrame on the same numbers in memory."""
    library = type(data).__module__.partition(".")[0]
    if library not in ("numpy", "pyarrow", "polars") or not is_large(data):
        return None
    if library == "numpy":
        return pd.DataFrame(data, copy=False)
    if library == "pyarrow":
        return from_arrow(data, types_mapper=_kept_in_arrow)
    columns = {
        column.name: pd.concat(map(_shared_chunk, column.get_chunks()), ignore_index=True)
        if str(column.dtype) in _IN_ARROW
        else from_polars(column.to_frame()).iloc[:, 0]
        for column in data
    }
    return pd.DataFrame(columns, copy=False)


def _kept_in_arrow(kind: Any) -> pd.ArrowDtype | None:
    dtype = pd.ArrowDtype(kind)
    return dtype if str(kind).startswith(("int", "uint", "float", "double")) else None


def _shared_chunk(chunk: Any) -> "pd.Series[Any]":
    return pd.Series(pd.arrays.ArrowExtensionArray(chunk.to_arrow()), copy=False)


def supplementary_columns(
    shared: pd.DataFrame, analysed: Collection[Hashable], data: Table
) -> pd.DataFrame:
    """What a fit keeps of a shared frame. The other columns get a small table's dtypes."""
    others = shared.drop(columns=list(analysed))
    if isinstance(data, np.ndarray):
        # Nothing guards a bare array against edits, so the fit lets go of what it analysed.
        return others.copy()
    kept, usual = shared.copy(deep=False), as_frame(data[:0]).dtypes.to_dict()
    for name, series in others.items():
        if isinstance(series.dtype, pd.ArrowDtype):
            plain = isinstance(usual[name], np.dtype)
            kept[name] = series.to_numpy() if plain else series.astype(usual[name])
    return kept


def numbers_in_place(frame: pd.DataFrame, places: Ints) -> Blocks:
    """The numeric columns at these places as floats, with NaN for missing values."""
    if _lie_in_one_array(frame, places):
        array = frame.iloc[:, places].to_numpy()
        return array if array.dtype == float else mapped(array, lambda block: block.astype(float))
    columns = [_stored(frame.iloc[:, place]) for place in places]

    def read(rows: Some) -> Floats:
        block = np.empty((size_of(rows, len(frame)), len(columns)), order="F")
        for j, column in enumerate(columns):
            block[:, j] = _taken(column, rows)
        return block

    return Deferred((len(frame), len(columns)), read, len(columns))


def _lie_in_one_array(frame: pd.DataFrame, places: Ints) -> bool:
    """Pandas doesn't tell, but two rows show it: they come without a copy."""
    dtype, *others = set(frame.dtypes.iloc[places])
    if others or not isinstance(dtype, np.dtype) or dtype.kind not in "iufb":
        return False
    top = frame.iloc[:2]
    return np.may_share_memory(top.iloc[:, places].to_numpy(), top.iloc[:, places[0]].to_numpy())


def _stored(series: "pd.Series[Any]") -> Any:
    """A column's own memory, in the form that is quickest to slice."""
    if series.dtype.kind not in "iufb":
        return numbers_of(series)
    if hasattr(series.array, "__arrow_array__"):
        return pa.array(series)
    return series.to_numpy() if isinstance(series.dtype, np.dtype) else series.array


def _taken(column: Any, rows: Some) -> Any:
    """Some of a stored column's values, with NaN for the missing."""
    if isinstance(column, np.ndarray):
        return column[rows]
    if isinstance(column, pd.api.extensions.ExtensionArray):
        return column[rows].to_numpy(dtype=float, na_value=np.nan)
    if isinstance(rows, slice):
        start, stop, step = rows.indices(len(column))
        return np.asarray(column[start:stop], dtype=float)[::step]
    # Arrow's `take` would join all the chunks first.
    return _taken(column, slice(rows[0], rows[-1] + 1))[rows - rows[0]] if len(rows) else ()
