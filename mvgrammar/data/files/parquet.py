"""Parquet, whose columns have their types already."""

from typing import Any

import pandas as pd
import pyarrow as pa

from mvgrammar.data.errors import DataError
from mvgrammar.data.files.limits import check_bytes, check_shape
from mvgrammar.data.foreign import durations, from_arrow, parts_of

_ROWS_MEASURED = 500


def parquet_table(content: bytes) -> pd.DataFrame:
    import pyarrow.parquet as pq

    try:
        # In nanoseconds, Spark's and Hive's timestamps would wrap around after the year 2262.
        file = pq.ParquetFile(pa.BufferReader(content), coerce_int96_timestamp_unit="us")
        _check_size(file)
        table = _whole(file)
        table.validate(full=True)  # pandas would take broken text, and fail on it later
        return from_arrow(_with_durations(table, file.schema), date_as_object=False)
    except (DataError, MemoryError):
        raise
    except pa.ArrowNotImplementedError as error:
        raise DataError(f"the Parquet file has a feature that pyarrow lacks ({error}).") from None
    except Exception as error:  # pandas' notes in a damaged file can raise anything
        raise DataError(f"the Parquet file is damaged or cut short ({error}).") from None


def _check_size(file: Any) -> None:
    groups = [file.metadata.row_group(i) for i in range(file.num_row_groups)]
    rows, width = sum(group.num_rows for group in groups), len(file.schema)
    check_shape(rows, width)
    # A column of lists has more values than the table has rows.
    if lists := [i for i, column in enumerate(file.schema) if column.max_repetition_level]:
        # On a damaged column this raises, where `group.column` would abort the process.
        file.reader.scan_contents(lists)
        values = sum(group.column(i).num_values - group.num_rows for group in groups for i in lists)
        check_shape(rows + values // width, width)
    check_bytes(sum(group.total_byte_size for group in groups), " once decompressed")
    # The file stores a repeated text or prefix only once, so measure text, keeping nothing.
    coded = {field.name for field in file.schema_arrow if pa.types.is_dictionary(field.type)}
    texts = [c.path for c in file.schema if c.physical_type == "BYTE_ARRAY" and c.path not in coded]
    size = 0
    for group in range(len(groups) if texts else 0):
        for batch in file.iter_batches(_ROWS_MEASURED, [group], texts, use_threads=False):
            size += batch.nbytes
            check_bytes(size, " once decompressed")


def _whole(file: Any) -> Any:
    """Lists of categories can be read only one row group at a time."""
    groups = [file.read_row_group(i) for i in range(file.num_row_groups)]
    return pa.concat_tables(groups) if groups else file.read()


def _with_durations(table: Any, schema: Any) -> Any:
    """Parquet's intervals come from pyarrow as bytes."""
    intervals = {column.path for column in schema if column.converted_type == "INTERVAL"}
    for position, name in enumerate(table.column_names):
        if name in intervals:
            column = table.column(position)
            months, days, milliseconds = parts_of(column, ["<u4"] * 3)
            lengths = durations(months, days, milliseconds.astype("i8") * 1000, column.is_null())
            table = table.set_column(position, name, lengths)
    return table
