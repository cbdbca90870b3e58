"""A lazy table, its columns as expressions, and the one way to bring its rows into memory."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import narwhals as nw
import pandas as pd
from pandas.api import types

from mvgrammar.data.engines import NeedsMemoryError, queries
from mvgrammar.data.engines.footers import is_unnamed_index, scanned_index
from mvgrammar.data.engines.queries import Query
from mvgrammar.data.errors import DataError, count, quote
from mvgrammar.data.foreign import from_arrow, whole_numbers
from mvgrammar.data.labels import label_index, make_way, with_distinct_labels
from mvgrammar.data.text import text_of

# The most that is brought into memory for a method that needs every row.
MOST_ROWS, MOST_CELLS = 1_000_000, 50_000_000
# Counting from 1970, each rule of leap years first applies after such a year, and so often.
_LEAP_YEARS = (1968.5, 4), (1900.5, 100), (1600.5, 400)
_LONG_INTEGERS = nw.Int128, nw.UInt128


@dataclass(frozen=True, eq=False)
class LazyTable:
    """A query with plain column names. `header` is a pandas table of no rows, with the user's.

    So columns are chosen, and wrong names refused, by the code that does so in memory. `index`
    lists the columns in which pandas stored an index, which are the header's index too.
    """

    query: Query
    header: pd.DataFrame
    dtypes: Mapping[Hashable, nw.dtypes.DType]
    plain: Mapping[Hashable, str]
    index: Sequence[Hashable]

    @classmethod
    def of(cls, data: Any) -> Self:
        query, names = queries.with_plain_names(data)
        schema = query.collect_schema()
        header = pd.DataFrame({n: pd.Series(dtype=_in_pandas(t)) for n, t in schema.items()})
        header = with_distinct_labels(header.set_axis(names, axis=1))
        dtypes = dict(zip(header, schema.values(), strict=True))
        stored = scanned_index(queries.sources(data), names)
        # Named text and dates can't pass for measurements, so they stay columns to count or plot.
        index = [
            n for n in header if is_unnamed_index(n) or (n in stored and dtypes[n].is_numeric())
        ]
        plain = dict(zip(header, schema, strict=True))
        return cls(query, _indexed(header, index), dtypes, plain, index)

    def column(self, name: Hashable) -> nw.Expr:
        return nw.col(self.plain[name])

    def is_text(self, name: Hashable) -> bool:
        return self.dtypes[name] == nw.String

    def number(self, name: Hashable) -> nw.Expr:
        """A column as floats: booleans as 0 and 1, and durations in seconds."""
        column, dtype = self.column(name), self.dtypes[name]
        if dtype == nw.Duration:
            return column.dt.total_microseconds().cast(nw.Float64) * 1e-6
        if not (dtype.is_numeric() or dtype == nw.Boolean):
            raise DataError(
                f"The column {quote(name)} is not numeric: its type is {dtype}. "
                "Convert it to numbers, or leave it out."
            )
        return column if dtype == nw.Float64 else column.cast(nw.Float64)

    def finite(self, name: Hashable) -> nw.Expr:
        """As `number`, with null for NaN and the infinities too."""
        number = self.number(name)
        return nw.when(number.is_finite()).then(number) if self.dtypes[name].is_float() else number

    def amount(self, name: Hashable) -> nw.Expr:
        """As `finite`, with a date as the milliseconds since 1970 on its own wall clock."""
        if self.dtypes[name] not in (nw.Date, nw.Datetime):
            return self.finite(name)
        # The parts of a date are all that every engine gives.
        parts = self.column(name).dt
        year = parts.year().cast(nw.Float64)
        leaps = [((year - first) * (1 / every)).floor() for first, every in _LEAP_YEARS]
        amount = (year - 1970) * 365 + leaps[0] - leaps[1] + leaps[2] + parts.ordinal_day() - 1
        if self.dtypes[name] == nw.Date:
            return amount * 86_400_000
        for part, many in ((parts.hour(), 24), (parts.minute(), 60), (parts.second(), 60)):
            amount = amount * many + part
        return amount * 1000

    def collect(self, need: str, most_rows: int | None = None) -> pd.DataFrame:
        """All the rows, or a refusal that says how to sample. `need` is what wants them."""
        most = min(most_rows or MOST_ROWS, MOST_ROWS, MOST_CELLS // max(len(self.plain), 1))
        rows = queries.fetch(self.query.select(nw.len()))[0][0].as_py()
        if rows > most:
            raise NeedsMemoryError(
                f"{need} needs every row in memory, and the {queries.title(self.query)} table has "
                f"{count(rows, 'row')}; the limit is {most:,}.",
                f"Use a sample, as in {queries.sampling(self.query, max(most // 2, 1), rows)}.",
            )
        return self.rows_of(self.query)

    def rows_of(self, query: Query) -> pd.DataFrame:
        """The result of a query whose columns start with all of the table's, on its index."""
        return _indexed(self.in_pandas(query, list(self.plain)), self.index)

    def in_pandas(self, query: Query, names: Sequence[Hashable]) -> pd.DataFrame:
        """The result of a query whose columns start with these of the table.

        Rows come in no set order, so text gets levels in the order of their names.
        """
        # Arrow has no integers of 128 bits.
        if long := [self.plain[name] for name in names if self.dtypes[name] in _LONG_INTEGERS]:
            query = query.with_columns(nw.col(long).cast(nw.String))
        found = queries.fetch(query)
        titles = [*map(text_of, names), *found.column_names[len(names) :]]
        frame = from_arrow(found.rename_columns(titles), date_as_object=False)
        frame.columns = pd.Index(found.column_names)
        for name in names:
            frame[self.plain[name]] = _typed(frame[self.plain[name]], self.dtypes[name])
        frame.columns = label_index([*names, *frame.columns[len(names) :]])
        return frame

    def beside(self, query: Query, outputs: Mapping[str, nw.Expr], others: list[Hashable]) -> Any:
        """The engine's own lazy table of our columns, followed by these of the user's."""
        taken = list(outputs)
        if queries.ignores_case(query):
            folded = {name.lower() for name in outputs}
            taken += [name for name in map(str, others) if name.lower() in folded]
        theirs = zip(others, make_way(others, taken), strict=True)
        return query.select(
            *(output.alias(name) for name, output in outputs.items()),
            *(self.column(name).alias(str(free)) for name, free in theirs),
        ).to_native()


def _indexed(frame: pd.DataFrame, index: Sequence[Hashable]) -> pd.DataFrame:
    if not index:
        return frame
    names: Any = [None if is_unnamed_index(name) else name for name in index]
    return frame.set_index(list(index)).rename_axis(index=names)


def _in_pandas(dtype: nw.dtypes.DType) -> str:
    """A pandas dtype of the same kind: number, date or category."""
    if dtype.is_numeric() or dtype == nw.Duration:
        return "float64"
    return "datetime64[us]" if dtype in (nw.Date, nw.Datetime) else "category"


def _typed(series: "pd.Series[Any]", dtype: nw.dtypes.DType) -> "pd.Series[Any]":
    if isinstance(dtype, nw.Enum):
        levels = pd.CategoricalDtype(list(dtype.categories), ordered=True)
        return series.astype(object).astype(levels)
    if dtype in _LONG_INTEGERS:
        return whole_numbers(series)
    if dtype == nw.Categorical:
        return series.astype(object).infer_objects().astype("category")
    # A column with no repeats stays text, as it may name the rows.
    if dtype == nw.String and not series.is_unique:
        return series.astype("category")
    return series


def by_name(series: "pd.Series[Any]") -> "pd.Series[Any]":
    """A column of group keys, with levels whose order doesn't depend on that of its rows."""
    if types.infer_dtype(series) in ("string", "bytes", "time"):
        return series.astype("category")
    if types.infer_dtype(series) == "mixed":
        return series.map(text_of, na_action="ignore").astype("category")
    return series


def row_of(query: Query, aggregates: Mapping[Any, nw.Expr]) -> dict[Any, float]:
    """Aggregates of the whole query under any keys, in one pass. Null comes back as NaN."""
    result = queries.fetch(query.select(**{f"a{k}": a for k, a in enumerate(aggregates.values())}))
    values = (column[0].as_py() for column in result.columns)
    return {k: float("nan" if v is None else v) for k, v in zip(aggregates, values, strict=True)}
