"""Smooth curves and fitted lines, as a table."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.summaries.curves import Curve, CurveMethod, check_options, curve
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.columns import Column, as_column, levels_of
from mvgrammar.data.errors import DataError, listing, quote, warn
from mvgrammar.data.labels import label_index, make_way
from mvgrammar.data.tables import as_frame, series_of


def smooth(
    data: Table,
    x: Hashable,
    y: Hashable,
    *,
    method: CurveMethod = "loess",
    span: float = 0.75,
    level: float | None = 0.95,
    by: Hashable | None = None,
) -> pd.DataFrame:
    """A smooth curve or a straight line through two columns.

    Parameters
    ----------
    data
        A table or a 2-D array. Rows that lack `x` or `y` are left out, with a warning.
    x, y
        Columns of numbers or dates. Booleans count as 0 and 1.
    method
        ``"loess"``, a local quadratic as in R's ``loess(surface="direct")``; ``"linear"``, the
        regression of y on x; ``"inverse"``, that of x on y; or ``"orthogonal"``, the first
        principal axis.
    span
        The share of the rows that each local fit of a loess uses.
    level
        The confidence level of the band, or None for no band.
    by
        A column whose levels get a curve each.

    Returns
    -------
    pandas.DataFrame
        A row per grid point: the `by` column, ``x``, ``y``, and the band's ``lower`` and
        ``upper``, which are NaN for the inverse and orthogonal lines.

    Examples
    --------
    >>> curves = mv.smooth(iris, "petalLength", "petalWidth", method="linear", by="species")
    >>> curves.head(1).round(3)
      species    x      y  lower  upper
    0  setosa  1.0  0.153  0.071  0.235
    """
    check_options(method, span, level)
    frame = as_frame(data)
    x_column, y_column = _measured(frame, x, "x"), _measured(frame, y, "y")
    check_units(x_column, y_column, method)
    groups = pd.Series(0, frame.index) if by is None else series_of(frame, by, "by")
    codes, levels = levels_of(groups)
    usable = np.isfinite(x_column.values) & np.isfinite(y_column.values)
    if not usable.all():
        lost = f"{np.count_nonzero(~usable):,} of {len(frame):,} rows"
        warn(f"Left out {lost} with missing or infinite values (in {listing([x, y])}).")
    order = np.argsort(codes, kind="stable")
    used, starts = np.unique(codes[order], return_index=True)
    members = (rows[usable[rows]] for rows in np.split(order, starts)[1:])
    tried = {
        code: curve(x_column.values[rows], y_column.values[rows], method, span, level)
        for code, rows in zip(used.tolist(), members, strict=True)
    }
    curves = {code: found for code, found in tried.items() if found is not None}
    if not curves:
        where = "" if by is None else f" within the levels of by={quote(by)}"
        raise DataError(
            f"No curve can be fitted: too few rows differ in {listing([x, y])}{where}. "
            "Use more rows, or other columns."
        )
    if failed := listing(levels[code] for code in tried if code not in curves):
        warn(f"There is no curve for {failed}: too few rows differ.")
    table = _table(list(curves.values()), x_column, y_column)
    if by is not None:
        owners = np.repeat(np.fromiter(curves, np.intp), [len(c.x) for c in curves.values()])
        names = pd.Categorical.from_codes(owners, label_index(levels))
        table.insert(0, make_way([by], table)[0], pd.Series(names))
    return table


def check_units(x: Column, y: Column, method: CurveMethod) -> None:
    """Refuse right angles between a date and a number."""
    if method == "orthogonal" and x.kind != y.kind:
        date = x if x.kind == "date" else y
        raise DataError(
            f"An orthogonal line needs one unit on both axes, and {quote(date.name)} is a date. "
            "Use method='linear', or leave that column out."
        )


def _measured(frame: pd.DataFrame, name: Hashable, argument: str) -> Column:
    series = series_of(frame, name, argument)
    column = as_column(series.astype("Float64") if series.dtype.kind == "b" else series)
    if column.kind == "category":
        raise DataError(
            f"{argument}={quote(name)} is not numeric. Convert it to numbers, or use it as by."
        )
    return column


def _table(curves: list[Curve], x: Column, y: Column) -> pd.DataFrame:
    grid, fitted, margin = (
        np.concatenate([getattr(found, part) for found in curves]) for part in ("x", "y", "margin")
    )
    band = {"y": fitted, "lower": fitted - margin, "upper": fitted + margin}
    return pd.DataFrame(
        {"x": _in_units_of(x, grid)} | {k: _in_units_of(y, v) for k, v in band.items()}
    )


def _in_units_of(column: Column, values: Floats) -> Any:
    return pd.to_datetime(values.round(), unit="ms") if column.kind == "date" else values
