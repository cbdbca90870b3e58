"""Large Parquet files, which DuckDB scans where they are."""

import glob
import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from mvgrammar.cli.parsing import Request
from mvgrammar.data.drafts import drafting

LEAST_CELLS = 10_000_000
_OF_PCA = ("pca", "biplot", "scree", "loadings", "correlation_circle")
_OF_CORRELATIONS = ("correlation", "correlation_heatmap")
_OF_COUNTS = ("crosstab", "chi_square", "flows", "tiles", "bars", "mosaic", "alluvial")


def is_worth_scanning(request: Request) -> bool:
    """Whether the file is a large Parquet file, of which the command wants only sums."""
    options = request.options
    if request.command.name not in (*_OF_PCA, *_OF_CORRELATIONS, *_OF_COUNTS) or request.reading:
        return False
    if options.get("method", "pca") not in ("pca", "pearson") or "add_variables" in options:
        return False
    footer = _footer(request.file)
    return footer is not None and footer.num_rows * footer.num_columns >= LEAST_CELLS


def has_engine() -> bool:
    return find_spec("duckdb") is not None


def _footer(file: str) -> Any:
    import pyarrow as pa
    import pyarrow.parquet as pq

    # A pipe can be read only once.
    if file == "-" or not os.path.isfile(path := os.path.expanduser(file)):
        return None
    try:
        with open(path, "rb") as opened:
            return pq.read_metadata(opened) if opened.read(4) == b"PAR1" else None
    except (OSError, pa.ArrowException):
        return None  # reading it will tell what is wrong


def scan(file: str) -> Any:
    """The file as a DuckDB relation, without the columns in which pandas keeps an index."""
    import duckdb

    from mvgrammar.data.lazy.engines import reading

    written = _footer(file).schema.to_arrow_schema().pandas_metadata or {}
    index = [name for name in written.get("index_columns", ()) if isinstance(name, str)]
    # To DuckDB a name is a pattern, and a folder called a=1 is a column.
    pattern = glob.escape(os.path.abspath(os.path.expanduser(file)))
    with reading("DuckDB"):
        table = duckdb.read_parquet(pattern, hive_partitioning=False)
        return table.select(duckdb.StarExpression(exclude=index)) if index else table


def write_parquet(table: Any, path: Path) -> None:
    """Stream a relation into a file, which is never left half written."""
    from mvgrammar.data.lazy.engines import reading

    with drafting(path) as draft, reading("DuckDB", "write the file"):
        table.write_parquet(str(draft))
