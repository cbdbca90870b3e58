"""The index that pandas wrote into a Parquet file. To an engine it is one more column."""

import glob
import os
import re
from collections.abc import Iterable
from typing import Any

import pyarrow as pa

_UNNAMED = re.compile(r"__index_level_\d+__")


def is_unnamed_index(name: object) -> bool:
    return isinstance(name, str) and bool(_UNNAMED.fullmatch(name))


def footer_of(path: str) -> Any:
    """A local Parquet file's metadata, or None if it is anything else."""
    import pyarrow.parquet as pq

    # A pipe can be read only once.
    if not os.path.isfile(path := os.path.expanduser(path)):
        return None
    try:
        with open(path, "rb") as opened:
            return pq.read_metadata(opened) if opened.read(4) == b"PAR1" else None
    except (OSError, pa.ArrowException):
        return None  # reading it will tell what is wrong


def index_in(footer: Any) -> list[str]:
    """The columns of a file that hold an index."""
    try:
        written = footer.schema.to_arrow_schema().pandas_metadata or {}
    except (ValueError, pa.ArrowException):
        return []  # the engine may read a file whose notes pyarrow can't
    return [name for name in written.get("index_columns", ()) if isinstance(name, str)]


def scanned_index(sources: Iterable[str], names: Iterable[str]) -> list[str]:
    """The index of a query's file, unless the query has chosen among the file's columns."""
    for source in sources:
        footer = footer_of(source) or footer_of(next(glob.iglob(source, recursive=True), ""))
        if footer is not None and (index := index_in(footer)):
            columns = set(footer.schema.to_arrow_schema().names).difference(index)
            if columns.issubset(names):
                return index
    return []
