"""Supplementary variables: placed by weighted regression on axes that they didn't shape."""

from collections.abc import Hashable
from dataclasses import replace

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, standardized, triangular
from mvgrammar.analysis.ordinations.collecting import with_rows
from mvgrammar.analysis.ordinations.solution import Solution, Variables
from mvgrammar.analysis.ordinations.subsets import Subset
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.lazy import is_lazy
from mvgrammar.data.matching import matched
from mvgrammar.data.numeric.blocks import Blocks, side_by_side, whole
from mvgrammar.data.numeric.constants import is_constant
from mvgrammar.data.numeric.matrix import measurements_of, numeric_names
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import is_label, names_in


def regress(
    names: tuple[Hashable, ...], values: Blocks, scores: Floats, weights: Floats, scale: bool
) -> Variables:
    """Each column's regression on the scores, as variables of weight zero."""
    table, center, deviations = standardized(values, weights, scale)
    # Axes of one length keep the small components from passing for rounding.
    axes, origin, lengths = standardized(scores, weights, True)
    x, y = np.hsplit(triangular(side_by_side(axes, table), weights), [len(origin)])
    slopes = np.linalg.lstsq(x, y, np.finfo(float).eps * max(scores.shape))[0].T / lengths
    correlations = cross_correlations(values, scores, weights)
    intercepts = center - deviations * (slopes @ origin)
    weightless, massless = np.zeros(len(names)), np.full(len(names), np.nan)
    return Variables(
        names, slopes, correlations, correlations**2, intercepts, deviations, weightless, massless
    )


def with_supplementary(fit: Solution, data: Table) -> Solution:
    """A fit with the numeric columns of `data`, each fitted on the rows where it has a value."""
    if (fit.source is not None or is_lazy(data)) and not _are_names(fit.rows, data):
        raise DataError(
            "A lazy table has no order by which to match rows. Join frame's columns to the "
            "table before the fit, and pass their names."
        )
    solution = with_rows(fit, "add_variables")
    frame = _on_fitted_rows(solution.rows, data)
    names = numeric_names(frame)
    if taken := [name for name in names if name in set(solution.variables.names)]:
        raise DataError(f"The fit already has {listing(taken)}. Rename it, or leave it out.")
    values = whole(measurements_of(frame, names))
    present = np.isfinite(values) & (solution.weights > 0)[:, None]
    variables, subsets = fit.variables, dict(fit.subsets)
    for name, column, rows in zip(names, values.T, present.T, strict=True):
        if rows.sum() < 2 or is_constant(column[rows, None])[0]:
            raise DataError(f"{quote(name)} doesn't vary on the fit's rows, so has no direction.")
        scores, weights = solution.scores[rows], solution.weights[rows]
        if len(scores) < np.count_nonzero(solution.weights):
            if len(scores) <= 3:
                raise DataError(
                    f"{quote(name)} has a value in only {len(scores)} of the fit's rows, and any "
                    "plane fits so few exactly. Leave it out."
                )
            subsets[len(variables)] = Subset.of(scores * fit.signs, column[rows], weights)
        variables += regress((name,), column[rows, None], scores, weights, solution.standardized)

    changes = []
    if others := [name for name in frame if name not in set(names)]:
        changes.append(f"Left out {listing(others)}: not numeric.")
    if (gaps := ~np.isfinite(values)).any():
        gapped = [names[j] for j in np.flatnonzero(gaps.any(axis=0))]
        changes.append(f"Fitted {listing(gapped)} without {count(gaps.sum(), 'missing value')}.")
    if changes:
        warn(" ".join(changes))
    return replace(fit, variables=variables, subsets=subsets)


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
