"""Coordinates that were made elsewhere."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.moments import ratio
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.solution import FittedVariables, Method, Solution
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.errors import DataError, count, listing
from mvgrammar.data.numeric.matrix import numeric_matrix, numeric_names, values_of
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, names_in
from mvgrammar.data.text import distinct, text_of

GIVEN = Method("ordination", "Ordination", "Dim", ("rows",), given=True, correlated=True)


def ordination(rows: Table, columns: Table | None = None, *, components: Any = None) -> Ordination:
    """Wrap coordinates from another tool, or two factor matrices, to draw them as given.

    Parameters
    ----------
    rows
        A row per observation. Its numeric columns are the axes, under their own names, or
        ``Dim1``, ``Dim2``, ... where they have none. The others are supplementary.
    columns
        A row per variable, with the same axes: by name, or else in the same order. Its index,
        or a text column, names the variables. The table that the two stand for is
        rows × columnsᵀ. Its correlations overstate the data's if components were left out.
    components
        The columns of `rows` that are axes, where not all the numeric ones are.

    Returns
    -------
    Ordination

    Examples
    --------
    >>> fit = mv.ordination([[2, 2], [1, 2], [-1, 1]], [[3, 1], [2, -1]])
    >>> fit.reconstruct().to_numpy().tolist()
    [[8.0, 2.0], [5.0, 0.0], [-2.0, -3.0]]
    """
    frame = _with_named_axes(as_frame(rows, "rows"))
    variable_table = None if columns is None else as_frame(columns, "columns")
    if components is not None:
        components = names_in(frame, components, "components")
    elif variable_table is not None and _shares_axes(variable_table, frame):
        components = numeric_names(variable_table)
    matrix = numeric_matrix(frame, components, least_rows=1)
    scores = matrix.values.copy()
    variables = FittedVariables.none(len(matrix.names))
    if variable_table is not None:
        variables = _variables(variable_table, matrix.names, scores)
    names = tuple(distinct(map(text_of, matrix.names)))
    return Ordination(Solution(GIVEN, names, matrix.rows, scores, matrix.weights, variables))


def _with_named_axes(frame: pd.DataFrame) -> pd.DataFrame:
    """Labels 0, 1, ... would be taken for component numbers, which count from 1."""
    if frame.columns.equals(pd.RangeIndex(frame.shape[1])):
        return frame.set_axis(list(GIVEN.components(frame.shape[1])), axis=1)
    return frame


def _shares_axes(variable_table: pd.DataFrame, frame: pd.DataFrame) -> bool:
    return set(numeric_names(variable_table)) <= set(frame.columns)


def _variables(
    variable_table: pd.DataFrame, axes: tuple[Hashable, ...], scores: Floats
) -> FittedVariables:
    variable_axes = (
        list(axes) if set(axes) <= set(variable_table.columns) else numeric_names(variable_table)
    )
    if len(variable_axes) != len(axes):
        raise DataError(
            f"rows has {count(len(axes), 'dimension')} ({listing(axes)}) and columns has "
            f"{len(variable_axes)}. Give columns a row per variable and a column per dimension."
        )
    if any(name in axes and name != axis for name, axis in zip(variable_axes, axes, strict=True)):
        raise DataError(
            f"rows has the dimensions {listing(axes)}, and columns has {listing(variable_axes)}. "
            "Give both the same names."
        )
    coordinates = values_of(variable_table, variable_axes).copy()
    if not np.isfinite(coordinates).all():
        raise DataError("columns has missing or infinite coordinates. Leave those variables out.")
    labels = Rows(variable_table, np.arange(len(variable_table)), tuple(variable_axes)).names
    if labels is None:
        names: tuple[Hashable, ...] = tuple(f"V{j + 1}" for j in range(len(variable_table)))
    else:
        names = tuple(labels if labels.is_unique else distinct(map(text_of, labels)))

    # The product's moments follow from those of the scores.
    centered = scores - scores.mean(axis=0)
    products = centered.T @ centered
    lengths = np.sqrt(np.maximum(np.sum(coordinates @ products * coordinates, axis=1), 0))
    correlations = ratio(coordinates @ products, np.outer(lengths, np.sqrt(np.diag(products))))
    parts = coordinates**2 * np.square(scores).sum(axis=0)
    cos2 = ratio(parts, parts.sum(axis=1, keepdims=True))
    ones = np.ones(len(names))
    return FittedVariables.plain(names, coordinates, correlations, cos2, 0 * ones, ones, ones)
