"""Pearson's chi-square test of mutual independence."""

import math
import sys
import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.chosen import with_columns
from mvgrammar.analysis.counts.crosstab import expected_counts, residuals
from mvgrammar.analysis.counts.rao_scott import deflation, design_effects
from mvgrammar.data.arrays import Table
from mvgrammar.data.contingency.counting import count_cells
from mvgrammar.data.contingency.table import Cells
from mvgrammar.data.engines import is_lazy
from mvgrammar.data.errors import DataError, DataWarning, listing, warn
from mvgrammar.data.formats import Note
from mvgrammar.data.tables import as_frame
from mvgrammar.data.weights import are_counts, row_weights

NOT_COUNTS = (
    "The weights are not whole numbers, so they aren't counts, and a chi-square test of them can "
    "find an association in noise. For sampling weights, pass survey=True."
)


@dataclass(frozen=True)
class Independence:
    statistic: float
    df: int
    p_value: float
    cramers_v: float

    @property
    def note(self) -> Note:
        return Note("χ² = {:,.1f}, df = {:,}", self.statistic, self.df)


@dataclass(frozen=True)
class SurveyIndependence:
    """Rao and Scott's F, whose degrees of freedom are fractions."""

    statistic: float
    df: float
    df_denominator: float
    p_value: float
    cramers_v: float
    n: int

    @property
    def note(self) -> Note:
        template = "Rao–Scott F = {:,.2f} on {:,.1f} and {:,.0f} df"
        return Note(template, self.statistic, self.df, self.df_denominator)


def chi_square(
    data: Table,
    columns: Any = None,
    *,
    weights: Any = None,
    survey: bool = False,
    max_levels: int | None = None,
) -> pd.DataFrame:
    """Test whether categorical variables are mutually independent.

    There is no continuity correction. Without `survey`, weights are taken for numbers of
    independent observations, so fractional ones get a warning. The p-value is only rough where
    expected counts are below about 5.

    Parameters
    ----------
    data, columns, weights, max_levels
        As in `crosstab`. At least two variables must have two levels or more.
    survey
        Take `weights` for sampling weights, and give Rao and Scott's F test, as R's
        ``survey::svychisq`` for a design with no strata or clusters.

    Returns
    -------
    pandas.DataFrame
        One row: ``statistic``, ``df``, ``p_value``, and ``cramers_v``, which is NaN for more
        than two variables. Levels that nobody has add no degrees of freedom. With `survey`, the
        statistic is F, and there are also ``df_denominator`` and the unweighted ``n``.

    Examples
    --------
    >>> mv.chi_square(iris.assign(wide=iris["sepalWidth"] > 3)).round(3)
       statistic  df  p_value  cramers_v
    0     50.225   2      0.0      0.579
    """
    cells = count_cells(
        data, columns, weights=weights, max_levels=max_levels, natural=False, survey=survey
    )
    test = independence(cells)
    if test is None:
        raise DataError(
            f"columns gives {listing(cells.names)}, and a test of independence needs two "
            "variables with at least two levels each. Name another column."
        )
    if is_weighted([cells], data, weights):
        warn(NOT_COUNTS)
    return with_columns(pd.DataFrame([vars(test)]), cells.names)


def is_weighted(parts: Sequence[Cells], data: Table, weights: Any) -> bool:
    """Whether fractions pass for counts. The rows are asked too, as fractions can add up to 1."""
    if parts[0].sample is not None:
        return False
    if not all(are_counts(cells.counts) for cells in parts):
        return True
    if weights is None or is_lazy(data):
        return False
    # Counting has told of any label that matches nothing.
    with warnings.catch_warnings(action="ignore", category=DataWarning):
        return not are_counts(row_weights(as_frame(data), weights))


def independence(cells: Cells) -> Independence | SurveyIndependence | None:
    """The test, from the cells that occur; None if it has no degrees of freedom."""
    from scipy.special import chdtrc, fdtrc

    cells = cells.take(cells.counts > 0)
    shape = [int(np.count_nonzero(cells.margin(axis))) for axis in range(len(cells.variables))]
    if (df := cells.freedom) == 0:
        return None
    with np.errstate(over="ignore"):
        statistic = float((residuals(cells) ** 2).sum()) / deflation(cells)
    if df > sys.float_info.max or not math.isfinite(statistic):
        raise DataError(f"columns gives {len(shape):,} variables, too many to test. Name fewer.")
    if len(cells) < math.prod(shape):
        # An empty cell adds its expected count, and all expected counts sum to the total.
        statistic += max(0.0, cells.total - float(expected_counts(cells).sum()))
    v = math.sqrt(statistic / cells.total / (min(shape) - 1)) if len(shape) == 2 else math.nan
    if cells.sample is None:
        return Independence(statistic, df, float(chdtrc(float(df), statistic)), v)
    effects, squares = design_effects(cells)
    f, above = statistic * deflation(cells) / df, effects**2 / squares
    below = above * (cells.rows - 1)
    return SurveyIndependence(f, above, below, float(fdtrc(above, below, f)), v, int(cells.rows))
