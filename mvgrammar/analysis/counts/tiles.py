"""The rectangles of a mosaic."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.crosstab import cell_table, listed
from mvgrammar.data.arrays import Floats, Table
from mvgrammar.data.contingency.counted import CORNERS
from mvgrammar.data.contingency.counting import count_cells
from mvgrammar.data.contingency.states import in_natural_order, in_one_order
from mvgrammar.data.contingency.table import Cells, totals


def tiles(
    data: Table, columns: Any = None, *, weights: Any = None, max_levels: int | None = None
) -> pd.DataFrame:
    """Cut the unit square into a tile for each cell, with the cell's proportion as its area.

    The first variable splits x, the second splits y within each of those parts, the third x
    again, and so on. First levels are nearest 0, and there are no gaps.

    Parameters
    ----------
    data, columns, weights, max_levels
        As in `crosstab`.

    Returns
    -------
    pandas.DataFrame
        A row per cell: the columns of `crosstab`, then ``x``, ``x2``, ``y`` and ``y2``.

    Examples
    --------
    >>> table = mv.tiles(iris.assign(wide=iris["sepalWidth"] > 3))
    >>> table[["species", "wide", "x", "x2", "y", "y2"]].round(2).head(2)
      species   wide    x    x2     y    y2
    0  setosa  False  0.0  0.33  0.00  0.16
    1  setosa   True  0.0  0.33  0.16  1.00
    """
    cells = listed(
        count_cells(data, columns, weights=weights, max_levels=max_levels, natural=False)
    )
    # The rows are in a crosstab's order, and the tiles in a mosaic's.
    drawn = in_one_order(in_natural_order(replace(cells, counts=np.arange(float(len(cells))))))
    rows = drawn.counts.astype(np.intp)
    edges = corners(replace(drawn, counts=cells.counts[rows]))[:, rows.argsort()]
    return cell_table(cells, more=dict(zip(CORNERS, edges, strict=True)))


def corners(cells: Cells) -> Floats:
    """The rows x, x2, y and y2, with a column for each cell."""
    edges = np.tile([[0.0], [1.0]], (2, len(cells)))
    opens_parent = np.arange(len(cells)) == 0
    for depth, codes in enumerate(cells.codes.T):
        # The cells are sorted, so each part is a run of them.
        opens = opens_parent | (np.diff(codes, prepend=-1) != 0)
        part, parent = np.cumsum(opens) - 1, (np.cumsum(opens_parent) - 1)[opens]
        sizes = totals(part, cells.counts)
        # The parts of an empty tile share its length evenly.
        sizes[totals(parent, sizes)[parent] == 0] = 1
        running = pd.Series(sizes).groupby(parent).cumsum()
        end = (running / running.groupby(parent).transform("last")).to_numpy()
        start = np.where(opens_parent[opens], 0, np.roll(end, 1))
        along = slice(2, 4) if depth % 2 else slice(0, 2)
        (low, high), shares = edges[along], np.array([start[part], end[part]])
        edges[along] = np.where(shares == 1, high, np.minimum(low + (high - low) * shares, high))
        opens_parent = opens
    return edges
