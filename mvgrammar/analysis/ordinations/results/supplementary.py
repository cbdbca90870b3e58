"""Supplementary variables: placed by weighted regression on axes that they didn't shape."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, standardized, triangular
from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.projection import Indicators
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Solution
from mvgrammar.analysis.ordinations.results.subsets import Subset
from mvgrammar.data.arrays import Bools, Floats, Table
from mvgrammar.data.columns import as_category, kind_of, numbers_of
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, check_choice, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.matching import matched
from mvgrammar.data.numeric.blocks import Blocks, side_by_side, whole
from mvgrammar.data.numeric.constants import is_constant
from mvgrammar.data.numeric.matrix import measurements_of, numeric_names
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import is_label, names_in


def regress(
    names: tuple[Hashable, ...], values: Blocks, scores: Floats, weights: Floats, scale: bool
) -> FittedVariables:
    """Each column's regression on the scores, as variables of weight zero."""
    table, center, deviations = standardized(values, weights, scale)
    # Axes of one length keep the small components from passing for rounding.
    axes, origin, lengths = standardized(scores, weights, True)
    x, y = np.hsplit(triangular(side_by_side(axes, table), weights), [len(origin)])
    slopes = np.linalg.lstsq(x, y, np.finfo(float).eps * max(scores.shape))[0].T / lengths
    correlations = cross_correlations(values, scores, weights)
    intercepts = center - deviations * (slopes @ origin)
    zero_weights = np.zeros(len(names))
    return FittedVariables.plain(
        names, slopes, correlations, correlations**2, intercepts, deviations, zero_weights
    )


def with_supplementary(fit: Solution, data: Table, how: str = "regression") -> Solution:
    """A fit with the columns of `data`, each fitted on the rows where it has a value."""
    check_choice("how", how, ("regression", "average"))
    solution, columns = columns_to_add(fit, data, "add_variables")
    variables, subsets, sources = fit.variables, dict(fit.subsets), dict(fit.sources)
    for series in columns:
        rows = has_value(series) & (solution.weights > 0)
        names, values = _numbers(series[rows])
        if taken := [name for name in names if name in set(variables.names)]:
            raise DataError(f"The fit already has {listing(taken)}. Rename it, or leave it out.")
        if rows.sum() < 2 or is_constant(values)[0]:
            raise DataError(
                f"{quote(series.name)} doesn't vary on the fit's rows, so has no direction."
            )
        scores, weights = solution.scores[rows], solution.weights[rows]
        places = range(len(variables), len(variables) + len(names))
        has_missing = len(scores) < np.count_nonzero(solution.weights)
        if has_missing and len(scores) <= 3:
            raise DataError(
                f"{quote(series.name)} has a value in only {len(scores)} of the fit's rows, "
                "and any plane fits so few exactly. Leave it out."
            )
        # On correlated axes, its slope along one depends on which others are shown.
        if has_missing or fit.method.correlated:
            for place, column in zip(places, values.T, strict=True):
                subsets[place] = Subset.of(scores * fit.signs, column, weights)
        added = regress(names, values, scores, weights, True)
        if kind_of(series) == "category":
            added = _at_centroids(added, values * weights[:, None], scores, solution)
            if fit.method.of_levels:
                subsets = {place: part for place, part in subsets.items() if place not in places}
        elif how == "average":
            counts = 1.0 if solution.counts is None else solution.counts[rows]
            added = replace(added, centroids=_average(series.name, values[:, 0] * counts, scores))
        variables += added
        sources |= dict.fromkeys(places, series.copy())
    if absent := {s.name: n for s in columns if (n := int(np.count_nonzero(~has_value(s))))}:
        warn(f"Fitted {listing(absent)} without {count(sum(absent.values()), 'missing value')}.")
    return replace(fit, variables=variables, subsets=subsets, sources=sources)


def _numbers(series: "pd.Series[Any]") -> tuple[tuple[Hashable, ...], Floats]:
    """A column of numbers, or a 0/1 column for each level."""
    frame = series.to_frame().set_axis(label_index([series.name]), axis=1)
    if kind_of(series) != "category" or series.empty:
        return (series.name,), whole(measurements_of(frame, [series.name]))
    indicators = Indicators.of(frame, [series.name]).checked()
    return indicators.names, indicators(frame)


def _average(name: Hashable, amounts: Floats, scores: Floats) -> Floats:
    if (amounts < 0).any():
        raise DataError(
            f"{quote(name)} has negative values, and how='average' weights the rows by amounts, "
            "such as a species' counts. Use how='regression'."
        )
    return np.asarray(amounts[None] @ scores / amounts.sum())


def _at_centroids(
    levels: FittedVariables, members: Floats, scores: Floats, fit: Solution
) -> FittedVariables:
    """`members` has each row's weight under its level."""
    sizes = members.sum(axis=0)
    centroids = members.T @ scores / sizes[:, None]
    if not fit.method.of_levels:
        return replace(levels, centroids=centroids)
    # Beside other levels it is placed as they are, or the two could not be compared.
    assert fit.singular is not None
    mass = sizes / sizes.sum() / len(fit.rows.analysed)
    coordinates = centroids / fit.singular**2
    return replace(levels, coordinates=coordinates, center=mass, scale=mass, mass=mass)


def has_value(series: "pd.Series[Any]") -> Bools:
    if kind_of(series) == "category":
        return series.notna().to_numpy()
    return np.isfinite(numbers_of(series))


def columns_to_add(
    fit: Solution, data: Table, need: str
) -> tuple[Solution, list["pd.Series[Any]"]]:
    """The fit with its rows in memory, and on those the numbers and categories of `data`."""
    if (fit.source is not None or is_lazy(data)) and not _are_names(fit.rows, data):
        raise DataError(
            "A lazy table has no order by which to match rows. Join frame's columns to the "
            "table before the fit, and pass their names."
        )
    solution = with_rows(fit, need)
    frame = _on_fitted_rows(solution.rows, data)
    groups = [name for name, series in frame.items() if _makes_groups(series)]
    numbers = [name for name, series in frame.items() if kind_of(series) == "number"]
    if numbers and not _are_names(solution.rows, data):
        numbers = numeric_names(frame, skip=groups)
    names = {*groups, *numbers}
    others = f"{listing(name for name in frame if name not in names)}: neither numbers nor groups"
    if not names:
        raise DataError(f"frame has only {others}. Give it a column of measurements or levels.")
    if len(names) < frame.shape[1]:
        warn(f"Left out {others}.")
    return solution, [series for name, series in frame.items() if name in names]


def _makes_groups(series: "pd.Series[Any]") -> bool:
    if kind_of(series) != "category":
        return False
    return len(np.unique(as_category(series.dropna()).codes)) < series.count()


def _are_names(rows: Rows, data: Table) -> bool:
    names = data if isinstance(data, list) else [data]
    return all(isinstance(name, str) or is_label(name, rows.table.columns) for name in names)


def _on_fitted_rows(rows: Rows, data: Table) -> pd.DataFrame:
    """Columns of the fit's own table by name, or another table matched to the fit's rows."""
    if _are_names(rows, data):
        names = data if isinstance(data, list) else [data]
        return rows.table[names_in(rows.table, names, "frame")].iloc[rows.kept]
    found = matched(data, _candidates(rows, data), "frame", lacking="allow", by_position=True)
    columns = found.columns()
    frame = pd.DataFrame(dict(enumerate(columns))).set_axis(found.frame.columns, axis=1)
    return frame if len(frame) == len(rows) else frame.iloc[rows.kept]


def _candidates(rows: Rows, data: Table) -> pd.DataFrame:
    """The rows that a table may describe: those kept if it is just as long, or else all."""
    kept = len(rows) < len(rows.table) and np.shape(data)[:1] == (len(rows),)
    return rows.table.iloc[rows.kept] if kept else rows.table
