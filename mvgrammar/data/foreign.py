"""Values of Arrow, Polars and DuckDB that pandas would refuse or misread."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.errors import DataError, quote

# DuckDB and PostgreSQL write 'infinity' as the largest integer, and '-infinity' as its negative.
ENDLESS_DAYS, ENDLESS_TICKS = 2**31 - 1, 2**63 - 1
_DAY = 86_400_000_000  # microseconds


def from_arrow(table: Any, **options: Any) -> pd.DataFrame:
    """An Arrow table in pandas. `options` are those of its `to_pandas`."""
    for position, field in enumerate(table.schema):
        if field.type in (pa.date32(), pa.month_day_nano_interval()):
            plain = _finite_days if field.type == pa.date32() else _interval_lengths
            table = table.set_column(position, field.name, plain(table.column(position)))
        elif pa.types.is_dictionary(kind := field.type) and str(kind.index_type).startswith("u"):
            # Older releases of pyarrow convert only signed codes.
            signed = pa.dictionary(pa.int32(), kind.value_type, kind.ordered)
            table = table.set_column(position, field.name, table.column(position).cast(signed))
    try:
        return without_infinite_dates(table.to_pandas(**options))
    except (pa.ArrowNotImplementedError, ValueError, OverflowError):
        for name, column in zip(table.column_names, table.columns, strict=True):
            _check_column(name, column, options)
        raise


def from_polars(table: Any) -> pd.DataFrame:
    """A Polars table in pandas."""
    import polars as pl

    long = [name for name, dtype in table.schema.items() if str(dtype).endswith("Int128")]
    try:
        frame: pd.DataFrame = table.cast(dict.fromkeys(long, pl.String)).to_pandas()
    except pa.ArrowException:
        for column in table.drop(long):
            _check_column(column.name, column, {})
        raise
    for name in long:
        frame[name] = whole_numbers(frame[name])
    return frame


def whole_numbers(digits: "pd.Series[Any]") -> "pd.Series[Any]":
    """Integers of 128 bits, which leave their engine as text. Floats would merge close IDs."""
    try:
        return digits.astype("int64")
    except (OverflowError, ValueError, TypeError):
        exact = [None if pd.isna(text) else int(text) for text in digits]
        return pd.Series(exact, index=digits.index, dtype=object)


def without_infinite_dates(frame: pd.DataFrame) -> pd.DataFrame:
    """The table with its infinite dates missing, and not millions of years away."""
    for position, dtype in enumerate(frame.dtypes.tolist()):
        if dtype.kind == "M" and not isinstance(dtype, pd.ArrowDtype):
            dates: Any = frame.iloc[:, position].array
            ticks = np.abs(dates.asi8)
            endless = ticks == ENDLESS_TICKS
            if dates.unit == "ms":  # as Polars hands over its days
                endless |= ticks == ENDLESS_DAYS * 86_400_000
            if endless.any():
                frame, dates = frame.copy(deep=False), dates.copy()
                dates[endless] = pd.NaT
                frame.isetitem(position, dates)
    return frame


def durations(months: Any, days: Any, microseconds: Any, missing: Any) -> Any:
    """Intervals on the calendar as Arrow's durations. A month is 30 days, as DuckDB has it."""
    lengths = (months.astype(np.int64) * 30 + days) * _DAY + microseconds
    return pa.array(lengths, pa.duration("us"), mask=np.asarray(missing))


def parts_of(column: Any, layout: Iterable[str]) -> list[Any]:
    """The fields of an Arrow column whose values are packed in a fixed layout."""
    array, dtype = column.combine_chunks(), np.dtype(",".join(layout))
    if not len(array):
        return [np.zeros(0, kind) for kind in layout]
    values = np.frombuffer(array.buffers()[1], dtype, len(array), array.offset * dtype.itemsize)
    return [values[name] for name in dtype.names or ()]


def _interval_lengths(column: Any) -> Any:
    months, days, nanoseconds = parts_of(column, ("i4", "i4", "i8"))
    return durations(months, days, nanoseconds // 1000, column.is_null())


def _finite_days(column: Any) -> Any:
    endless = pc.equal(pc.abs(column.cast(pa.int32())), ENDLESS_DAYS)
    return pc.if_else(endless, None, column)


def _check_column(name: str, column: Any, options: dict[str, Any]) -> None:
    try:
        column.to_pandas(**options)
    except (pa.ArrowException, ValueError, OverflowError) as error:
        raise DataError(
            f"The column {quote(name)} holds values that pandas can't ({error}). "
            "Convert it to text, or leave it out."
        ) from None
