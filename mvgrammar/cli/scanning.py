"""Large Parquet files, which DuckDB scans where they are."""

import glob
import os
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from mvgrammar.cli.parsing import Request
from mvgrammar.data.drafts import drafting
from mvgrammar.data.engines.footers import footer_of, index_in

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
    footer = None if request.file == "-" else footer_of(request.file)
    return footer is not None and footer.num_rows * footer.num_columns >= LEAST_CELLS


def has_engine() -> bool:
    return find_spec("duckdb") is not None


def scan(request: Request) -> Any:
    """The file as a DuckDB relation. Of pandas' index, it has the levels that an option names."""
    import duckdb

    from mvgrammar.data.engines.queries import reading

    named = _words(request.options.values())
    index = [name for name in index_in(footer_of(request.file)) if name not in named]
    # To DuckDB a name is a pattern, and a folder called a=1 is a column.
    pattern = glob.escape(os.path.abspath(os.path.expanduser(request.file)))
    with reading("DuckDB"):
        table = duckdb.read_parquet(pattern, hive_partitioning=False)
        return table.select(duckdb.StarExpression(exclude=index)) if index else table


def _words(values: Iterable[Any]) -> set[str]:
    """What options could name: each value, and its parts between commas."""
    texts = [str(v) for value in values for v in (value if isinstance(value, list) else [value])]
    return {word for text in texts for word in (text, *text.split(","))}


def write_parquet(table: Any, path: Path) -> None:
    """Stream a relation into a file, which is never left half written."""
    from mvgrammar.data.engines.queries import reading

    with drafting(path) as draft, reading("DuckDB", "write the file"):
        table.write_parquet(str(draft))
