"""The paths of an alluvial diagram, stacked on each axis."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from mvgrammar.analysis.counts.crossings import untangled
from mvgrammar.data.arrays import Floats, Ints, Table
from mvgrammar.data.contingency.counted import FLOWS
from mvgrammar.data.contingency.counting import count_cells
from mvgrammar.data.contingency.states import in_order
from mvgrammar.data.labels import label_index


def flows(
    data: Table, columns: Any = None, *, weights: Any = None, max_levels: int | None = None
) -> pd.DataFrame:
    """Stack each combination of levels, as one path, on an axis for each variable.

    Levels of plain text are ordered to cut crossings, as in `alluvial`; others keep their order.
    Within them, no two paths cross more often than their levels force them to.

    Parameters
    ----------
    data, columns, weights, max_levels
        As in `crosstab`.

    Returns
    -------
    pandas.DataFrame
        A row per path and axis: ``flow`` numbers the path from 1, ``axis`` is the variable's
        name and ``level`` is its value there, as text. The path's ``count`` runs from ``start``
        to ``end``, between 0 and the total. Empty paths are not listed.

    Examples
    --------
    >>> mv.flows(iris.assign(wide=iris["sepalWidth"] > 3)).head(4)
       flow     axis       level  count  start  end
    0     1  species  versicolor     42      0   42
    1     1     wide       False     42      0   42
    2     2  species  versicolor      8     42   50
    3     2     wide        True      8     83   91
    """
    cells = count_cells(data, columns, weights=weights, max_levels=max_levels)
    cells = in_order(cells, untangled(cells))
    cells = cells.take(cells.counts > 0)
    paths, axes = cells.codes.shape
    starts, ends = np.stack(
        [stack(cells.counts, path_order(cells.codes, axis)) for axis in range(axes)], axis=-1
    )
    texts = pd.Index([text for v in cells.variables for text in v.column.levels]).unique()
    levels = [
        texts.get_indexer(pd.Index(variable.texts()))[codes]
        for variable, codes in zip(cells.variables, cells.codes.T, strict=True)
    ]
    values = (
        np.repeat(np.arange(paths) + 1, axes),
        pd.Categorical.from_codes(np.tile(np.arange(axes), paths), label_index(cells.names)),
        pd.Categorical.from_codes(np.column_stack(levels).ravel(), texts),
        cells.typed(np.repeat(cells.counts, axes)),
        cells.typed(starts.ravel()),
        cells.typed(ends.ravel()),
    )
    return pd.DataFrame(dict(zip(FLOWS, values, strict=True)))


def path_order(codes: Ints, axis: int) -> list[Ints]:
    """The keys that sort paths on one axis, the most important first.

    Two paths that share a level stay as they last were or, if they have never parted, as they
    next will be. So they cross only where their levels change order, which is the least possible.
    """
    return [*codes.T[axis::-1], *codes.T[axis + 1 :]]


def stack(counts: Floats, keys: Sequence[Any]) -> Floats:
    """The rows of starts and of ends, with the counts laid end to end in the keys' order."""
    order = np.lexsort(keys[::-1])
    running = np.concatenate([[0.0], np.cumsum(counts[order])])
    edges = np.empty((2, len(counts)))
    edges[:, order] = running[:-1], running[1:]
    return edges
