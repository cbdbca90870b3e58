"""A heatmap's cells from a table, and a second table's values for those cells."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

from mvgrammar.analysis.clustering.hclust import finite_values
from mvgrammar.analysis.clustering.sides import MatrixSide
from mvgrammar.data.arrays import Floats
from mvgrammar.data.columns import kind_of, levels_of
from mvgrammar.data.errors import DataError, listing
from mvgrammar.data.labels import label_index
from mvgrammar.data.matching import JoinKey, TableJoin, checked_places, has_labels, join_of
from mvgrammar.data.numeric.matrix import numeric_names
from mvgrammar.data.rows import Rows
from mvgrammar.data.tables import as_frame, names_in

_BOOLEANS = pd.CategoricalDtype([False, True])


def cell_values(
    frame: pd.DataFrame, chosen: Any, skip: Collection[Hashable]
) -> tuple[list[Hashable], Floats, pd.CategoricalDtype | None]:
    """The columns to draw, and their numbers or else their codes in one set of levels."""
    names = [n for n in frame if n not in skip] if chosen is None else names_in(frame, chosen)
    columns = [frame[name] for name in (() if _has_numbers(frame, names) else names)]
    if chosen is None and columns:
        identifier = Rows(frame, np.arange(len(frame))).names
        columns = [
            series for series in columns if identifier is None or series.name != identifier.name
        ]
    flags = [types.infer_dtype(series) == "boolean" for series in columns]
    if not columns or any(flags):
        if columns and not all(flags) and chosen is not None:
            raise DataError("columns has both booleans and categories. Draw one kind.")
        names = numeric_names(frame, chosen, skip=skip)
        return names, finite_values(frame, names), _BOOLEANS if any(flags) else None
    same = len({series.dtype for series in columns}) == 1
    stacked = pd.Series(
        pd.concat([series if same else series.astype(object) for series in columns])
    )
    codes, levels = levels_of(stacked.dropna(), natural=True)
    values = np.full(len(stacked), np.nan)
    values[stacked.notna().to_numpy()] = codes
    ordered = isinstance(stacked.dtype, pd.CategoricalDtype) and bool(stacked.cat.ordered)
    dtype = pd.CategoricalDtype(label_index(levels), ordered)
    return [series.name for series in columns], values.reshape(len(columns), -1).T, dtype


def _has_numbers(frame: pd.DataFrame, names: Iterable[Hashable]) -> bool:
    return any(kind_of(frame[name]) != "category" for name in names)


def matched_cells(given: Any, rows: MatrixSide, columns: MatrixSide, argument: str) -> pd.DataFrame:
    """A second table with the first's rows and columns, in the table's order.

    Where both sides are the same variables, one triangle is enough, as is a `correlation`.
    """
    labelled = isinstance(given, pd.DataFrame) or not (
        has_labels(rows.keys) or has_labels(columns.keys)
    )
    table = as_frame(given, argument)
    if {"x", "y", "p_value"} <= set(table.columns):
        values = "p_adjusted" if "p_adjusted" in table else "p_value"
        table, labelled = table.pivot(index="y", columns="x", values=values), True
    across = TableJoin(JoinKey(columns.labels), JoinKey(table.columns))
    if (across.places < 0).all():
        raise DataError(
            f"{argument} is matched by label, and its columns ({listing(table.columns, 3)}) are "
            f"not the heatmap's ({listing(columns.labels, 3)}). Give it the same labels."
        )
    keys = table.iloc[:, np.setdiff1d(np.arange(table.shape[1]), across.places)]
    down = join_of(rows.keys, keys, argument, indexed=labelled)
    if down is None or (down.places < 0).all():
        raise DataError(
            f"{argument} is matched by label, and has no rows like {listing(rows.labels, 3)}. "
            "Put the rows' labels in its index."
        )
    places = checked_places(down, argument), checked_places(across, argument, "column")
    plain = table.set_axis(range(len(table))).set_axis(range(table.shape[1]), axis=1)
    found = plain.reindex(index=places[0], columns=places[1])
    found = found.set_axis(range(len(rows))).set_axis(range(len(columns)), axis=1)
    return found.where(found.notna(), found.T) if rows.labels.equals(columns.labels) else found
