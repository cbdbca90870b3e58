"""Parquet, whose columns have their types already."""

from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mvgrammar.data.errors import DataError
from mvgrammar.data.files.limits import check_bytes, check_shape


def parquet_table(content: bytes) -> pd.DataFrame:
    import pyarrow.parquet as pq

    try:
        file = pq.ParquetFile(pa.BufferReader(content))
        columns = [file.schema.column(i) for i in range(len(file.schema))]
        groups = [file.metadata.row_group(i) for i in range(file.num_row_groups)]
        # A column of lists has more values than the table has rows.
        values = sum(group.column(i).num_values for group in groups for i in range(len(columns)))
        check_shape(values // max(len(columns), 1), len(columns))
        check_bytes(sum(group.total_byte_size for group in groups), " once decompressed")
        texts = [column.path for column in columns if column.physical_type == "BYTE_ARRAY"]
        coded = pq.ParquetFile(pa.BufferReader(content), read_dictionary=texts)
        check_bytes(_text_size(coded.read(texts, use_threads=False)), " once decompressed")
        frame: pd.DataFrame = file.read().to_pandas(date_as_object=False)
    except (DataError, MemoryError):
        raise
    except (pa.ArrowException, OSError, ValueError, TypeError, KeyError) as error:
        raise DataError(f"the Parquet file is damaged or cut short ({error}).") from None
    return frame


def _text_size(table: Any) -> int:
    """The bytes that text will take. The file stores a repeated text only once."""
    return sum(
        pc.sum(pc.binary_length(chunk.dictionary).take(chunk.indices)).as_py() or 0
        for column in table.columns
        if pa.types.is_dictionary(column.type)
        for chunk in column.chunks
    )
