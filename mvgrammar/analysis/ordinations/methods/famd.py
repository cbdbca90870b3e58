"""Factor analysis of mixed data."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import mean, norms
from mvgrammar.analysis.ordinations.methods.mca import checked_levels, placeable, questions_in
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.projection import (
    Indicators,
    MixedProjection,
    Standardizer,
)
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.analysis.ordinations.solvers.decomposition import decompose
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.columns import kind_of
from mvgrammar.data.errors import DataError, listing, warn
from mvgrammar.data.numeric.blocks import Blocks, blocks, mapped, side_by_side
from mvgrammar.data.numeric.matrix import Missing, numeric_matrix, numeric_names
from mvgrammar.data.tables import as_frame, names_in
from mvgrammar.data.weights import as_counts, names_column

FAMD = Method("famd", "FAMD", "FAMD")


def famd(
    data: Table,
    columns: Any = None,
    *,
    n_components: float | None = None,
    weights: Any = None,
    missing: Missing = "drop",
) -> Ordination:
    """Principal components of numbers and categories together, as R's ``FactoMineR::FAMD``.

    Numbers are standardized, and each level is weighted as in `mca`, so that no column can give
    more than 1 to a component's variance. On a map, a level stands at its rows' centroid.

    Parameters
    ----------
    data
        A pandas, Polars or Arrow table.
    columns
        The columns to analyse; all the numeric and categorical ones by default, but for names.
    n_components, weights
        As in `pca`. The weights are FactoMineR's ``row.w``.
    missing
        As in `pca`, for the numbers. In a category, a missing value is a level, as in `mca`.

    Returns
    -------
    Ordination
        With components ``FAMD1``, ``FAMD2``, ... Each level is a variable, ``"column: level"``.

    Examples
    --------
    >>> mv.famd(iris).variance["variance"].round(2).tolist()[:2]
    [3.87, 1.34]
    """
    frame = as_frame(data)
    numeric, categorical = _kinds(frame, columns, [weights] * names_column(frame, weights))
    matrix = numeric_matrix(frame, numeric, missing=missing, drop_constant=True, weights=weights)
    kept, p = frame.iloc[matrix.rows.kept], len(matrix.names)
    if missing == "raise" and (gaps := [name for name in categorical if kept[name].isna().any()]):
        raise DataError(f"{listing(gaps)} has missing values. Pass missing='drop' to keep them.")
    active = kept if matrix.weights.all() else kept[matrix.weights > 0]
    levels = Indicators.of(active, categorical).levels
    if constant := [name for name in categorical if len(levels[name]) == 1]:
        if len(constant) == len(categorical):
            raise DataError(f"Every row has the same {listing(constant)}. Use mv.pca.")
        warn(f"Left out {listing(constant)}, which every row has the same.")
    indicators = checked_levels(active, [name for name in categorical if name not in constant])
    if active is not kept:
        known = placeable(indicators.blocks(kept))
        matrix, kept = matrix.with_rows(known), kept[known]

    values = side_by_side(matrix.numbers, indicators.blocks(kept))
    weights, ones = matrix.weights / matrix.weights.sum(), np.ones(values.shape[1])
    center = mean(values, weights)
    deviations = norms(mapped(matrix.numbers, lambda block: block - center[:p]), weights)
    scale = np.append(deviations, np.sqrt(center[p:]))
    table = mapped(values, lambda block: (block - center) / scale)
    precision = np.pad(matrix.precision, (0, len(ones) - p))
    decomposition = decompose(
        table, weights, ones, n_components, offsets=center / scale, precision=precision
    )

    variables = FittedVariables.of(
        (*matrix.names, *indicators.names), decomposition, center, scale, ones
    )
    centroids = decomposition.columns * decomposition.singular**2 / scale[:, None]
    centroids[:p] = np.nan
    numbers = Standardizer.of(matrix, np.zeros(p), np.ones(p), missing)
    place = MixedProjection(numbers, indicators, center, decomposition.columns / scale[:, None])
    rows = replace(matrix.rows, analysed=(*matrix.names, *indicators.levels))
    cos2 = np.vstack([variables.cos2[:p], _centroid_cos2(centroids[p:], table, weights, scale, p)])
    variables = replace(variables, centroids=centroids, cos2=cos2)
    solution = Solution.of(FAMD, rows, decomposition, weights, variables, place=place)
    return Ordination(replace(solution, counts=as_counts(matrix.weights), base=matrix.base))


def _centroid_cos2(
    centroids: Floats, table: Blocks, weights: Floats, scale: Floats, numbers: int
) -> Floats:
    """The share of each level's squared distance from the centre that lies on each axis."""
    products = sum((block[:, numbers:].T * weights[rows]) @ block for rows, block in blocks(table))
    distances = np.linalg.norm(products, axis=1) / scale[numbers:]
    return np.asarray((centroids / distances[:, None]) ** 2)


def _kinds(
    frame: pd.DataFrame, columns: Any, skip: list[Hashable]
) -> tuple[list[Hashable], list[Hashable]]:
    """The numeric and the categorical columns to analyse."""
    if columns is None:
        categorical = questions_in(frame, skip)
        has_numbers = any(
            kind_of(series) == "number" for n, series in frame.items() if n not in skip
        )
        numeric = numeric_names(frame, skip=[*categorical, *skip]) if has_numbers else []
    else:
        names = names_in(frame, columns)
        categorical = [name for name in names if kind_of(frame[name]) == "category"]
        numeric = [name for name in names if name not in categorical]
    if not (numeric and categorical):
        lacking, method = ("categorical", "pca") if numeric else ("numeric", "mca")
        raise DataError(
            f"FAMD needs both numbers and categories, and there is no {lacking} column among "
            f"{listing([*numeric, *categorical] or frame.columns)}. Use mv.{method}."
        )
    return numeric, categorical
