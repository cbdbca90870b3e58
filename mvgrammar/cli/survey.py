"""What each column of a table is, and whether a report can draw it."""

import re
from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from mvgrammar.data.columns import Column, as_column, kind_of
from mvgrammar.data.errors import count
from mvgrammar.data.text import MISSING

MOST_LEVELS = 12
_YEAR = re.compile(r"(?i)year|yr")
_IDENTIFIER = re.compile(r"(?i:(.*[ _.])?(id|index|no\.?|nr\.?)|#|row(names?)?)|.*[a-z]I[dD]")


@dataclass(frozen=True)
class ColumnSummary:
    """`levels` counts the distinct values, and `unsuited` says why no view can use the column."""

    name: Hashable
    kind: Literal["number", "date", "category"]
    gaps: int
    levels: int
    values: str
    unsuited: str | None


def summary_of(series: "pd.Series[Any]") -> ColumnSummary:
    column = as_column(series)
    gaps = np.asarray(series.isna()) | np.isnan(column.values)
    distinct, counts = np.unique(column.values[~gaps], return_counts=True)
    return ColumnSummary(
        series.name,
        column.kind,
        int(gaps.sum()),
        len(distinct),
        _values(column, distinct, counts),
        _unsuited(column, len(distinct), int(gaps.sum())),
    )


def counts_column(table: pd.DataFrame) -> Hashable | None:
    """The one numeric column of a table that has a row for each combination of its levels."""
    numbers = [name for name in table if kind_of(table[name]) == "number"]
    if len(numbers) != 1 or table.shape[1] < 3:
        return None
    values, levels = table[numbers[0]], table.drop(columns=numbers).astype(str)
    whole = values.dtype.kind in "iu" and (values >= 0).all()
    crossed = not levels.duplicated().any() and (levels.nunique() < len(table)).all()
    return numbers[0] if whole and crossed else None


def _values(column: Column, distinct: Any, counts: Any) -> str:
    if not len(distinct):
        return MISSING
    ends = dict.fromkeys(distinct[[0, -1]])
    if column.kind == "date":
        return " to ".join(str(np.datetime64(int(end), "ms").astype("M8[D]")) for end in ends)
    if column.kind == "number":
        span = " to ".join(map(_number, ends))
        median = np.median(np.repeat(distinct, counts))
        return f"{span}, median {_number(median)}" if len(ends) > 1 else span
    common = np.argsort(-counts, kind="stable")[:4]
    shown = ", ".join(f"{column.levels[int(distinct[i])][:40]} ({counts[i]:,})" for i in common)
    return shown + (f" and {len(distinct) - 4:,} more" if len(distinct) > 4 else "")


def _number(value: float) -> str:
    return f"{value:,.0f}" if 1e4 <= abs(value) < 1e15 else f"{value:.4g}"


def _unsuited(column: Column, levels: int, gaps: int) -> str | None:
    rows = len(column.values)
    if levels < 2:
        return "It has only one value." if levels else "It is empty."
    if column.kind == "date":
        return "It holds dates, which these views don't draw."
    if column.kind == "category":
        if levels == rows - gaps:
            return "Its values all differ, so it names rows and doesn't group them."
        if levels > MOST_LEVELS:
            return f"Its {count(levels, 'level')} are too many to tell apart."
        return None
    if gaps > rows / 2:
        return f"It is missing in {gaps / rows:.0%} of the rows, which would be lost with it."
    if _YEAR.fullmatch(column.title) and np.nanmin(column.values) > 1000:
        return "It holds years, which these views would take for measurements."
    if levels == rows and (column.values % 1 == 0).all():
        counting = rows > 9 and column.values[0] in (0, 1) and (np.diff(column.values) == 1).all()
        if counting or _IDENTIFIER.fullmatch(column.title):
            return "It seems to number the rows."
    return None
