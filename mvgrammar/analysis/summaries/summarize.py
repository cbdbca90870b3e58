"""A number's mean, median or sum in each group, and the mean's uncertainty."""

from collections.abc import Iterable
from typing import Any, Literal, TypeAlias

import numpy as np
import pandas as pd

from mvgrammar.analysis.sampling import mean_and_spread, quantiles
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.choices import choices_of
from mvgrammar.data.columns import Column, as_column, is_ranked, numbers_of
from mvgrammar.data.errors import DataError, check_choice, check_level, quote
from mvgrammar.data.labels import label_index
from mvgrammar.data.tables import as_frame, as_list, series_of
from mvgrammar.data.weights import sampling_weights

Summary: TypeAlias = Literal["mean", "median", "sum"]
Spread: TypeAlias = Literal["ci", "se", "sd"]

SUMMARIES, SPREADS = ("mean", "median", "sum"), ("ci", "se", "sd")


def summarize(
    data: Table,
    y: Any,
    by: Any = None,
    *,
    weights: Any = None,
    summary: Summary = "mean",
    of: Spread | None = None,
    level: float = 0.95,
) -> pd.DataFrame:
    """Sum up a number in each group: the table behind `Bars`, `Lines` and `Intervals`.

    The means and their intervals agree with R's ``t.test``. Weighted, they agree with
    ``survey::svymean``, ``svyvar``, ``svytotal`` and ``svyquantile(qrule="school")`` on each
    group's rows.

    Parameters
    ----------
    data
        A table.
    y
        A column of numbers, or a list of them. Yes and no count as 1 and 0, so that their mean is
        the share of yes.
    by
        A column, or a list of them, whose values make the groups. None makes one group.
    weights
        Sampling weights: a column's name, or a value per row. Intervals rest on the number of
        rows, whatever the weights' total. Rows of weight 0 are left out.
    summary
        ``"mean"``, ``"median"`` or ``"sum"``.
    of
        The interval around a mean: by default its confidence interval, ``"ci"``, from Student's
        t; or one standard error, ``"se"``, or one standard deviation, ``"sd"``, to each side.
    level
        The confidence level.

    Returns
    -------
    pandas.DataFrame
        A row per variable and group that has rows: the columns of `by`, ``variable``, ``n``, which
        counts the values present, unweighted, and a column named after the `summary`. A mean has
        ``low`` and ``high`` too, which are NaN for a single value.

    Examples
    --------
    >>> mv.summarize(iris, "sepalWidth", "species", of="se").round(2)
          species    variable   n  mean   low  high
    0      setosa  sepalWidth  50  3.43  3.37  3.48
    1  versicolor  sepalWidth  50  2.77  2.73  2.81
    2   virginica  sepalWidth  50  2.97  2.93  3.02
    """
    check_choice("summary", summary, SUMMARIES)
    check_choice("of", of, (*SPREADS, None))
    check_level(level)
    if summary != "mean" and of is not None:
        raise DataError(
            f"of={quote(of)} is an interval around the mean, not the {summary}. Leave it out."
        )
    frame = as_frame(data)
    given = sampling_weights(frame, weights)
    names = [] if by is None else as_list(by, frame.columns)
    added = ["variable", "n", summary, *(("low", "high") if summary == "mean" else ())]
    for name in (name for name in names if name in added):
        raise DataError(f"by={quote(name)} is also a column of the result. Rename it.")
    keys = [series_of(frame, name, "by") for name in names]
    ranks = np.column_stack([np.zeros(len(frame)), *(as_column(key).values for key in keys)])
    # Missing numbers and dates make a last group, as a missing level does.
    _, firsts, groups = np.unique(np.nan_to_num(ranks, nan=np.inf), True, True, axis=0)
    groups, tables = groups.ravel(), []
    for name in as_list(y, frame.columns):
        column = as_column(series := series_of(frame, name, "y"))
        if column.kind == "category" and (flags := choices_of(series)) is not None:
            column = Column(name, "number", flags)
        elif is_ranked(series):
            column = Column(name, "number", numbers_of(series))
        if column.kind != "number":
            raise DataError(
                f"y={quote(name)} is not numeric. To count levels, use mv.crosstab. To average "
                "their ranks, make it an ordered categorical."
            )
        present = np.isfinite(column.values) & (given is None or given > 0)
        own = None if given is None else given[present]
        sample = column.values[present], groups[present], len(firsts)
        table = pd.DataFrame(
            {k: key.iloc[firsts].array for k, key in enumerate(keys)}, index=range(len(firsts))
        )
        results: list[Any] = [
            [name] * len(firsts),
            np.bincount(groups[present], minlength=len(firsts)),
            summaries(*sample, summary, own),
        ]
        if summary == "mean":
            results += intervals(*sample, of or "ci", level, own)
        tables.append(table.assign(**dict(zip(added, results, strict=True))))
    if not tables:
        raise DataError("y names no column. Give one, or a list of them.")
    return pd.concat(tables, ignore_index=True).set_axis(label_index([*names, *added]), axis=1)


def summaries(
    values: Floats, groups: Ints, size: int, summary: Summary, weights: Floats | None = None
) -> Floats:
    """The summary of each of so many groups; NaN for one with no values."""
    if weights is None and np.array_equal(groups, np.arange(size)) and not np.isnan(values).any():
        return values  # each group is one row, as where bars are drawn of ready numbers
    if weights is None:
        found = pd.Series(values).groupby(groups).agg(summary)
        return np.asarray(found.reindex(range(size)), dtype=float)
    if summary == "median":
        medians = np.full(size, np.nan)
        for group, rows in _members(groups):
            [medians[group]] = quantiles(values[rows], weights[rows], [0.5])
        return medians
    if summary == "mean":
        weights = weights / np.bincount(groups, weights)[groups]
    return summaries(values * weights, groups, size, "sum")


def intervals(
    values: Floats, groups: Ints, size: int, of: Spread, level: float, weights: Floats | None = None
) -> list[Floats]:
    """The low and the high end around each group's mean."""
    from scipy.special import stdtrit

    found = pd.Series(values).groupby(groups).agg(["mean", "std", "size"]).reindex(range(size))
    means, deviations, n = np.array(found, dtype=float).T
    errors = deviations / np.sqrt(n)
    if weights is not None:
        for k, rows in _members(groups):
            means[k], deviations[k], errors[k] = mean_and_spread(values[rows], weights[rows])
    margins = deviations if of == "sd" else errors
    if of == "ci":
        margins = margins * stdtrit(np.maximum(n - 1, 1), (1 + level) / 2)
    return [means - margins, means + margins]


def _members(groups: Ints) -> Iterable[tuple[Any, Any]]:
    return pd.Series(groups).groupby(groups).indices.items()
