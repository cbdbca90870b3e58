"""Tables that stay in their engine: DuckDB, Polars or Spark, all through Narwhals.

This module only tells whether a table is lazy, and imports no engine to do so.
"""

from mvgrammar.data.errors import DataError

_CLASSES = {
    "duckdb": "DuckDBPyRelation",
    "_duckdb": "DuckDBPyRelation",
    "narwhals": "LazyFrame",
    "polars": "LazyFrame",
    "pyspark": "DataFrame",
}


class NeedsMemoryError(DataError):
    """Work that a lazy table is refused, and that the same table in memory would not be."""

    def __init__(self, reason: str, way_out: str = "") -> None:
        super().__init__(f"{reason} {way_out}".strip())
        self.reason = reason


def is_lazy(data: object) -> bool:
    """Whether `data` is a query whose rows an engine has yet to compute."""
    return any(
        _CLASSES.get(kind.__module__.partition(".")[0]) == kind.__name__
        and not kind.__module__.startswith("pyspark.pandas")
        for kind in type(data).__mro__
    )
