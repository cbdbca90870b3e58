"""Fits whose rows stay in an engine: their lazy scores, and their rows when those are needed."""

from dataclasses import replace
from typing import Any

import numpy as np

from mvgrammar.analysis.moments import unbiased
from mvgrammar.analysis.ordinations.placing import (
    Projection,
    require_columns,
    warn_of_filled,
    warn_of_unplaced,
)
from mvgrammar.analysis.ordinations.solution import Solution
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.lazy.rows import Linear, new_rows
from mvgrammar.data.lazy.table import LazyTable
from mvgrammar.data.matrix import values_of
from mvgrammar.data.rows import Rows
from mvgrammar.data.weights import row_weights


def _projection(solution: Solution) -> Projection:
    assert isinstance(solution.place, Projection)
    return solution.place


def linear(solution: Solution, factors: Floats | float = 1.0) -> Linear:
    """The scores, each times a factor, as a function of the table's own columns."""
    place = _projection(solution)
    columns = place.standardize
    coefficients = place.coefficients / columns.scale[:, None] * solution.signs * factors
    return Linear(columns.names, columns.center, coefficients)


def scores(solution: Solution, factors: Floats | float = 1.0) -> Any:
    assert solution.source is not None
    return solution.source.placed(linear(solution, factors), solution.components)


def transformed(solution: Solution, new: Table) -> Any:
    """New rows' scores as a lazy table. One pass counts their gaps, so that none is silent."""
    table, columns = LazyTable.of(new), _projection(solution).standardize
    require_columns(table.header, columns.names)
    rows, gaps = new_rows(table, columns.names, columns.fill)
    warn_of_filled(gaps if rows.fills else 0)
    warn_of_unplaced(rows.total - rows.kept)
    return rows.placed(linear(solution), solution.components)


def collected(solution: Solution, need: str) -> Solution:
    """The same fit with its rows in memory, if they are within the limit."""
    source, place = solution.source, _projection(solution)
    assert source is not None
    frame, columns = source.table.collect(need), place.standardize
    needed = [*source.required, *(name for name in columns.names if name not in source.fills)]
    complete = np.isfinite(values_of(frame, list(dict.fromkeys(needed)))).all(axis=1)
    values = values_of(frame, columns.names)[complete]
    table = np.where(np.isfinite(values), values - columns.center, 0) / columns.scale
    placed = table @ place.coefficients * solution.signs
    lengths = np.sqrt(np.square(table) @ solution.variables.weights[: len(columns.names)])
    weights = row_weights(frame, source.weights)
    return replace(
        solution,
        rows=Rows(frame, np.flatnonzero(complete), columns.names),
        scores=placed,
        weights=unbiased(np.ones(len(placed)) if weights is None else weights[complete]),
        row_norms=lengths,
        source=None,
    )
