"""The rows of a fit of a lazy table, when they are needed."""

from dataclasses import replace

import numpy as np

from mvgrammar.analysis.moments import unbiased
from mvgrammar.analysis.ordinations.results.projection import Projection
from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.data.numeric.matrix import values_of
from mvgrammar.data.rows import Rows
from mvgrammar.data.weights import as_counts, row_weights


def projection_of(solution: Solution) -> Projection:
    assert isinstance(solution.place, Projection)
    return solution.place


def with_rows(solution: Solution, need: str) -> Solution:
    """The fit with its rows in memory. If they are too many, the error names the `need`."""
    if solution.source is None:
        return solution
    source, place = solution.source, projection_of(solution)
    frame, columns = source.table.collect(need), place.standardize
    needed = [*source.required, *(name for name in columns.names if name not in source.fills)]
    complete = np.isfinite(values_of(frame, list(dict.fromkeys(needed)))).all(axis=1)
    values = values_of(frame, columns.names)[complete]
    table = np.where(np.isfinite(values), values - columns.center, 0) / columns.scale
    placed = table @ place.coefficients * solution.signs
    lengths = np.sqrt(np.square(table) @ solution.variables.weights[: len(columns.names)])
    given = row_weights(frame, source.weights)
    weights = np.ones(len(placed)) if given is None else given[complete]
    return replace(
        solution,
        rows=Rows(frame, np.flatnonzero(complete), columns.names),
        scores=placed,
        weights=unbiased(weights),
        counts=as_counts(weights),
        row_norms=lengths,
        source=None,
    )
