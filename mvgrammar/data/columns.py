"""A column of any dtype as one of three kinds: numbers, dates or categories."""

from collections.abc import Hashable
from dataclasses import dataclass, field, replace
from typing import Any, Literal, Self, TypeAlias

import numpy as np
import pandas as pd
from pandas.api import types

from mvgrammar.data.arrays import Floats, Ints
from mvgrammar.data.grids import are_codes
from mvgrammar.data.natural_order import is_alphabetical, natural_order
from mvgrammar.data.text import MISSING, distinct, text_of

ColumnKind: TypeAlias = Literal["number", "date", "category"]

_NUMBERS = {"integer", "floating", "mixed-integer-float", "decimal", "timedelta"}
_DATES = {"date", "datetime", "datetime64", "period"}
# Unused levels hold their colours, so that a filtered table looks like the whole one.
# Past this many levels they would use up the colours that are easy to tell apart.
_MOST_LEVELS_HELD = 12
SECONDS = {"days": 86_400, "hours": 3600, "minutes": 60, "seconds": 1, "ms": 1e-3, "µs": 1e-6}


@dataclass(frozen=True, eq=False)
class Column:
    """A column as charts see it.

    `values` holds numbers, milliseconds since 1970, or positions in `levels`.
    A missing value is NaN, except in a category, where it is the level "(missing)". Durations are
    numbers of a `unit`. A `heading` is the title that its table gives it.
    """

    name: Hashable
    kind: ColumnKind
    values: Floats
    levels: tuple[str, ...] = ()
    unit: str = ""
    heading: str | None = field(default=None, kw_only=True)

    @property
    def title(self) -> str:
        return (self.heading or text_of(self.name)) + (f" ({self.unit})" if self.unit else "")

    @property
    def codes(self) -> Ints:
        return self.values.astype(np.intp)

    def take(self, rows: Any) -> Self:
        """The same column, with all its levels, on some of its rows."""
        return replace(self, values=self.values[rows])


def kind_of(series: "pd.Series[Any]") -> ColumnKind:
    """Booleans are categories; durations are numbers, in seconds."""
    dtype = series.dtype
    if isinstance(dtype, pd.CategoricalDtype) or types.is_bool_dtype(dtype):
        return "category"
    if dtype.kind in "iufm":
        return "number"
    if dtype.kind == "M" or isinstance(dtype, pd.PeriodDtype):
        return "date"
    if types.is_object_dtype(dtype) or isinstance(dtype, pd.ArrowDtype):
        inferred = types.infer_dtype(series, skipna=True)
        return "number" if inferred in _NUMBERS else "date" if inferred in _DATES else "category"
    return "category"


def _is_duration(series: "pd.Series[Any]") -> bool:
    loose = types.is_object_dtype(series.dtype) and types.infer_dtype(series) == "timedelta"
    return loose or series.dtype.kind == "m"


def is_ranked(series: "pd.Series[Any]") -> bool:
    return isinstance(series.dtype, pd.CategoricalDtype) and bool(series.dtype.ordered)


def numbers_of(series: "pd.Series[Any]") -> Floats:
    """Numbers or booleans as floats, with NaN where missing. Ordered levels count from 1."""
    if is_ranked(series):
        codes = series.cat.codes.to_numpy()
        return np.where(codes < 0, np.nan, codes + 1.0)
    if _is_duration(series):
        series = pd.to_timedelta(series).dt.total_seconds()
    return series.to_numpy(dtype=float, na_value=np.nan)


def milliseconds_of(series: "pd.Series[Any]") -> Floats:
    """Dates as milliseconds since 1970 on their own wall clock, so they read alike anywhere."""
    if isinstance(series.dtype, pd.PeriodDtype):
        series = series.dt.to_timestamp()
    elif not types.is_datetime64_dtype(series.dtype):
        if isinstance(series.dtype, pd.DatetimeTZDtype):
            series = series.dt.tz_localize(None)
        else:
            series = pd.Series(pd.DatetimeIndex([_wall_clock(value) for value in series]))
    moments = series.to_numpy().astype("datetime64[ms]")
    return np.where(np.isnat(moments), np.nan, moments.astype(np.int64))


def _wall_clock(value: Any) -> Any:
    if pd.isna(value):
        return pd.NaT
    moment = value.to_timestamp() if isinstance(value, pd.Period) else pd.Timestamp(value)
    return moment.tz_localize(None)


def levels_of(series: "pd.Series[Any]", natural: bool = False) -> tuple[Ints, list[Any]]:
    """Each row's position among the levels, and the levels in their order.

    A categorical keeps its order, numbers and dates sort, and text keeps the order in which it
    first appears. Missing values become a last level, "(missing)".

    Charts ask for the `natural` order, G1, G2, G10, where the user chose none. Models don't: their
    first level is the reference.
    """
    if isinstance(series.dtype, pd.CategoricalDtype):
        codes, levels = series.cat.codes.to_numpy(), list(series.cat.categories)
        natural = natural and not series.cat.ordered and is_alphabetical(levels)
    else:
        sort = kind_of(series) != "category" or types.infer_dtype(series) in ("boolean", "interval")
        try:
            codes, found = pd.factorize(series, sort=sort)
        except (TypeError, NotImplementedError):  # cells that can't be hashed or compared
            codes, found = pd.factorize(series.astype(object).map(text_of, na_action="ignore"))
        levels = list(found)
    codes = codes.astype(np.intp)
    if natural and (order := natural_order(levels)):
        codes = np.append(np.argsort(order), -1).astype(np.intp)[codes]
        levels = [levels[k] for k in order]
    if (codes < 0).any():
        texts = [level if isinstance(level, str) else None for level in levels]
        if MISSING not in texts:
            levels.append(MISSING)
            texts.append(MISSING)
        codes[codes < 0] = texts.index(MISSING)
    return codes, levels


def as_category(series: "pd.Series[Any]", natural: bool = False) -> Column:
    """Any column as a category."""
    codes, levels = levels_of(series, natural)
    if len(levels) > _MOST_LEVELS_HELD:
        used, codes = np.unique(codes, return_inverse=True)
        levels = [levels[code] for code in used]
    texts = tuple(distinct(map(text_of, levels)))
    return Column(series.name, "category", codes.astype(float), texts)


def as_column(series: "pd.Series[Any]") -> Column:
    """A column as the kind that its dtype suggests. Infinities count as missing."""
    kind = kind_of(series)
    if kind == "category":
        return as_category(series)
    values = numbers_of(series) if kind == "number" else milliseconds_of(series)
    values = np.where(np.isfinite(values), values, np.nan)
    if not _is_duration(series):
        return Column(series.name, kind, values)
    longest = np.nanmax(np.abs(values), initial=0)
    unit = next((unit for unit, length in SECONDS.items() if longest >= 3 * length), "seconds")
    return Column(series.name, kind, values / SECONDS[unit], unit=unit)


def is_coded(series: "pd.Series[Any]") -> bool:
    """Whether a column's numbers stand for levels, as those of clusters do."""
    return (
        kind_of(series) == "number" and not _is_duration(series) and are_codes(numbers_of(series))
    )
