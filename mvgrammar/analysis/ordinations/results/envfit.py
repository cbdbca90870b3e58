"""Whether variables from outside a fit vary along its axes."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import standardized
from mvgrammar.analysis.ordinations.results.lazy_rows import with_rows
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.analysis.ordinations.results.supplementary import columns_to_add, has_value
from mvgrammar.analysis.permutations.model import Model
from mvgrammar.analysis.permutations.shuffling import Permutations
from mvgrammar.analysis.permutations.terms import Term
from mvgrammar.analysis.permutations.variation import CenteredTable
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, count, listing, quote, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import whole
from mvgrammar.data.weights import expanded

USUAL = Permutations(999, 0)
# A larger tally gets the larger p-values of one of this size.
_MOST_COPIES = 20_000


def tested(fit: Solution, data: Table, axes: list[int], permutations: Permutations) -> pd.DataFrame:
    solution, columns = columns_to_add(fit, data, "test_variables")
    if circular := [series.name for series in columns if _shaped_axes(series, solution)]:
        warn(f"{listing(circular)} shaped these axes, so a small p-value is no evidence for it.")
    if absent := {s.name: n for s in columns if (n := int(np.count_nonzero(~has_value(s))))}:
        warn(f"Tested {listing(absent)} without {count(sum(absent.values()), 'missing value')}.")
    return _table(solution, columns, axes, permutations)


def _shaped_axes(series: "pd.Series[Any]", fit: Solution) -> bool:
    """A regression's predictors did not, as its rows are tested where their responses put them."""
    supplementary = compress(fit.variables.names, fit.variables.supplementary)
    analysed = fit.rows.held if fit.predictors is None else fit.variables.names
    if series.name not in set(analysed) - set(supplementary):
        return False
    return series.tolist() == fit.rows.series(series.name, "frame").tolist()


def p_values_of_added(fit: Solution, axes: list[int]) -> Floats:
    """For each variable, its p-value from `tested`; NaN unless `add_variables` added it."""
    columns = {series.name: series for series in fit.sources.values()}
    table = _table(with_rows(fit, "p_max"), list(columns.values()), axes, USUAL)
    found = dict(zip(columns, table["p_value"], strict=True))
    p_values = np.full(len(fit.variables), np.nan)
    p_values[list(fit.sources)] = [found[series.name] for series in fit.sources.values()]
    return p_values


def _table(
    fit: Solution, columns: Sequence["pd.Series[Any]"], axes: list[int], permutations: Permutations
) -> pd.DataFrame:
    scores = (fit.scores if fit.predictors is None else fit.predictors.observed)[:, axes]
    rows, weights = np.arange(len(scores)), fit.weights
    if fit.counts is not None and fit.is_tally:
        rows, weights = expanded(fit.counts, weights, _MOST_COPIES)
    results = [_test(series.iloc[rows], scores[rows], weights, permutations) for series in columns]
    table = pd.DataFrame(results, columns=["r_squared", "p_value"])
    table.insert(0, "variable", label_index(series.name for series in columns))
    names = " and ".join(fit.method.label(fit.components[axis]) for axis in axes)
    table.attrs = {"test": f"Fit to {names}", "permutations": int(permutations.number)}
    return table


def _test(
    series: "pd.Series[Any]", scores: Floats, weights: Floats, permutations: Permutations
) -> tuple[float, float]:
    """R² is the scores' share that a category explains, or a number's share that they explain."""
    rows = has_value(series) & (weights > 0)
    if (n := int(rows.sum())) < scores.shape[1] + 2:
        raise DataError(
            f"{quote(series.name)} has a value in only {count(n, 'row')} of the fit, which is too "
            "few to test. Leave it out."
        )
    term, weights = Term.of(series[rows]), weights[rows]
    points = whole(standardized(scores[rows], weights, False)[0]) * np.sqrt(weights[:, None])
    if is_number := kind_of(series) != "category":
        # With uncorrelated axes of unit length, what it explains of them is what they do of it.
        vectors, sizes, _ = np.linalg.svd(points, full_matrices=False)
        points = vectors[:, sizes > 1e-12 * sizes[0]]
    row = Model(CenteredTable(points), [term], weights).table("", permutations).iloc[0]
    return min(row["sum_of_squares" if is_number else "r_squared"], 1.0), row["p_value"]
