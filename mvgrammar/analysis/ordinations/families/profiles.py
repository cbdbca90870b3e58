"""The analysis of row profiles that CA and MCA share."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import Decomposition, decompose
from mvgrammar.data.arrays import Bools, Floats
from mvgrammar.data.errors import DataError
from mvgrammar.data.numeric.blocks import Blocks, blocks, gathered, mapped
from mvgrammar.data.rows import Rows
from mvgrammar.data.weights import as_counts

SCALINGS = ("symmetric", "rows", "columns", "balanced", "gabriel", "contribution")


@dataclass(frozen=True, eq=False)
class _Barycentre:
    """A row lies at the average of the columns' standard coordinates, weighted by its profile."""

    read: Callable[[pd.DataFrame], Floats]
    columns: Floats

    def __call__(self, frame: pd.DataFrame) -> Floats:
        counts = self.read(frame)
        return ratio(counts, counts.sum(axis=1, keepdims=True)) @ self.columns


def analyse_profiles(
    method: Method,
    counts: Blocks,
    rows: Rows,
    names: tuple[Hashable, ...],
    weights: Floats,
    active: Bools,
    read: Callable[[pd.DataFrame], Floats],
    n_components: float | None,
) -> Solution:
    """Decompose the profiles' departures from their average, in the chi-square metric.

    The `counts` have no empty row or column. Rows of weight zero, and columns that aren't `active`,
    are supplementary. `read` gives the active columns' counts for new rows.
    """
    mask = active.astype(float)
    totals = gathered(counts, lambda block: block @ mask)
    grand_total = weights @ totals
    row_mass = weights * totals / grand_total
    mass = np.sum([weights[span] @ block for span, block in blocks(counts)], axis=0) / grand_total
    table = mapped(counts, lambda block: block / (block @ mask)[:, None] / mass - 1)
    departures = (np.abs(block[row_mass[span] > 0]) * mask for span, block in blocks(table))
    check_association(max(part.max(initial=0) for part in departures))
    # Each cell was near 1 before the subtraction, and carries a few roundings of that size.
    decomposition = decompose(
        table, row_mass, mass * mask, n_components, offsets=np.full(len(mass), 8.0)
    )
    solution = solution_of_profiles(
        method, rows, names, decomposition, row_mass, mass, active, totals, read
    )
    return replace(solution, counts=as_counts(weights))


def check_association(largest_departure: float) -> None:
    if largest_departure < 1e-12:
        raise DataError("There is no association to map: all rows have the same profile.")


def solution_of_profiles(
    method: Method,
    rows: Rows,
    names: tuple[Hashable, ...],
    decomposition: Decomposition,
    row_mass: Floats,
    mass: Floats,
    active: Bools,
    totals: Floats,
    read: Callable[[pd.DataFrame], Floats] | None = None,
) -> Solution:
    return Solution.of(
        method,
        rows,
        decomposition,
        row_mass,
        replace(FittedVariables.of(names, decomposition, mass, mass, mass * active), mass=mass),
        place=read and _Barycentre(read, decomposition.columns[active]),
        extras={"masses": _masses},
        row_totals=totals,
    )


def _masses(solution: Solution) -> pd.DataFrame:
    variables = solution.variables
    counted = np.flatnonzero(np.isfinite(variables.mass))
    names = [*solution.rows.identities, *(variables.names[j] for j in counted)]
    return pd.DataFrame(
        {
            "side": np.repeat(["row", "column"], [len(solution.rows), len(counted)]),
            "name": np.fromiter(names, dtype=object),
            "mass": np.concatenate([solution.weights, variables.weights[counted]]),
        }
    )
