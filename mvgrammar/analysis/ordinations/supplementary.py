"""Supplementary variables: placed by weighted regression on axes that they didn't shape."""

from collections.abc import Hashable

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import cross_correlations, standardized, triangular
from mvgrammar.analysis.ordinations.solution import Solution, Variables
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.blocks import Blocks, side_by_side
from mvgrammar.data.constants import is_constant
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.lazy import is_lazy
from mvgrammar.data.matrix import numeric_names, values_of
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, is_label, names_in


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


def supplementary_variables(solution: Solution, data: Table) -> Variables:
    """The numeric columns of `data`, each fitted on the rows where it has a value."""
    if (solution.source is not None or is_lazy(data)) and not _are_names(solution.rows, data):
        raise DataError(
            "A lazy table has no order by which to match rows. Join frame's columns to the "
            "table before the fit, and pass their names."
        )
    solution = solution.with_rows("add_variables")
    frame = _on_fitted_rows(solution.rows, data)
    names = numeric_names(frame)
    if taken := [name for name in names if name in set(solution.variables.names)]:
        raise DataError(f"The fit already has {listing(taken)}. Rename it, or leave it out.")
    values = values_of(frame, names)
    present = np.isfinite(values) & (solution.weights > 0)[:, None]
    added = Variables.none(len(solution.components))
    for name, column, rows in zip(names, values.T, present.T, strict=True):
        if rows.sum() < 2 or is_constant(column[rows, None])[0]:
            raise DataError(f"{quote(name)} doesn't vary on the fit's rows, so has no direction.")
        scores, weights = solution.scores[rows], solution.weights[rows]
        added += regress((name,), column[rows, None], scores, weights, solution.standardized)

    changes = []
    if others := [name for name in frame if name not in set(names)]:
        changes.append(f"Left out {listing(others)}: not numeric.")
    if (gaps := ~np.isfinite(values)).any():
        gapped = [names[j] for j in np.flatnonzero(gaps.any(axis=0))]
        changes.append(f"Fitted {listing(gapped)} without {count(gaps.sum(), 'missing value')}.")
    if changes:
        warn(" ".join(changes))
    return added


def _are_names(rows: Rows, data: Table) -> bool:
    names = data if isinstance(data, list) else [data]
    return all(isinstance(name, str) or is_label(name, rows.table.columns) for name in names)


def _on_fitted_rows(rows: Rows, data: Table) -> pd.DataFrame:
    """Columns of the fit's own table by name, or another table matched to the fit's rows."""
    if _are_names(rows, data):
        names = data if isinstance(data, list) else [data]
        return rows.table[names_in(rows.table, names, "frame")].iloc[rows.kept]
    frame = as_frame(data, "frame")
    labelled = isinstance(data, pd.DataFrame | pd.Series)
    if frame.index.equals(rows.index) or (not labelled and len(frame) == len(rows)):
        return frame
    if frame.index.equals(rows.table.index) or (not labelled and len(frame) == len(rows.table)):
        return frame.iloc[rows.kept]
    if labelled and frame.index.is_unique and rows.index.isin(frame.index).all():
        return frame.reindex(rows.index)
    raise DataError(
        f"frame's {count(len(frame), 'row')} can't be matched to the fit's {len(rows):,}. "
        "Give it the index of the table that was analysed."
    )
