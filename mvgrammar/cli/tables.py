"""A tidy table as the bytes of a file."""

import pandas as pd

from mvgrammar.data.csv_text import csv_text

TABLE_FORMATS = (".csv", ".tsv", ".json", ".parquet")


def table_bytes(table: pd.DataFrame, extension: str) -> bytes:
    """The index is written if it says something: names, or which rows were kept."""
    index = any(table.index.names) or not table.index.equals(pd.RangeIndex(len(table)))
    if extension == ".parquet":
        return table.rename(columns=str).to_parquet(index=index)
    if extension == ".json":
        if index:  # "_row" is where R's jsonlite, and `read`, look for row names
            table = table.reset_index(names=[name or "_row" for name in table.index.names])
        text = table.to_json(
            orient="records", date_format="iso", double_precision=15, force_ascii=False
        )
        return f"{text}\n".encode()
    return csv_text(table, index=index, separator="\t" if extension == ".tsv" else ",").encode()
