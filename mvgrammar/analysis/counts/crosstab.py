"""Contingency tables, in long form."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.rao_scott import deflation
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.contingency.counted import CROSSTAB
from mvgrammar.data.contingency.counting import count_cells
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.labels import label_index, make_way

# A table with more cells than this lists only those that occur.
MOST_CELLS_LISTED = 100_000


def crosstab(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    survey: bool = False,
    given: Any = None,
    max_levels: int | None = None,
) -> pd.DataFrame:
    """Count each combination of levels, and compare it with independence.

    Parameters
    ----------
    data
        A table with a row per person or, with `weights`, per group of them. The result of
        `crosstab`, `tiles` or `flows` is added up by its ``count``. A DuckDB relation, a Polars
        LazyFrame or a PySpark DataFrame is counted by its engine.
    columns
        The variables, any number of them. By default all the categorical ones. A numeric column
        counts as a category when named. Missing values are the level ``"(missing)"``.
    weights
        Counts or survey weights: a column's name, or a value per row.
    survey
        Take `weights` for sampling weights. The residuals are then divided by the root of the
        design effect, so that they read as a simple random sample's, whatever the weights' total.
    given
        One or more of the variables. Proportions then sum to 1 within each of their levels.
    max_levels
        The most levels of any variable, besides ``"(missing)"``. The rarest become ``"(other)"``.

    Returns
    -------
    pandas.DataFrame
        A row per cell: the variables as categoricals, ``count``, ``proportion``, the count
        ``expected`` under mutual independence, and the Pearson ``residual``. Empty cells are
        listed if the full table has no more than 100,000 cells.

    Examples
    --------
    >>> flowers = iris.assign(wide=iris["sepalWidth"] > 3)
    >>> mv.crosstab(flowers, ["species", "wide"], given="species").round(2).head(2)
      species   wide  count  proportion  expected  residual
    0  setosa  False      8        0.16     27.67     -3.74
    1  setosa   True     42        0.84     22.33      4.16
    """
    cells = listed(
        count_cells(
            data, columns, weights=weights, max_levels=max_levels, natural=False, survey=survey
        )
    )
    return cell_table(cells, [] if given is None else cells.positions(given, "given"))


def listed(cells: Cells) -> Cells:
    """The cells that a table lists."""
    return cells.completed() if cells.size <= MOST_CELLS_LISTED else cells


def expected_counts(cells: Cells) -> Floats:
    """What each cell would hold if all the variables were independent."""
    expected, total = cells.margin(0)[cells.codes[:, 0]], cells.total
    for axis in range(1, len(cells.variables)):
        expected = expected * (cells.margin(axis) / total)[cells.codes[:, axis]]
    return expected


def residuals(cells: Cells) -> Floats:
    """Pearson's residuals; NaN where nothing is expected."""
    expected = expected_counts(cells)
    spread = np.sqrt(np.where(expected > 0, expected, np.nan) / deflation(cells))
    return np.asarray((cells.counts - expected) / spread)


def cell_table(
    cells: Cells, given: Sequence[int] = (), more: Mapping[str, Floats] | None = None
) -> pd.DataFrame:
    """The variables, a crosstab's numbers, and any more."""
    numbers = (
        cells.typed(cells.counts),
        cells.shares(given),
        expected_counts(cells),
        residuals(cells),
    )
    outputs = dict(zip(CROSSTAB, numbers, strict=True)) | dict(more or {})
    levels = (v.values(codes) for v, codes in zip(cells.variables, cells.codes.T, strict=True))
    table = pd.DataFrame(dict(enumerate([*levels, *outputs.values()])))
    table.columns = label_index([*make_way(cells.names, outputs), *outputs])
    return table
