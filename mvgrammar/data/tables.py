"""Any table as a pandas DataFrame, and its columns by the user's names."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.data.arrays import Table
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, listing, quote, suggest
from mvgrammar.data.foreign import from_arrow, from_polars, without_infinite_dates
from mvgrammar.data.labels import label_index, make_way, with_distinct_labels
from mvgrammar.data.titles import set_titles, titles_of


def as_frame(data: Table, argument: str = "data") -> pd.DataFrame:
    """A DataFrame with flat, unique column labels. Changing it leaves `data` as it was."""
    return without_infinite_dates(with_distinct_labels(_convert(in_memory(data), argument)))


def snapshot(frame: pd.DataFrame) -> pd.DataFrame:
    """A table that edits to `frame` don't reach, nor the other way. pandas 2 must copy for that."""
    copies_on_write = not pd.__version__.startswith("2.") or pd.options.mode.copy_on_write is True
    return frame.copy(deep=not copies_on_write)


def in_memory(data: Table, need: str = "This method", most_rows: int | None = None) -> Table:
    """A lazy table's rows, if they are within the limit. Any other table is there already."""
    if not is_lazy(data):
        return data
    from mvgrammar.data.engines.table import LazyTable

    return LazyTable.of(data).collect(need, most_rows)


def header_of(data: Table) -> pd.DataFrame:
    """A table to look columns up in. A lazy table's has no rows."""
    if not is_lazy(data):
        return as_frame(data)
    from mvgrammar.data.engines.table import LazyTable

    return LazyTable.of(data).header


def _convert(data: Table, argument: str) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    if isinstance(data, pd.Series):
        return data.to_frame()
    if isinstance(data, np.ndarray | list | tuple | Mapping):
        try:
            return pd.DataFrame(data)
        except (ValueError, TypeError) as error:
            raise DataError(f"{argument} is not a table of rows and columns: {error}") from None

    import narwhals as nw

    frame = nw.from_native(data, eager_only=True, pass_through=True)
    if isinstance(frame, nw.DataFrame):
        if frame.implementation.is_polars():
            return from_polars(frame.to_native())
        if frame.implementation.is_pyarrow():
            return from_arrow(frame.to_native())
        return frame.to_pandas()
    hint = " To load a file, use mv.read(path)." if isinstance(data, str) else ""
    hint += " Pass it as distances=." if type(data).__name__ == "DistanceMatrix" else ""
    raise DataError(
        f"{argument} must be a pandas, Polars or Arrow table or a 2-D array, "
        f"not {type(data).__name__}.{hint}"
    )


def is_label(value: object, labels: "pd.Index[Any]") -> bool:
    """Whether `value` is one of `labels`; unhashable values are not."""
    try:
        return value in labels
    except TypeError:
        return False


def series_of(frame: pd.DataFrame, name: Any, argument: str) -> "pd.Series[Any]":
    """The column, or the level of the index, that the user named in `argument`."""
    if is_label(name, frame.columns):
        column: pd.Series[Any] = frame[name]
        return column
    if isinstance(name, str) and name in frame.index.names:
        return pd.Series(frame.index.get_level_values(name), index=frame.index, name=name)
    raise _not_a_column(frame, name, argument)


def names_in(frame: pd.DataFrame, names: Any, argument: str = "columns") -> list[Hashable]:
    """One column name or several, as a list of distinct columns of the frame."""
    chosen = as_list(names, frame.columns)
    # A set finds thousands of plain names much sooner than the index does.
    texts = {label for label in frame.columns.tolist() if type(label) is str}
    for name in chosen:
        if not ((type(name) is str and name in texts) or is_label(name, frame.columns)):
            raise _not_a_column(frame, name, argument)
    if not chosen:
        raise DataError(f"{argument} is empty. Name at least one column.")
    if len(set(chosen)) < len(chosen):
        index = label_index(chosen)
        raise DataError(f"{argument} names {listing(index[index.duplicated()])} more than once.")
    return chosen


def as_list(names: Any, labels: "pd.Index[Any]") -> list[Any]:
    """One name or several as a list. A tuple is one name only if it is among `labels`."""
    if isinstance(names, pd.Index | pd.Series):
        return names.tolist()
    single = isinstance(names, str) or not isinstance(names, Iterable)
    return [names] if single or (isinstance(names, tuple) and names in labels) else list(names)


def _not_a_column(frame: pd.DataFrame, name: object, argument: str) -> DataError:
    if isinstance(name, pd.Series | pd.DataFrame | np.ndarray):
        return DataError(
            f"{argument} takes a column's name, not its values. Add them to the table first, "
            "as in data.assign(group=values)."
        )
    if isinstance(name, str) and name in frame.index.names:
        return DataError(
            f"{argument}={quote(name)} is not a column, but the table's index. Make it one with "
            "reset_index() in pandas, or by renaming it in a query."
        )
    return DataError(f"{argument}={quote(name)} is not a column. {suggest(name, frame.columns)}")


def beside(outputs: pd.DataFrame, others: pd.DataFrame) -> pd.DataFrame:
    """Our columns followed by the user's, row for row, on the user's index."""
    joined = pd.concat([outputs.reset_index(drop=True), others.reset_index(drop=True)], axis=1)
    joined.columns = label_index([*outputs, *make_way(list(others), outputs)])
    joined.index = others.index
    return set_titles(joined, {n: t for n, t in titles_of(others).items() if n not in outputs})
