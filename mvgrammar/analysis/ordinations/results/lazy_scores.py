"""Fits whose rows stay in an engine: their lazy scores."""

from typing import Any

from mvgrammar.analysis.ordinations.results.lazy_rows import projection_of
from mvgrammar.analysis.ordinations.results.projection import (
    require_columns,
    warn_of_filled,
    warn_of_unplaced,
)
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.engines.table import LazyTable
from mvgrammar.data.lazy.rows import Linear, new_rows


def linear(solution: Solution, factors: Floats | float = 1.0) -> Linear:
    """The scores, each times a factor, as a function of the table's own columns."""
    place = projection_of(solution)
    columns = place.standardize
    coefficients = place.coefficients / columns.scale[:, None] * solution.signs * factors
    return Linear(columns.names, columns.center, coefficients)


def scores(solution: Solution, factors: Floats | float = 1.0) -> Any:
    assert solution.source is not None
    return solution.source.placed(linear(solution, factors), solution.components)


def transformed(solution: Solution, new: Table) -> Any:
    """New rows' scores as a lazy table. One pass counts their missing values, to warn of them."""
    table, columns = LazyTable.of(new), projection_of(solution).standardize
    require_columns(table.header, columns.names)
    rows, gaps = new_rows(table, columns.names, columns.fill)
    warn_of_filled(gaps if rows.fills else 0)
    warn_of_unplaced(rows.total - rows.kept)
    return rows.placed(linear(solution), solution.components)
