"""Correspondence analysis."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.crosstab import cell_table, crosstab, listed
from mvgrammar.analysis.ordinations.families.counts import CountReader, refuse_negative, usable
from mvgrammar.analysis.ordinations.families.profiles import SCALINGS, analyse_profiles
from mvgrammar.analysis.ordinations.families.sparse_fits import correspondence
from mvgrammar.analysis.ordinations.results.ordination import Ordination
from mvgrammar.analysis.ordinations.results.solution import Method, Solution
from mvgrammar.data.arrays import Table
from mvgrammar.data.columns import kind_of, levels_of, numbers_of
from mvgrammar.data.contingency.counted import CROSSTAB
from mvgrammar.data.contingency.counting import count_cells
from mvgrammar.data.errors import DataError, check_choice, listing, warn
from mvgrammar.data.labels import label_index
from mvgrammar.data.numeric.blocks import picked
from mvgrammar.data.numeric.matrix import Missing, numeric_matrix, values_of
from mvgrammar.data.numeric.sparse import SparseMatrix, is_sparse
from mvgrammar.data.suspicions import warn_of_totals
from mvgrammar.data.tables import as_frame, names_in

CA = Method("ca", "CA", "CA", SCALINGS, quantity="inertia")

MOST_CELLS = 100_000_000


def ca(
    data: Table,
    columns: Any = None,
    *,
    n_components: float | None = None,
    weights: Any = None,
    supplementary_rows: Any = None,
    supplementary_columns: Any = None,
    missing: Missing = "drop",
) -> Ordination:
    """Correspondence analysis of a table of counts, as R's ``ca::ca``.

    Empty rows and columns are left out, with a warning.

    Parameters
    ----------
    data
        A wide table of counts, a `crosstab` of two variables, or a SciPy sparse matrix.
    columns
        The columns of counts; all the numeric ones by default. For a crosstab, or for a
        table with a row per person, two variables: first the one that gives the rows.
    n_components, missing
        As in `pca`.
    weights
        With two categorical `columns`, what each row counts for, as in `crosstab`.
    supplementary_rows, supplementary_columns
        The names of rows and columns to place on the map with no say in its axes.

    Returns
    -------
    Ordination
        With components ``CA1``, ``CA2``, ..., and `Ordination.masses`. Its ``variance`` is
        the inertia.

    Examples
    --------
    >>> mv.ca({"yes": [30, 10, 5], "no": [10, 20, 5], "maybe": [5, 5, 20]}).components
    ('CA1', 'CA2')
    """
    if is_sparse(data):
        if weights is not None:
            raise DataError("weights counts the rows of a long table. A sparse matrix needs none.")
        check_choice("missing", missing, ("drop", "mean", "raise"))
        supplementary = supplementary_rows, supplementary_columns
        solution = correspondence(CA, SparseMatrix.of(data, columns), n_components, *supplementary)
        _warn_if_disconnected(solution)
        return Ordination(solution)
    frame = as_frame(data)
    named = [] if columns is None else names_in(frame, columns)
    base = None
    if weights is not None:
        if columns is not None and len(named) != 2:
            raise DataError(
                f"weights counts the rows of two categorical columns, not of {listing(named)}. "
                "A wide table of counts needs none."
            )
        cells = count_cells(frame, columns, weights=weights, natural=False)
        frame, columns, base = cell_table(listed(cells)), None, cells.base
    if variables := _crosstab_variables(frame):
        frame, columns = _widened(frame, variables, columns), None
    elif len(named) == 2 and all(kind_of(frame[name]) == "category" for name in named):
        counted = crosstab(frame, named)
        frame, columns = _widened(counted, list(counted)[:2], None), None
    added = []
    if supplementary_columns is not None:
        added = names_in(frame, supplementary_columns, "supplementary_columns")
    if columns is not None:
        columns = list(dict.fromkeys([*named, *added]))
    matrix = numeric_matrix(frame, columns, missing=missing, as_amounts=True)
    refuse_negative(matrix.values, matrix.rows.identities, matrix.names)
    warn_of_totals(matrix.values, matrix.rows.identities[-1:].tolist(), matrix.names)
    row_weights = np.ones(len(matrix.rows))
    if supplementary_rows is not None:
        row_weights[matrix.rows.find(supplementary_rows, "supplementary_rows")] = 0
    active = np.array([name not in added for name in matrix.names])
    nonempty_rows, nonempty_columns = usable(
        matrix.values, row_weights, active, matrix.rows.identities, label_index(matrix.names)
    )
    matrix, active = matrix.with_columns(nonempty_columns), active[nonempty_columns]
    rows = replace(matrix.rows, kept=matrix.rows.kept[nonempty_rows])
    values = picked(matrix.numbers, np.flatnonzero(nonempty_rows))
    read = CountReader(tuple(matrix.names[j] for j in np.flatnonzero(active)))
    solution = analyse_profiles(
        CA, values, rows, matrix.names, row_weights[nonempty_rows], active, read, n_components
    )
    _warn_if_disconnected(solution)
    return Ordination(replace(solution, base=base))


def _warn_if_disconnected(solution: Solution) -> None:
    """An inertia of 1 means blocks with no counts in common. Its axis only tells them apart."""
    assert solution.singular is not None
    if solution.singular[0] < 1 - 1e-9:
        return
    active = solution.weights > 0
    scores = solution.scores[:, 0]
    gaps = np.abs(scores - np.sort(scores[active])[np.count_nonzero(active) // 2])
    disconnected = solution.rows.identities[active & (gaps > 1e-6)]
    warn(
        f"The table falls into blocks: the rows ({listing(disconnected)}) share no column with the "
        "others. CA1 only tells the blocks apart, and puts each on one spot. Map each alone."
    )


def _crosstab_variables(frame: pd.DataFrame) -> list[Hashable]:
    """The variables of a long table of counts; none if the table is wide."""
    others = [name for name in frame if name not in CROSSTAB]
    has_all_outputs = set(CROSSTAB) <= set(frame.columns)
    if "count" in frame and (
        has_all_outputs or all(kind_of(frame[name]) != "number" for name in others)
    ):
        return others
    return []


def _widened(frame: pd.DataFrame, variables: list[Hashable], columns: Any) -> pd.DataFrame:
    """A long table of counts as a wide one, summed over any other variables."""
    pair = variables if columns is None else names_in(frame[variables], columns)
    if len(pair) != 2:
        raise DataError(
            f"CA maps two variables, not {listing(pair)}. Name two with columns=, or use mv.mca."
        )
    (row, row_levels), (column, column_levels) = (levels_of(frame[name]) for name in pair)
    if len(row_levels) * len(column_levels) > MOST_CELLS:
        raise DataError(
            f"{listing(pair)} make a table of {len(row_levels):,} × {len(column_levels):,}, past "
            f"the limit of {MOST_CELLS:,} cells. Lump the rare levels."
        )
    cells = values_of(frame, ["count"])
    refuse_negative(cells, frame.index, ("count",))
    wide = np.zeros((len(row_levels), len(column_levels)))
    np.add.at(wide, (row, column), numbers_of(frame["count"]))
    index, names = label_index(row_levels), label_index(column_levels)
    return pd.DataFrame(wide, index.rename(pair[0]), names.rename(pair[1]))
