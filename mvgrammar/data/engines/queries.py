"""All that differs between the engines."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

import narwhals as nw
import pyarrow as pa

from mvgrammar.data.errors import DataError
from mvgrammar.data.foreign import ENDLESS_DAYS, ENDLESS_TICKS

Query: TypeAlias = "nw.LazyFrame[Any]"

# An engine shows which files it scans only in the text of its plan.
_FILE_IN_SQL = re.compile(r"""(?i)(?:parquet\w*\(\s*\[?|\bfrom\b)\s*(['"])((?:\1\1|.)+?)\1(?!\1)""")
_FILE_IN_POLARS = re.compile(r"Parquet SCAN \[(.+)\]")
_SPARK_MONTHS = re.compile(r"(^|[<:,])interval( year| month|[,>]|$)")


def title(query: Query) -> str:
    engine = query.implementation
    return "DuckDB" if engine.is_duckdb() else "Polars" if engine.is_polars() else "Spark"


def with_plain_names(data: Any) -> tuple[Query, list[str]]:
    """The table with its columns named c0, c1, ..., and the names that they had.

    Each engine reads something into a name: a dot, a backtick, a star or a regular expression.
    Infinite dates become null, as they do in memory.
    """
    data = nw.to_native(data, pass_through=True)
    with reading("The engine"):
        polars = nw.dependencies.is_polars_lazyframe(data)
        names = list(data.collect_schema() if polars else data.columns)
        plain = [f"c{position}" for position in range(len(names))]
        if polars:
            data = _finite_in_polars(data.rename(dict(zip(names, plain, strict=True))))
        elif nw.dependencies.is_duckdb_relation(data):
            data = _finite_in_duckdb(_renamed_in_duckdb(data, plain))
        else:
            data = data.toDF(*plain)
        return nw.from_native(data), names


def _renamed_in_duckdb(relation: Any, names: Sequence[str]) -> Any:
    from duckdb import ColumnExpression, StarExpression

    # Selecting all numbers the names that a join repeated. A name after its table's is literal.
    relation = relation.select(StarExpression()).set_alias("given")
    pairs = zip(relation.columns, names, strict=True)
    return relation.select(*(ColumnExpression("given", old).alias(new) for old, new in pairs))


def _finite_in_duckdb(relation: Any) -> Any:
    dated = [
        f"case when isfinite({name}) then {name} end as {name}"
        for name, kind in zip(relation.columns, relation.types, strict=True)
        if kind.id.startswith(("date", "timestamp"))
    ]
    return relation.select(f"* replace ({', '.join(dated)})") if dated else relation


def _finite_in_polars(table: Any) -> Any:
    import polars as pl

    return table.with_columns(
        pl.when(dates.to_physical().abs() != endless).then(dates)
        for dates, endless in (
            (pl.col(pl.Date), ENDLESS_DAYS),
            (pl.col(pl.Datetime), ENDLESS_TICKS),
        )
    )


def sources(data: Any) -> list[str]:
    """The first name or pattern in each of a query's scans of Parquet, where the engine tells."""
    data = nw.to_native(data, pass_through=True)
    with reading("The engine"):
        if nw.dependencies.is_duckdb_relation(data):
            found = _FILE_IN_SQL.findall(data.sql_query())
            return [name.replace(mark * 2, mark) for mark, name in found]
        if nw.dependencies.is_polars_lazyframe(data):
            lists = _FILE_IN_POLARS.findall(data.explain(optimized=False))
            return [name for names in lists for name in (names, names.partition(", ")[0])]
    return []


def fetch(query: Query) -> pa.Table:
    """Run a query: one pass over the table."""
    options: dict[str, Any] = {"engine": "streaming"} if query.implementation.is_polars() else {}
    with reading(title(query)):
        if title(query) == "Spark":
            query = nw.from_native(_as_spark_shows(query.to_native()))
        return query.collect(**options).to_arrow()


def _as_spark_shows(table: Any) -> Any:
    """Timestamps on the session's clock, not in UTC, and as text the intervals that Arrow lacks."""
    casts = {
        name: table[name].cast("timestamp_ntz" if kind == "timestamp" else "string")
        for name, kind in table.dtypes
        if kind == "timestamp" or _SPARK_MONTHS.search(kind)
    }
    return table.withColumns(casts) if casts else table


@contextmanager
def reading(engine: str, task: str = "read the table") -> Iterator[None]:
    """A lazy table's faults, such as a file that is gone, show only when it is read."""
    try:
        yield
    except (DataError, MemoryError):
        raise
    except Exception as error:
        if isinstance(error, RuntimeError) and str(error) == "Query interrupted":  # DuckDB's Ctrl-C
            raise KeyboardInterrupt from None
        reason = str(error).strip().partition("\n")[0][:300]
        raise DataError(f"{engine} couldn't {task}: {reason}") from error


def ignores_case(query: Query) -> bool:
    """Whether "pc1" and "PC1" would be one column."""
    return not query.implementation.is_polars()


def among(query: Query, name: str, values: Sequence[int]) -> Query:
    """The rows that have one of these values in a column."""
    if not query.implementation.is_duckdb():
        return query.filter(nw.col(name).is_in(values))
    from duckdb import ColumnExpression, ConstantExpression

    # Narwhals would have DuckDB compare each row with every value, where this looks it up.
    wanted = ColumnExpression(name).isin(*map(ConstantExpression, values))
    found: Query = nw.from_native(query.to_native().filter(wanted))
    return found


def sampling(query: Query, wanted: int, rows: int) -> str:
    """The code that draws about so many of a table's rows at random, the same in every pass."""
    if query.implementation.is_duckdb():
        return f'data.query("t", "from t using sample {wanted} rows").df()'
    if query.implementation.is_polars():
        return f"data.filter(pl.int_range(pl.len()).hash() % {-(-rows // wanted)} == 0)"
    return f"data.sample({wanted / rows:.2g})"
