"""How a biplot shares the singular values between rows and columns."""

from dataclasses import dataclass
from numbers import Real
from typing import TypeAlias

import numpy as np

from mvgrammar.analysis.ordinations.results.solution import Solution
from mvgrammar.data.arrays import Floats
from mvgrammar.data.errors import DataError, check_number, listing, quote, suggest

Scaling: TypeAlias = str | float

# Rows are divided by d ** the first number; columns are multiplied by d ** the second
# and by mass ** the third.
_POWERS = {
    "rows": (0.0, 0.0, 0.0),
    "columns": (1.0, 1.0, 0.0),
    "balanced": (0.5, 0.5, 0.0),
    "symmetric": (0.0, 1.0, 0.0),
    "gabriel": (0.0, 0.0, 1.0),
    "contribution": (0.0, 0.0, 0.5),
}


@dataclass(frozen=True, eq=False)
class ScaledCoordinates:
    """Both sides under one scaling.

    `gradients` is how fast each variable's fitted value, in its own units, grows along each
    axis. It is None in a symmetric map, where projections mean nothing. The rows are the scores
    over `divisors`.
    """

    name: Scaling
    rows: Floats
    columns: Floats
    gradients: Floats | None
    divisors: Floats


def scaled(solution: Solution, scaling: Scaling | None) -> ScaledCoordinates:
    """Apply a named scaling or an α; None is the method's default."""
    scaling = solution.method.scalings[0] if scaling is None else scaling
    row_power, column_power, mass_power = _powers(solution, scaling)
    variables = solution.variables
    d = np.ones(len(solution.components)) if solution.singular is None else solution.singular
    columns = variables.coordinates * d**column_power
    if mass_power:
        # Added variables have no mass, and take the average one.
        mass = np.nan_to_num(variables.mass, nan=float(np.nanmean(variables.mass)))
        columns = columns * mass[:, None] ** mass_power
    columns = np.where(variables.levels[:, None], variables.centroids / d**row_power, columns)
    gradients = variables.coordinates * d**row_power * variables.scale[:, None]
    is_biplot = row_power == column_power
    rows = solution.scores / d**row_power
    return ScaledCoordinates(scaling, rows, columns, gradients if is_biplot else None, d**row_power)


def _powers(solution: Solution, scaling: Scaling) -> tuple[float, float, float]:
    allowed = solution.method.scalings
    if isinstance(scaling, Real):
        check_number("scaling", scaling, 0, 1)
        if "balanced" in allowed or scaling == 1:
            return 1 - float(scaling), 1 - float(scaling), 0.0
    elif not isinstance(scaling, str) or scaling not in _POWERS:
        raise DataError(f"scaling={quote(scaling)} is not a scaling. {suggest(scaling, allowed)}")
    elif scaling in allowed:
        return _POWERS[scaling]
    raise DataError(
        f"scaling={quote(scaling)} doesn't apply to {solution.method.title}. "
        f"Choose from {listing(allowed)}."
    )
